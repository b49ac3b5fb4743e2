/* taskloop runs each iteration once, in as many tasks as its clauses ask, also
   at the limits of the loop variable's type.  */
/* { dg-do run } */

#include "numa-test.h"
#include <limits.h>

enum
{
  COUNT = 100
};

/* For each iteration, how often it ran and its position in its task.  */
static int hits[COUNT], positions[COUNT];

/* Check that the COUNT iterations ran in TASKS of from LEAST to MOST each, except
   that the last may have as few as LAST.  */

static void
check_division (int tasks, int least, int most, int last)
{
  check_hits (hits, COUNT, 1);
  for (int i = 0; i < COUNT; i++)
    if (i + 1 == COUNT || positions[i + 1] == 0)
      {
	CHECK (positions[i] + 1 >= (i + 1 == COUNT ? last : least));
	CHECK (positions[i] < most);
	tasks--;
      }
  CHECK (tasks == 0);
}

#define PRAGMA(text) _Pragma (#text)

/* Run COUNT iterations of TYPE from START, which compare by OP with END and move
   by SIGN STEP, under CLAUSE.  */

/* NOLINTBEGIN(bugprone-macro-parentheses): some arguments are operators.  */
#define LOOP(type, start, op, end, sign, step, clause)                        \
  do                                                                          \
    {                                                                         \
      int position = 0, last = -1;                                            \
      PRAGMA (omp taskloop clause firstprivate (position) lastprivate (last)) \
      for (type i = (start); i op (end); i sign## = step)                     \
	{                                                                     \
	  last = sign ((uint64_t) i - (uint64_t) (start)) / (step);           \
	  CHECK (last >= 0 && last < COUNT);                                  \
	  ADD (hits[last], 1);                                                \
	  positions[last] = position++;                                       \
	}                                                                     \
      CHECK (last == COUNT - 1);                                              \
    }                                                                         \
  while (0)
/* NOLINTEND(bugprone-macro-parentheses) */

#define DIVISIONS(...)                             \
  do                                               \
    {                                              \
      LOOP (__VA_ARGS__, num_tasks (7));           \
      check_division (7, 14, 15, 14);              \
      LOOP (__VA_ARGS__, num_tasks (1000));        \
      check_division (COUNT, 1, 1, 1);             \
      LOOP (__VA_ARGS__, grainsize (30));          \
      check_division (3, 30, 59, 30);              \
      LOOP (__VA_ARGS__, grainsize (strict : 30)); \
      check_division (4, 30, 30, 10);              \
      LOOP (__VA_ARGS__, grainsize (1000));        \
      check_division (1, COUNT, COUNT, COUNT);     \
    }                                              \
  while (0)

static void
check_limits (void)
{
  const long wide = LONG_MAX / 51;
  unsigned long long wider = ULLONG_MAX / COUNT;

  DIVISIONS (signed char, SCHAR_MAX - COUNT, <, SCHAR_MAX, +, 1);
  DIVISIONS (int, INT_MAX - 3 * COUNT, <, INT_MAX, +, 3);
  DIVISIONS (int, INT_MIN + COUNT, >, INT_MIN, -, 1);
  DIVISIONS (unsigned, UINT_MAX - COUNT, <, UINT_MAX, +, 1);
  DIVISIONS (long, LONG_MAX - COUNT, <, LONG_MAX, +, 1);
  DIVISIONS (long, LONG_MIN + 3 * COUNT, >, LONG_MIN + 2, -, 3);
  DIVISIONS (unsigned long long, ULLONG_MAX - COUNT, <, ULLONG_MAX, +, 1);
  DIVISIONS (unsigned long long, COUNT, >, 0, -, 1);
  /* These span more than the signed type can hold.  */
  DIVISIONS (long, -50 * wide, <, 50 * wide, +, wide);
  DIVISIONS (long, 50 * wide, >, -50 * wide, -, wide);
  DIVISIONS (unsigned long long, 0, <, wider * COUNT, +, wider);
  DIVISIONS (unsigned long long, wider *COUNT, >, 0, -, wider);
  /* Stock GCC, whose omp.h lacks this macro, passes a constant bound as a long.  */
#ifdef GOMP_HIERARCHICAL_SCHEDULE
  DIVISIONS (unsigned long long, 0, <, ULLONG_MAX / COUNT * COUNT, +,
	     (ULLONG_MAX / COUNT));
#endif
}

/* Stock GCC passes the step of a narrow unsigned variable without its sign.  */

extern void GOMP_taskloop (void (*) (void *), void *, void (*) (void *, void *),
			   long, long, unsigned, unsigned long, int, long, long,
			   long);

static long stock_start, stock_stride;

static void
stock_task (void *data)
{
  const long *bounds = data;
  for (long i = bounds[0]; i > bounds[1]; i -= stock_stride)
    ADD (hits[(stock_start - i) / stock_stride], 1);
}

static void
check_stock_countdown (long start, long stride, long step)
{
  long bounds[2];
  stock_start = start;
  stock_stride = stride;
  GOMP_taskloop (stock_task, bounds, NULL, sizeof bounds, sizeof (long), 0, 7,
		 0, start, start - COUNT * stride, step);
  check_hits (hits, COUNT, 1);
}

static void
check_empty (long bound)
{
  int sum = 5;
#pragma omp taskloop reduction(+ : sum)
  for (long i = bound; i < bound; i++)
    sum++;
  CHECK (sum == 5);
}

int
main (void)
{
  check_limits ();
  check_empty (LONG_MAX);
  check_stock_countdown (UCHAR_MAX, 2, (unsigned char) -2);
  check_stock_countdown (COUNT, 1, (unsigned short) -1);
  check_stock_countdown (USHRT_MAX, 600, (unsigned short) -600);
  check_stock_countdown (3 * COUNT, 3, -3U);
  check_stock_countdown (UINT_MAX, 40000000, -40000000U);
  for (int nthreads = 1; nthreads <= 9; nthreads += 4)
#pragma omp parallel num_threads(nthreads)
#pragma omp single
    {
      check_limits ();
      check_empty (LONG_MIN);
    }
  return 0;
}
