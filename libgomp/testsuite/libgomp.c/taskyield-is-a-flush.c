/* What another task writes while one is parked is seen after the yield.  */
/* { dg-do run } */
/* Needs our compiler.  */

#include "numa-test.h"

static int turns;

int
main (void)
{
#pragma omp parallel num_threads(1)
  for (int task = 0; task < 2; task++)
#pragma omp task untied
    for (int i = 0; i < 100; i++)
      {
	turns++;
#pragma omp taskyield
      }
  CHECK (turns == 200);
  return 0;
}
