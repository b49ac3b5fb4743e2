// The affinity clause reaches the library from references, members, templates,
// constructors and lambdas.
// Needs our compiler.

#include "../libgomp.c/task-affinity-record.h"

long a[12];
int alive, copies;

struct tracked
{
  int n;
  tracked (int n) : n (n) { alive++; }
  tracked (const tracked &other) : n (other.n) { alive++, copies++; }
  ~tracked () { alive--; }
};

void
references (long &x, long (&array)[12], long *&p, const int &n, tracked t)
{
#pragma omp task affinity(x, array, array [2:n], p [1:n], t)
  ;
  EXPECT (&x, sizeof x);
  EXPECT (array, sizeof array);
  EXPECT (array + 2, n * sizeof (long));
  EXPECT (p + 1, n * sizeof (long));
  EXPECT (&t, sizeof t);
  EXPECT_END ();
}

template <typename T, int N> struct grid
{
  T cells[N][N];
  int width;

  grid (int rows) : width (2)
  {
#pragma omp task affinity(iterator(i = 0         \
				   : rows, j = 0 \
				   : rows + 1)   \
			  : cells[i][j])
    ;
    for (int i = 0; i < rows; i++)
      for (int j = 0; j <= rows; j++)
	EXPECT (&cells[i][j], sizeof (T));
    EXPECT_END ();
  }

  void
  members ()
  {
#pragma omp task affinity(width, cells, cells[1] [0:width], this->width, *this)
    ;
    EXPECT (&width, sizeof width);
    EXPECT (cells, sizeof cells);
    EXPECT (cells[1], width * sizeof (T));
    EXPECT (&width, sizeof width);
    EXPECT (this, sizeof *this);
    EXPECT_END ();
  }
};

template <typename T, typename I>
void
blocks (T *p, I n)
{
#pragma omp task affinity(iterator(I i = n : 0 : -1) : p [i:sizeof(I)], p [0:i])
  ;
  for (I i = n; i > 0; i--)
    EXPECT (p + i, sizeof (T[sizeof (I)]));
  for (I i = n; i > 0; i--)
    EXPECT (p, i * sizeof (T));
  EXPECT_END ();
}

void
lambdas (long *p, int n)
{
  const int four = 4;
  [=] {
#pragma omp task affinity(p [0:n], p [1:four], a [four:])
    ;
  }();
  EXPECT (p, n * sizeof (long));
  EXPECT (p + 1, 4 * sizeof (long));
  EXPECT (a + 4, 8 * sizeof (long));
  EXPECT_END ();
}

void
lifetimes ()
{
#pragma omp task affinity(iterator(i = 1 : 3) : a [0:tracked(i).n])
  ;
  CHECK (alive == 0);
  EXPECT (a, sizeof (long)), EXPECT (a, 2 * sizeof (long));

  // The outer task does not copy an object for the sake of a length.
  tracked t (3);
  copies = 0;
#pragma omp task
#pragma omp task affinity(a [0:t.n])
  ;
  CHECK (copies == 0);
  EXPECT (a, 0);
  EXPECT_END ();
}

int
main ()
{
  long *p = a;
  references (a[3], a, p, 5, tracked (1));
  grid<char, 4> (2).members ();
  grid<double, 5> (3).members ();
  blocks (a, 3);
  blocks ((char *) a, (unsigned short) 2);
  lambdas (a, 6);
  lifetimes ();
}
