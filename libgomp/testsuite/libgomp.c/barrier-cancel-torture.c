/* A region that is cancelled at a random point ends, lets nobody past a barrier
   that the canceller never reached, and leaves its team fit for the next.  */

#include "numa-test.h"
#include "simulated-machine.h"
#include "torture.h"

enum
{
  REGIONS = 60,
  STEPS = 6,
  ITERATIONS = 20
};

/* Run a region of THREADS in which CANCELLER cancels in step LAST, if the region
   has so many.  */

static void
run_region (int threads, int canceller, int last, uint64_t seed)
{
  int started = 0, ended = 0, singles = 0, iterations = 0, finishers = 0;
#pragma omp parallel num_threads(threads)
  {
    uint64_t state = seed + 1000003 * omp_get_thread_num ();
    for (int step = 0; step < STEPS; step++)
      {
	random_delay (&state);
	if (random_below (&state, 4) == 0)
	  {
#pragma omp task firstprivate(state)
	    {
	      ADD (started, 1);
	      random_delay (&state);
	      ADD (ended, 1);
	    }
	  }
#pragma omp cancel parallel if (step == last \
				&& omp_get_thread_num() == canceller)
#pragma omp single nowait
	ADD (singles, 1);
#pragma omp for schedule(dynamic)
	for (int i = 0; i < ITERATIONS; i++)
	  ADD (iterations, 1);
	CHECK (step < last);
	/* Its cancellation must not reach the next step's loop.  */
#pragma omp for schedule(dynamic)
	for (int i = 0; i < ITERATIONS; i++)
	  {
#pragma omp cancel for if (step % 2 && i == step)
	    ADD (iterations, step % 2 == 0);
	  }
      }
    ADD (finishers, 1);
  }

  CHECK (started == ended);
  if (last < STEPS)
    CHECK (finishers == 0 && singles >= last && singles <= last + 1);
  else
    CHECK (finishers == threads && singles == STEPS
	   && iterations == ITERATIONS * (STEPS + STEPS / 2));
}

int
main (void)
{
  simulate_machine ();
  setenv ("OMP_CANCELLATION", "true", 1);
  for_each_value ("OMP_PROC_BIND", "false spread");
  for_each_value ("GOMP_BARRIER_TYPE", BARRIER_TYPES);
  for_each_wait_policy ();
  limit_time ();
  uint64_t state = test_seed (1);
  for (int region = 0; region < REGIONS; region++)
    {
      static const int sizes[] = { 1, 2, 5, 11 };
      int threads = sizes[random_below (&state, 4)];
      int canceller = (int) random_below (&state, threads);
      int last = (int) random_below (&state, STEPS + 3);
      run_region (threads, canceller, last, random_bits (&state));
    }
  return 0;
}
