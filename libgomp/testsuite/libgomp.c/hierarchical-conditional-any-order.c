/* lastprivate(conditional:) takes the sequentially last assignment, although a
   thread that steals runs earlier iterations after later ones.  */
/* Needs our compiler.  */

#include "numa-test.h"

enum
{
  N = 120
};

static int done, late;
static long cells[3 * N + 1];

/* Run iteration NUMBER.  The first waits for most others, so the last thread
   must steal from before its own share.  */

static __attribute__ ((noinline)) int
run (long number)
{
  if (number == 0)
    AWAIT (LOAD (done) >= N * 3 / 4);
  ADD (done, 1);
  return (int) number;
}

static int early, never;
static double real;
static _Complex float pair;
static long *pointer;

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of code.  */
#define PRAGMA(text) _Pragma (#text)
#define TRY(directive, loops, number)                                          \
  do                                                                           \
    {                                                                          \
      done = 0;                                                                \
      late = early = never = -1;                                               \
      PRAGMA (                                                                 \
	omp directive lastprivate (conditional                                 \
				   : late, early, never, real, pair, pointer)) \
      loops                                                                    \
      {                                                                        \
	int n = run (number);                                                  \
	if (n < N - 5)                                                         \
	  late = n, real = n, pair = n, pointer = cells + n;                   \
	if (n < N / 3)                                                         \
	  early = n;                                                           \
	if (n == N)                                                            \
	  never = n;                                                           \
      }                                                                        \
      CHECK (late == N - 6 && early == N / 3 - 1 && never == -1);              \
      CHECK (real == late && pair == late && pointer == cells + late);         \
    }                                                                          \
  while (0)

#define SHAPES(directive)                                                    \
  TRY (directive, for (int i = 0; i < N; i++), i);                           \
  TRY (directive, for (int i = -size / 2; i < size / 2; i++), i + N / 2);    \
  TRY (directive, for (unsigned i = 3 * size; i > 0; i -= 3), N - i / 3);    \
  TRY (directive, for (unsigned long long i = -1ULL; i > -1ULL - size; i--), \
       -1ULL - i);                                                           \
  TRY (directive, for (long *p = cells + 3 * size; p > cells; p -= 3),       \
       N - (p - cells) / 3);                                                 \
  TRY (directive collapse (2),                                               \
       for (int i = size / 4; i > 0; i--) for (int j = 0; j < 4; j++),       \
       N - 4 * i + j)
/* NOLINTEND(bugprone-macro-parentheses) */

static __attribute__ ((noinline)) void
combined (int size)
{
  SHAPES (parallel for schedule (hierarchical, 1));
  SHAPES (parallel for simd schedule (hierarchical, 2));
  TRY (parallel for schedule (hierarchical), for (int i = 0; i < N; i++), i);
  TRY (parallel for simd schedule (hierarchical) safelen (1),
       for (int i = 0; i < N; i++), i);
}

static __attribute__ ((noinline)) void
orphaned (void)
{
#pragma omp for schedule(hierarchical, 1) lastprivate(conditional : late)
  for (int i = N; i > 0; i--)
    if (run (N - i) < N - 5)
      late = i;
  CHECK (late == 6);
}

int
main (void)
{
  for (int nthreads = 2; nthreads <= 5; nthreads += 3)
    {
      omp_set_num_threads (nthreads);
      combined (N);
      done = 0;
#pragma omp parallel
      orphaned ();
    }
  return 0;
}
