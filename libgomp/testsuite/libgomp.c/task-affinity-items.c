/* Each item of an affinity clause reaches the library with its address and
   length, in order, just before the task is created.  */
/* Needs our compiler.  */

#include "task-affinity-record.h"
#include <limits.h>

#define INT sizeof (int)

int a[20], m[4][6], evaluations;
struct incomplete;

static int
counted (int value)
{
  evaluations++;
  return value;
}

static void
objects (int n, struct incomplete *opaque, volatile int *null)
{
  double x, vla[n], *p = &x;
  struct
  {
    char c;
    short s[3];
  } s;
#pragma omp task affinity(x, a, vla) affinity(s.s, *p, m[2], *opaque, *null)
  ;
  EXPECT (&x, sizeof x);
  EXPECT (a, sizeof a);
  EXPECT (vla, n * sizeof (double));
  EXPECT (s.s, sizeof s.s);
  EXPECT (&x, sizeof x);
  EXPECT (m[2], sizeof m[2]);
  EXPECT (opaque, 0);
  EXPECT (NULL, INT);
  EXPECT_END ();
}

static void
sections (int low, int n, int *p)
{
  int vla[n][n + 1], *rows[2] = { a, a + 10 };
#pragma omp task affinity( \
  a [low:n], p [0:n], m[low] [0:n], a[:], a [low:], a[:n])
  ;
  EXPECT (a + low, n * INT);
  EXPECT (p, n * INT);
  EXPECT (m[low], n * INT);
  EXPECT (a, sizeof a);
  EXPECT (a + low, (20 - low) * INT);
  EXPECT (a, n * INT);
#pragma omp task affinity(m [1:2], m [1:2] [3:2], vla [1:], vla[1] [low:], \
			  rows[1] [2:n])
  ;
  EXPECT (m[1], 12 * INT);
  EXPECT (&m[1][3], 4 * INT);
  EXPECT (vla[1], (n - 1) * (n + 1) * INT);
  EXPECT (&vla[1][low], (n + 1 - low) * INT);
  EXPECT (a + 12, n * INT);
  EXPECT_END ();
}

static void
side_effects (void)
{
  int i = 3;
#pragma omp task affinity(a [counted(1):counted(2)], a [counted(15):], a[i++])
  ;
  CHECK (evaluations == 3 && i == 4);
  EXPECT (a + 1, 2 * INT);
  EXPECT (a + 15, 5 * INT);
  EXPECT (a + 3, INT);

  /* The bounds are evaluated once, and the items once for each point.  */
  evaluations = 0;
#pragma omp task affinity(iterator(j = counted(0) \
				   : counted(2)   \
				   : counted(1))  \
			  : a [counted(j):counted(j + 1)], m[j])
  ;
  CHECK (evaluations == 3 + 4);
  EXPECT (a, INT);
  EXPECT (a + 1, 2 * INT);
  EXPECT (m[0], sizeof m[0]);
  EXPECT (m[1], sizeof m[1]);
  EXPECT_END ();
}

static void
range (int begin, int end, int step)
{
#pragma omp task affinity(iterator(i = begin:end : step) : a[i])
  ;
  for (int i = begin; step > 0 ? i < end : i > end; i += step)
    EXPECT (a + i, INT);
  EXPECT_END ();
}

static void
iterators (void)
{
  for (int begin = 0; begin < 6; begin++)
    for (int end = -1; end < 6; end++)
      for (int step = 1; step < 4; step++)
	range (begin, end, step), range (begin, end, -step);

#pragma omp task affinity(a) affinity(iterator(i = 0 : 2, j = 5 : 0 \
					       : -3)                \
				      : m[i][j]) affinity(m)
  ;
  EXPECT (a, sizeof a);
  for (int i = 0; i < 2; i++)
    EXPECT (&m[i][5], INT), EXPECT (&m[i][2], INT);
  EXPECT (m, sizeof m);

#pragma omp task affinity(iterator(int *p = a + 4                         \
				   : a                                    \
				   : -2)                                  \
			  : *p) affinity(iterator(unsigned char u = 9 : 1 \
						  : -4)                   \
					 : a[u])                          \
  affinity(iterator(i = INT_MAX - 3                                       \
		    : INT_MAX : 2)                                        \
	   : a[INT_MAX - i]) affinity(iterator(i = 0 : 3, j = 2 : 2)      \
				      : m[i][j])
  ;
  EXPECT (a + 4, INT), EXPECT (a + 2, INT);
  EXPECT (a + 9, INT), EXPECT (a + 5, INT);
  EXPECT (a + 3, INT), EXPECT (a + 1, INT);
  EXPECT_END ();
}

static int
no_calls_yet (void)
{
  CHECK (calls_made == 0);
  return 0;
}

static void
timing (void)
{
#pragma omp task if (no_calls_yet()) affinity(a) priority(no_calls_yet()) \
  depend(in                                                               \
	 : a[no_calls_yet()])
  EXPECT (a, sizeof a);
#pragma omp taskwait
  EXPECT_END ();
}

/* A length is unknown only where the enclosing construct forbids its
   variables.  */

static void
enclosed (int n, int *p)
{
  struct
  {
    int n;
  } s = { n };
#pragma omp parallel num_threads(1)
#pragma omp task
#pragma omp task affinity(p [0:n], p [0:s.n])
  ;
  EXPECT (p, n * INT), EXPECT (p, n * INT);
#pragma omp parallel num_threads(1) default(none) shared(p, s)
#pragma omp task affinity(p [0:n], p [0:s.n]) affinity(iterator(i = 2 : 3) \
						       : p [0:i])
  ;
  EXPECT (p, 0), EXPECT (p, n * INT), EXPECT (p, 2 * INT);

  int vla[n];
#pragma omp parallel num_threads(1) default(none) shared(vla)
#pragma omp task affinity(vla, vla [1:])
  ;
  EXPECT (vla, n * INT), EXPECT (vla + 1, (n - 1) * INT);
  EXPECT_END ();
}

int
main (void)
{
  objects (7, (struct incomplete *) a, NULL);
  sections (2, 4, a + 5);
  side_effects ();
  iterators ();
  timing ();
  enclosed (3, a);
  return 0;
}
