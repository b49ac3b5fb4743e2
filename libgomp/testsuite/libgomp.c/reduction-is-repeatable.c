/* Reductions give the right value for every type and operator, in every construct.  A
   static loop's floating-point sum is the same each time.  */
/* Needs our compiler.  */
/* { dg-do run } */

#include "numa-test.h"
#include <complex.h>

#define PRAGMA(text) _Pragma (#text)

/* NOLINTBEGIN(bugprone-macro-parentheses): a clause takes none.  */
/* Check that a loop of THREADS gives what one thread does, when a TYPE that begins as
   START becomes STEP in each iteration.  */
#define CHECK_LOOP(type, operator, start, step)                               \
  do                                                                          \
    {                                                                         \
      type x = (start);                                                       \
      for (int i = 0; i < 100; i++)                                           \
	x = (step);                                                           \
      type expected = x;                                                      \
      x = (start);                                                            \
      PRAGMA (omp parallel for num_threads (threads) reduction (operator: x)) \
      for (int i = 0; i < 100; i++)                                           \
	x = (step);                                                           \
      CHECK (x == expected);                                                  \
    }                                                                         \
  while (0)
/* NOLINTEND(bugprone-macro-parentheses) */

#define CHECK_REAL(type)                                          \
  CHECK_LOOP (type, +, 3, x + (i % 2 ? 3 : -2));                  \
  CHECK_LOOP (type, -, 3, x - (i % 4 == 0));                      \
  CHECK_LOOP (type, *, 3, x *(i % 25 == 1 ? 2 : 1));              \
  CHECK_LOOP (type, min, 70,                                      \
	      x < (type) (i % 77 - 9) ? x : (type) (i % 77 - 9)); \
  CHECK_LOOP (type, max, 7,                                       \
	      x > (type) (i % 77 - 9) ? x : (type) (i % 77 - 9)); \
  CHECK_LOOP (type, &&, 2, x &&i != 100);                         \
  CHECK_LOOP (type, &&, 2, x &&i != 60);                          \
  CHECK_LOOP (type, ||, 0, x || i == 60)

#define CHECK_INTEGER(type)                         \
  CHECK_REAL (type);                                \
  CHECK_LOOP (type, &, -2, i == 60 ? x & 0x3c : x); \
  CHECK_LOOP (type, |, 1, x | (i & 0x54));          \
  CHECK_LOOP (type, ^, 1, x ^ i *i)

static void
check_integers (int threads)
{
  CHECK_INTEGER (signed char);
  CHECK_INTEGER (unsigned char);
  CHECK_INTEGER (short);
  CHECK_INTEGER (unsigned short);
  CHECK_INTEGER (int);
  CHECK_INTEGER (unsigned);
  CHECK_INTEGER (long);
  CHECK_INTEGER (unsigned long);
  CHECK_LOOP (bool, ||, false, x || i == 60);
}

static void
check_floats (int threads)
{
  CHECK_REAL (float);
  CHECK_REAL (double);
  CHECK_REAL (long double);
  CHECK_LOOP (float complex, +, 1, x + i * I);
  CHECK_LOOP (double complex, *, 2, i % 30 ? x : x * (1 + I));
}

#pragma omp declare reduction(larger:int \
			      : omp_out = omp_in > omp_out ? omp_in : omp_out)

/* Several variables, of which the library takes only some, and several constructs.  */

static void
check_constructs (int threads)
{
  double a = 1, b = 0, c = 0, d = 0, row[2] = { 0 };
  int count = 0, most = 0, last = 0;
#pragma omp parallel num_threads(threads) reduction(+ : count, d)
  {
    for (int round = 0; round < 3; round++)
#pragma omp for reduction(+ : a, b, c, row) reduction(larger : most) lastprivate(conditional : last)
      for (int i = 1; i <= 10; i++)
	{
	  a++, b += i, c--, row[i % 2]++;
	  most = i > most ? i : most;
	  if (i % 4 == 0)
	    last = i;
	}
    CHECK (a == 31 && b == 165 && c == -30 && row[1] == 15 && most == 10
	   && last == 8);
#pragma omp barrier
#pragma omp sections reduction(+ : a)
    {
      a++;
#pragma omp section
      a += 2;
    }
#pragma omp scope reduction(+ : b)
    b++;
#pragma omp for reduction(+ : c) nowait
    for (int i = 0; i < 30; i++)
      c++;
    count++, d += 0.5;
  }
  CHECK (a == 34 && b == 165 + threads && c == 0);
  CHECK (count == threads && d == 0.5 * threads);
}

static double
term (int i)
{
  uint64_t state = i;
  return (double) (int64_t) random_bits (&state) / (1 << i % 29) / 3;
}

static void
check_order (int threads)
{
  double first = 0;
  for (int round = 0; round < 50; round++)
    {
      double sum = 0;
#pragma omp parallel for schedule(static) num_threads(threads) reduction(+ : sum)
      for (int i = 0; i < 1000; i++)
	sum += term (i);
      first = round ? first : sum;
      CHECK (sum == first);

      /* A loop with no barrier leaves the fixed order to its region.  */
      double outer = 0, inner = 0;
#pragma omp parallel num_threads(threads) reduction(+ : outer)
#pragma omp for schedule(static) reduction(+ : inner) nowait
      for (int i = 0; i < 1000; i++)
	outer += term (i), inner++;
      CHECK (outer == first && inner == 1000);
    }
}

int
main (void)
{
  static const int sizes[] = { 1, 2, 3, 8, 9, 17, 70 };
  for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
    {
      check_integers (sizes[i]);
      check_floats (sizes[i]);
      check_constructs (sizes[i]);
      check_order (sizes[i]);
    }
  return 0;
}
