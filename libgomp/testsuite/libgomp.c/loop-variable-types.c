/* Each looping construct runs the iterations of the serial loop, whatever the
   width, sign and direction of its variable.  */
/* Needs our compiler.  */
/* { dg-do run { target int128 } } */

#include "numa-test.h"
#include <limits.h>

enum
{
  MOST = 40,
  ROWS = 3
};

/* The serial loop's values, less an origin, and then its final one.  */
static __int128 values[MOST + 1];
static int count, hits[ROWS * MOST], failures;
static const char *construct;
static long cells[4 * MOST];

static void
expect (bool good, const char *loop, const char *what)
{
  if (!good && ADD (failures, 1) < 100)
    fprintf (stderr, "%s, %s: wrong %s\n", loop, construct, what);
}

#define EXPECT(condition) expect (condition, __func__, #condition)

/* Return the number of the iteration that has VALUE.  */

static int
number_of (__int128 value)
{
  int number = 0;
  while (number < count && values[number] != value)
    number++;
  if (number == count)
    fprintf (stderr, "%s: a value is not the loop's\n", construct);
  CHECK (number < count);
  return number;
}

/* Count a run of the iteration that has VALUE, in ROW.  Return its number.  */

static __attribute__ ((noinline)) int
visit (__int128 value, int row)
{
  ADD (hits[row * count + number_of (value)], 1);
  return number_of (value);
}

/* Return whether the iteration before that with VALUE has run in ROW.  Then
   hold up the first, so that another that does not wait for it is caught.  */

static bool
follows (__int128 value, int row)
{
  int number = number_of (value);
  if (number == 0)
    usleep (300);
  return number == 0 || LOAD (hits[row * count + number - 1]);
}

/* Return whether each iteration ran once in each of ROWS, and start afresh.  */

static bool
ran_once (int rows)
{
  bool good = true;
  for (int i = 0; i < ROWS * MOST; i++)
    good &= hits[i] == (i < rows * count);
  memset (hits, 0, sizeof hits);
  return good;
}

#define PRAGMA(text) _Pragma (#text)

/* clang-format off */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parts of code.  */

/* Run a loop of ROWS rows under DIRECTIVE, within the construct OUTER.  */

#define RUN(outer, directive, rows, ...) \
  construct = #directive;                \
  outer PRAGMA (omp directive)           \
  __VA_ARGS__;                           \
  EXPECT (ran_once (rows));

#define ALONE
#define TEAMS PRAGMA (omp teams num_teams (3))
#define TASKS           \
  PRAGMA (omp parallel) \
  PRAGMA (omp single)

#define PLAIN(outer, directive, header)               \
  i = from;                                           \
  RUN (outer, directive lastprivate (i, last), 1,     \
       for header last = visit (i - origin, 0))       \
  EXPECT (count == 0 || i - origin == values[count]); \
  EXPECT (count == 0 || last == count - 1);           \
  last = -1;

#define LINEAR(directive, header)                            \
  linear = 5;                                                \
  RUN (ALONE, directive linear (linear : 2), 1, for header { \
    EXPECT (linear == 5 + 2 * visit (i - origin, 0));        \
    linear += 2;                                             \
  })                                                         \
  EXPECT (count == 0 || linear == 5 + 2 * count);

#define CONDITIONAL(directive, header)                                    \
  RUN (ALONE, directive lastprivate (conditional : last), 1, for header { \
    int number = visit (i - origin, 0);                                   \
    if (number < count - 2)                                               \
      last = number;                                                      \
  })                                                                      \
  EXPECT (count < 3 || last == count - 3);                                \
  last = -1;

#define COLLAPSED(outer, directive, header)                         \
  i = from;                                                         \
  RUN (outer, directive collapse (2) lastprivate (i, row), ROWS,    \
       for (row = ROWS; row > 0; row--) for header                  \
	 visit (i - origin, row - 1))                               \
  EXPECT (count == 0 || (i - origin == values[count] && row == 0)); \
  RUN (outer, directive collapse (2), ROWS,                         \
       for header for (row = ROWS; row > 0; row--)                  \
	 visit (i - origin, row - 1))

#define DOACROSS(clauses, header, before)                       \
  RUN (ALONE, parallel for ordered (1) clauses, 1, for header { \
    PRAGMA (omp ordered depend (sink : before))                 \
    EXPECT (follows (i - origin, 0));                           \
    visit (i - origin, 0);                                      \
    PRAGMA (omp ordered depend (source))                        \
  })

#define DOACROSS_NEST(clauses, header, before)                                 \
  RUN (ALONE, parallel for ordered (2) clauses, ROWS,                          \
       for (row = ROWS; row > 0; row--) for header {                           \
    PRAGMA (omp ordered depend (sink : row + 1, i))                            \
    PRAGMA (omp ordered depend (sink : row, before))                           \
    EXPECT (follows (i - origin, row - 1));                                    \
    EXPECT (row == ROWS || LOAD (hits[row * count + number_of (i - origin)])); \
    visit (i - origin, row - 1);                                               \
    PRAGMA (omp ordered depend (source))                                       \
  })

/* Define NAME to try the loop with HEADER, whose variable i is of TYPE and is
   BEFORE in the previous iteration.  The header may use NAME's arguments.  */

#define DEFINE(name, type, origin_value, header, before)                  \
  static __attribute__ ((noinline)) void name (type from, type to, int step) \
  {                                                                       \
    type i;                                                               \
    __auto_type origin = origin_value;                                    \
    unsigned row;                                                         \
    int last = -1, linear;                                                \
    count = 0;                                                            \
    for header                                                            \
      values[count++] = i - origin;                                       \
    values[count] = i - origin;                                           \
                                                                          \
    PLAIN (ALONE, parallel for, header)                                   \
    PLAIN (ALONE, parallel for schedule (static, 2), header)              \
    PLAIN (ALONE, parallel for schedule (guided), header)                 \
    PLAIN (ALONE, parallel for schedule (hierarchical), header)           \
    PLAIN (ALONE, parallel for schedule (runtime) ordered, header)        \
    PLAIN (ALONE, parallel for simd schedule (dynamic, 3), header)        \
    RUN (ALONE, parallel loop, 1, for header visit (i - origin, 0))       \
    PLAIN (ALONE, simd, header)                                           \
    PLAIN (TEAMS, distribute dist_schedule (static, 2), header)           \
    PLAIN (TEAMS, distribute parallel for schedule (dynamic), header)     \
    PLAIN (TASKS, taskloop grainsize (3), header)                         \
    PLAIN (TASKS, taskloop simd num_tasks (4), header)                    \
    LINEAR (parallel for schedule (dynamic, 2), header)                   \
    LINEAR (parallel for simd, header)                                    \
    CONDITIONAL (parallel for schedule (dynamic, 2), header)              \
    CONDITIONAL (parallel for simd schedule (hierarchical), header)       \
    COLLAPSED (ALONE, parallel for simd schedule (dynamic, 5), header)    \
    COLLAPSED (TASKS, taskloop, header)                                   \
    DOACROSS (schedule (static, 1), header, before)                       \
    DOACROSS_NEST (schedule (static, 1), header, before)                  \
    DOACROSS_NEST (collapse (2) schedule (dynamic), header, before)       \
  }

/* NOLINTEND(bugprone-macro-parentheses) */
/* clang-format on */

typedef unsigned long long ull;

DEFINE (uchar_down, unsigned char, 0, (i = from; i != to; i--), i + 1)
DEFINE (uchar_whole, unsigned char, 0, (i = from; i > to; i -= step), i + 15)
DEFINE (ushort_down, unsigned short, 0, (i = from; i >= to; i -= 3), i + 3)
DEFINE (uint_down, unsigned, 0, (i = from; i > to; i -= step), i + 3)
DEFINE (uint_up, unsigned, 0, (i = from; i <= to; i++), i - 1)
DEFINE (int_up, int, 0, (i = from; i < to; i += 3), i - 3)
DEFINE (ull_down, ull, 0, (i = 30; i > to; i -= 3), i + 3)
DEFINE (ull_huge, ull, 0, (i = 0; i < ULLONG_MAX; i += ULLONG_MAX / 5),
	i - 3689348814741910323)
DEFINE (wide_down, __int128, 0, (i = from; i > to; i -= step), i + 3)
DEFINE (pointer_down, long *, cells, (i = from; i > to; i -= step), i + 3)

/* The compiler counts these nests' iterations.  Their rows shrink or slide, or
   are too many for the variables' type.  */

static void
nests (void)
{
  int sum = 0;
#pragma omp parallel for collapse(2) reduction(+ : sum)
  for (unsigned i = 20; i > 0; i--)
    for (unsigned j = i; j > 0; j--)
      sum += j;
  CHECK (sum == 1540);

  sum = 0;
#pragma omp parallel for collapse(2) reduction(+ : sum)
  for (unsigned long i = 11; i > 3; i -= 3)
    for (unsigned long j = 2; j < i; j += 3)
      sum += (int) j;
  CHECK (sum == 15 + 7 + 2);

  sum = 0;
#pragma omp parallel for collapse(2) reduction(+ : sum)
  for (unsigned i = 5; i > 0; i--)
    for (unsigned j = i; j < i + 2; j++)
      sum += j;
  CHECK (sum == 15 + 20);

  sum = 0;
#pragma omp parallel for collapse(2) reduction(+ : sum)
  for (unsigned char i = 20; i > 0; i--)
    for (unsigned char j = 20; j > 0; j--)
      sum += j;
  CHECK (sum == 20 * 210);
}

int
main (void)
{
  omp_set_num_threads (3);
  uchar_down (255, 230, 1);
  uchar_down (20, 0, 1);
  ushort_down (65535, 65500, 3);
  uchar_whole (255, 0, 15);
  uint_down (30, 0, 3);
  uint_down (UINT_MAX, UINT_MAX - 31, 3);
  uint_down (5, 9, 3);
  uint_up (0, 20, 1);
  int_up (-20, 20, 3);
  ull_down (0, 0, 3);
  ull_down (0, ULLONG_MAX - 5, 3);
  ull_huge (0, 0, 0);
  wide_down (20, -20, 3);
  wide_down (((__int128) 1 << 100) + 20, ((__int128) 1 << 100) - 20, 3);
  pointer_down (cells + 50, cells + 9, 3);
  nests ();
  return failures != 0;
}
