/* A thread that is still in one barrier never runs a task made after it, be that
   in the same region or the next.  */

#include "numa-test.h"
#include "torture.h"

enum
{
  REGIONS = 40,
  STEPS = 8,
  TASKS = 6
};

/* The step that this thread has begun.  */
static __thread int begun;

static void
run_regions (int threads, uint64_t seed)
{
  int ran = 0;
  for (int region = 0; region < REGIONS; region++)
#pragma omp parallel num_threads(threads)
    for (int step = region * STEPS; step < (region + 1) * STEPS; step++)
      {
	uint64_t state = seed + 1000003 * step + omp_get_thread_num ();
	begun = step;
	/* The last to arrive is the first to leave, and finds the others still
	   looking for tasks.  */
	if (step / 3 % threads == omp_get_thread_num ())
	  for (int i = 0; i < TASKS; i++)
	    {
#pragma omp task
	      {
		CHECK (begun == step);
		ADD (ran, 1);
	      }
	      random_delay (&state);
	    }
	if ((step + 1) % STEPS != 0)
	  {
#pragma omp barrier
	  }
      }
  CHECK (ran == REGIONS * STEPS * TASKS);
}

int
main (void)
{
  for_each_value ("GOMP_BARRIER_TYPE", BARRIER_TYPES);
  for_each_wait_policy ();
  limit_time ();
  uint64_t seed = test_seed (1);
  run_regions (2, seed);
  run_regions (crowd (), seed);
  return 0;
}
