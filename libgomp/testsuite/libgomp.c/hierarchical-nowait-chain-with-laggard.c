/* Threads run any number of nowait loops ahead of one that lags, and nobody
   takes from the wrong loop.  */
/* Needs our compiler.  */

#include "numa-test.h"

enum
{
  LOOPS = 1500,
  WIDTH = 23,
  THREADS = 5
};

static int hits[LOOPS][WIDTH], finished;

static int
width (int loop)
{
  return loop * 7 % (WIDTH + 1);
}

static void
run (int laggard, int lag_at, bool stealing)
{
  finished = 0;
  omp_set_hierarchical_stealing (stealing);
#pragma omp parallel num_threads(THREADS)
  {
    for (int loop = 0; loop < LOOPS; loop++)
      {
	if (omp_get_thread_num () == laggard && loop == lag_at)
	  AWAIT (LOAD (finished) == THREADS - 1);
#pragma omp for schedule(hierarchical) nowait
	for (int i = loop; i < loop + width (loop); i++)
	  {
	    CHECK (i >= loop && i < loop + width (loop));
	    ADD (hits[loop][i - loop], 1);
	  }
	if (loop % 100 == 0)
	  {
#pragma omp for schedule(dynamic) nowait
	    for (int i = 0; i < 3; i++)
	      sched_yield ();
	  }
      }
    ADD (finished, 1);
  }
  for (int loop = 0; loop < LOOPS; loop++)
    check_hits (hits[loop], width (loop), 1);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2");
  for (int laggard = -1; laggard < THREADS; laggard++)
    {
      run (laggard, 0, true);
      run (laggard, 254 + laggard, true);
      run (laggard, 3, false);
    }
  return 0;
}
