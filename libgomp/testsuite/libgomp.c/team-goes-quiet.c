/* Threads with nothing to do stop using the CPU, wherever they wait.  This
   bounds the CPU time that they use, which a busy machine only lowers.  */

#include "numa-test.h"
#include "torture.h"
#include <time.h>

static double
cpu_seconds (void)
{
  struct timespec now;
  CHECK (clock_gettime (CLOCK_PROCESS_CPUTIME_ID, &now) == 0);
  return (double) now.tv_sec + (double) now.tv_nsec * 1e-9;
}

/* Sleep, and check that each of THREADS uses under 10 ms meanwhile.  */

static void
check_quiet (int threads)
{
  double before = cpu_seconds ();
  usleep (150000);
  CHECK (cpu_seconds () - before < threads * 0.010);
}

static void
check_team (int threads)
{
#pragma omp parallel num_threads(threads)
  {
#pragma omp masked
    check_quiet (threads);
#pragma omp barrier
#pragma omp masked
    {
#pragma omp task
      check_quiet (threads);
    }
  }
  check_quiet (threads);
}

int
main (void)
{
  unsetenv ("OMP_WAIT_POLICY");
  unsetenv ("GOMP_SPINCOUNT");
  for_each_value ("GOMP_BARRIER_TYPE", "flat tree");
  check_team (2);
  check_team (5);
  return 0;
}
