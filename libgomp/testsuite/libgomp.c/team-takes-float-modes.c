/* Workers take on the primary thread's floating-point modes when those change, and
   otherwise keep their own.  The library raises no flag.  */
/* { dg-do run } */

#include "numa-test.h"
#include <fenv.h>

static volatile float small = 1e-20F;

/* Check that all of a new team rounds by MODE, in both of x86's units.  */

static void
check_team (int mode)
{
#pragma omp parallel num_threads(3)
  {
    float sum = 1 + small;
    CHECK (fegetround () == mode && (sum > 1) == (mode == FE_UPWARD));
  }
}

int
main (void)
{
  static int hits[5000];
  omp_set_max_active_levels (2);
  omp_set_schedule (omp_sched_hierarchical, 0);
  feclearexcept (FE_ALL_EXCEPT);
#pragma omp parallel num_threads(3)
  {
    for (int run = 0; run < 100; run++)
#pragma omp for schedule(runtime)
      for (int i = 0; i < 5000; i++)
	for (int step = 0; step < i / 100; step++)
	  ADD (hits[i], 1);
#pragma omp taskloop
    for (int i = 0; i < 5000; i++)
#pragma omp critical
      hits[i]++;
    CHECK (fetestexcept (FE_ALL_EXCEPT) == 0);
  }

  fesetround (FE_UPWARD);
  check_team (FE_UPWARD);
  fesetround (FE_TONEAREST);
  check_team (FE_TONEAREST);

#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    fesetround (FE_UPWARD);
  for (int round = 0; round < 2; round++)
#pragma omp parallel num_threads(2)
    {
      check_team (omp_get_thread_num () ? FE_UPWARD : FE_TONEAREST);
      /* Nested workers start afresh each time, as stock libgomp's new threads do.  */
#pragma omp parallel num_threads(3)
      if (omp_get_thread_num () > 0)
	fesetround (FE_DOWNWARD);
    }

  /* Not every processor can trap.  */
  feclearexcept (FE_ALL_EXCEPT);
  if (feenableexcept (FE_DIVBYZERO) != -1)
#pragma omp parallel num_threads(3)
    CHECK (fegetexcept () == FE_DIVBYZERO);
  return 0;
}
