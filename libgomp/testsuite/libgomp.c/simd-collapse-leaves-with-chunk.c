/* A collapsed simd nest is left when its chunk ends, with the right values.  */
/* Needs our compiler.  */

#include "numa-test.h"

enum
{
  N = 9
};

static int hits[N * N * N], wanted[N * N * N];

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of code.  */
#define PRAGMA(text) _Pragma (#text)

/* Compare LOOPS under DIRECTIVE with a serial run.  */

#define TRY(directive, loops)                                        \
  do                                                                 \
    {                                                                \
      int count = 0, last = -1, i = 0, k = 0;                        \
      unsigned j = 0;                                                \
      memset (wanted, 0, sizeof wanted);                             \
      memset (hits, 0, sizeof hits);                                 \
      loops wanted[(i * N + j) * N + k] = ++count;                   \
      int final[] = { i, (int) j, k }, linear = 0;                   \
      i = k = -1, j = N;                                             \
      PRAGMA (omp directive collapse (3) lastprivate (i, j, k, last) \
		linear (linear))                                     \
      loops hits[(i * N + j) * N + k] += last = ++linear;            \
      CHECK (memcmp (hits, wanted, sizeof hits) == 0);               \
      CHECK (i == final[0] && j == final[1] && k == final[2]);       \
      CHECK (last == count && linear == count);                      \
    }                                                                \
  while (0)

#define BOX                     \
  for (i = 0; i < n; i++)       \
    for (j = n - 1; j > 0; j--) \
      for (k = 1; k < n; k += 2)
#define WEDGE                   \
  for (i = 0; i < n; i++)       \
    for (j = n - 1; j > 0; j--) \
      for (k = 0; k <= i; k++)
/* NOLINTEND(bugprone-macro-parentheses) */

static __attribute__ ((noinline)) void
values (int n)
{
  TRY (parallel for simd, BOX);
  TRY (parallel for simd schedule (static, 7), BOX);
  TRY (parallel for simd schedule (dynamic, 4), BOX);
  TRY (parallel for simd schedule (hierarchical), BOX);
  TRY (parallel master taskloop simd grainsize (5), BOX);
  TRY (parallel for simd, WEDGE);
  TRY (parallel master taskloop simd, WEDGE);
  /* OpenMP forbids this, and later releases refuse it.  */
#if __GNUC__ == 12
  TRY (parallel master taskloop simd grainsize (5), WEDGE);
#endif
}

/* Rows in the midst of a chunk may be empty, and the variables' types differ. */

static __attribute__ ((noinline)) void
ragged (int n)
{
  int sum = 0;
#pragma omp parallel for simd collapse(3) reduction(+ : sum)
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < n; j++)
      for (int k = j; k < 3; k++)
	sum += 1 + k;
  CHECK (sum == 4 * (6 + 5 + 3));

  sum = 0;
#pragma omp teams distribute simd collapse(3) reduction(+ : sum) num_teams(2)
  for (unsigned i = 0; i < 4; i++)
    for (long j = 0; j < n; j++)
      for (unsigned k = 4; k > i; k--)
	sum += k;
  CHECK (sum == n * (10 + 9 + 7 + 4));
}

/* This would take hours if each chunk went through the rows after it.  */

static __attribute__ ((noinline)) void
tall (int rows, int columns)
{
  long sum = 0;
#pragma omp parallel for simd collapse(2) schedule(static, 2) reduction(+ : sum)
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++)
      sum += i ^ j;
  CHECK (sum == (long) rows * (rows - 1));
}

int
main (void)
{
  for (int nthreads = 1; nthreads <= 5; nthreads += 2)
    {
      omp_set_num_threads (nthreads);
      values (N);
      values (2);
      ragged (N);
    }
  tall (10000000, 2);
  return 0;
}
