/* After a thread is stuck in a piece that calm runs had lengthened, and the rest of
   its batch is rescued, the loop's next run has the smallest pieces.  */

#include "numa-test.h"
#include <stdbool.h>

extern bool GOMP_loop_nonmonotonic_runtime_start (long, long, long, long *,
						  long *);
extern bool GOMP_loop_nonmonotonic_runtime_next (long *, long *);
extern void GOMP_loop_end (void);

enum
{
  COUNT = 4000,
  HEAVY = 700,
  /* The smallest piece is one iteration of this length.  */
  ITERATION_NS = 1000
};

static double longest_run;
static bool stuck;

/* Run the loop, and return its largest piece.  If MAY_STICK, a longer piece that has
   the heavy iteration takes far more time than any run has.  */

static long
run (bool may_stick)
{
  long largest = 0;
#pragma omp parallel num_threads(2) reduction(max : largest)
  {
    long start, end;
    for (bool more
	 = GOMP_loop_nonmonotonic_runtime_start (0, COUNT, 1, &start, &end);
	 more; more = GOMP_loop_nonmonotonic_runtime_next (&start, &end))
      {
	largest = end - start > largest ? end - start : largest;
	double length = 1e-9 * ITERATION_NS * (double) (end - start);
	if (may_stick && start <= HEAVY && HEAVY < end && end - start > 1)
	  {
	    stuck = true;
	    length = 10 * longest_run;
	  }
	for (double began = omp_get_wtime ();
	     omp_get_wtime () - began < length;)
	  ;
      }
    GOMP_loop_end ();
  }
  return largest;
}

int
main (void)
{
  int shocks = 0;
  omp_set_schedule (omp_sched_hierarchical, 0);
  for (int round = 0; round < 400 && shocks < 8; round++)
    {
      double began = omp_get_wtime ();
      stuck = false;
      run (round > 0);
      double taken = omp_get_wtime () - began;
      if (stuck)
	{
	  CHECK (run (false) == 1);
	  shocks++;
	}
      else if (taken > longest_run)
	longest_run = taken;
    }
  /* On a busy machine no run is calm.  */
  printf ("%d shocks\n", shocks);
  return 0;
}
