/* Loops that GCC parallelises itself can use the schedule.  */
/* Needs our compiler.  */
/* { dg-additional-options "-ftree-parallelize-loops=3 --param parloops-schedule=hierarchical -fdump-tree-optimized" } */

#include "numa-test.h"

static unsigned values[100000];

static __attribute__ ((noinline)) unsigned
fill_and_sum (int n)
{
  unsigned sum = 0;
  for (int i = 0; i < n; i++)
    {
      values[i] = 3 * i;
      sum += i % 10;
    }
  return sum;
}

int
main (void)
{
  CHECK (fill_and_sum (100000) == 450000);
  for (volatile unsigned i = 0; i < 100000; i++)
    CHECK (values[i] == 3 * i);
  return 0;
}

/* { dg-final { scan-tree-dump "GOMP_loop_(ull_)?hierarchical_next" "optimized" } } */
