/* Each hierarchical loop passes a name of its own, and the right flags.  */
/* Needs our compiler.  */
/* { dg-additional-options "-fcompare-debug" } */
/* With statement frontiers, stock GCC 14 too fails that comparison.  */
/* { dg-additional-options [lindex {"" -gno-statement-frontiers} [check_no_compiler_messages is_14 assembly {int is_14[__GNUC__ == 14 ? 1 : -1];}]] } */

#include "hierarchical-site.h"

enum
{
  N = 16
};

static int a[N * N];

static __attribute__ ((noinline)) int
opaque (int i)
{
  return i;
}

#define PRAGMA(text) _Pragma (#text)
#define TRY(flags, directive, ...)               \
  PRAGMA (omp directive schedule (hierarchical)) \
  __VA_ARGS__;                                   \
  CHECK (new_site_flags () == (flags))
#define LOOP for (int i = 0; i < N; i++)
#define TWICE(...)   \
  TRY (__VA_ARGS__); \
  TRY (__VA_ARGS__)

static void
bodies (void)
{
  TWICE (FREE_END | PLAIN, parallel for, LOOP a[i] = i);
  TRY (FREE_END | PLAIN, for, for (int *p = a; p < a + N; p++) *p = 0);
  TRY (FREE_END | PLAIN, parallel for, LOOP {
    int pair[2] = { i, __builtin_popcount (i) };
    if (__builtin_expect (i % 3, 1))
      continue;
    a[i] = pair[i % 2];
  });
  TRY (FREE_END, parallel for, LOOP a[i] = opaque (i));
  TRY (FREE_END, parallel for, LOOP for (int j = 0; j < i; j++) a[i]++);
  TRY (FREE_END, parallel for simd, LOOP while (a[i] > 0) a[i]--);
  TRY (FREE_END, parallel for, LOOP __asm__ (""));
  TRY (FREE_END, parallel for, LOOP {
    PRAGMA (omp atomic)
    a[0]++; });
  TRY (FREE_END, parallel for, LOOP {
    PRAGMA (omp simd)
    for (int j = 0; j < N; j++)
      a[N * i + j]++;
  });
}

static void
clauses (void)
{
  int k, x = 0;
  TRY (FREE_END | PLAIN, parallel for, for (k = 0; k < N; k++) a[k] = k);
  TRY (FREE_END | PLAIN, parallel for simd reduction (+ : x), LOOP x += a[i]);
  TRY (FREE_END | PLAIN, parallel for simd collapse (2),
       LOOP for (int j = 0; j < N; j++) a[N * i + j]++);
  TRY (FREE_END | PLAIN, teams distribute parallel for simd, LOOP a[i] = i);
  TRY (PLAIN, parallel for lastprivate (x), LOOP x = i);
  TRY (PLAIN, parallel for firstprivate (x) lastprivate (x), LOOP x = i);
  TRY (PLAIN, parallel for linear (x), LOOP a[i] = x++);
  TRY (PLAIN, parallel for simd linear (x), LOOP a[i] = x++);
  TRY (PLAIN, parallel for simd, for (k = 0; k < N; k++) a[k] = k);
  TRY (PLAIN, parallel for simd collapse (2),
       LOOP for (k = 0; k < N; k++) a[N * i + k]++);
  TRY (PLAIN, teams distribute parallel for lastprivate (x), LOOP x = i);
}

int
main (void)
{
  bodies ();
  clauses ();
  return 0;
}
