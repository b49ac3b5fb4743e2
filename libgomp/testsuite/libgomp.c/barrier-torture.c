/* Every type of barrier holds all threads, finishes all tasks and makes all
   writes visible, in teams that change size and nest, with random delays.  */

#include "numa-test.h"
#include "simulated-machine.h"
#include "torture.h"

enum
{
  /* More sizes than a crew keeps teams for.  */
  MOST_THREADS = 19,
  REGIONS = 24,
  STEPS = 12
};

/* Plain data, so that only the barrier orders it.  Steps take turns at the two
   halves, so that one barrier a step is enough.  */

struct board
{
  int by_thread[2][MOST_THREADS], by_task[2][MOST_THREADS], by_single[2];
};

/* Write VALUE to CELL from the end of a chain of DEPTH tasks, none of which
   waits for the next.  */

static void
write_by_task (int *cell, int value, int depth, uint64_t state)
{
  if (depth == 0)
    *cell = value;
  else
    {
#pragma omp task
      {
	random_delay (&state);
	write_by_task (cell, value, depth - 1, state);
      }
    }
}

/* Do the caller's writes of STEP on BOARD.  All threads have the same PLAN.  */

static void
write_step (struct board *board, int step, uint64_t plan, uint64_t *state)
{
  int me = omp_get_thread_num ();
  random_delay (state);
  board->by_thread[step % 2][me] = step;
  int depth = plan % 3 == 0 ? (int) random_below (state, 4) : 0;
  write_by_task (&board->by_task[step % 2][me], step, depth,
		 random_bits (state));
#pragma omp single nowait
  board->by_single[step % 2] += 2;
}

static void
check_step (const struct board *board, int step, int threads)
{
  for (int i = 0; i < threads; i++)
    CHECK (board->by_thread[step % 2][i] == step
	   && board->by_task[step % 2][i] == step);
  CHECK (board->by_single[step % 2] == step + step % 2);
}

/* Meet at the barrier of the construct that PLAN picks.  */

static void
meet (uint64_t plan, uint64_t *state)
{
  if (plan % 4 == 0)
    {
#pragma omp for schedule(dynamic)
      for (int i = 0; i < 5; i++)
	random_delay (state);
    }
  else if (plan % 4 == 1)
    {
      uint64_t copy = 0;
#pragma omp single copyprivate(copy)
      copy = plan;
      CHECK (copy == plan);
    }
  else
    {
#pragma omp barrier
    }
}

static void
run_region (int threads, uint64_t seed)
{
  struct board board = { 0 };
  int steps = (int) random_below (&seed, STEPS);
#pragma omp parallel num_threads(threads)
  {
    uint64_t plans = seed, state = seed + 1000003 * omp_get_thread_num ();
    CHECK (omp_get_num_threads () == threads);
    for (int step = 1; step <= steps; step++)
      {
	write_step (&board, step, random_bits (&plans), &state);
	meet (random_bits (&plans), &state);
	check_step (&board, step, threads);
	if (omp_get_level () == 1 && random_below (&state, 64) == 0)
	  run_region (1 + (int) random_below (&state, 4), random_bits (&state));
      }
    write_step (&board, steps + 1, random_bits (&plans), &state);
  }
  check_step (&board, steps + 1, threads);
}

int
main (void)
{
  simulate_machine ();
  for_each_value ("OMP_PROC_BIND", "false spread");
  for_each_value ("GOMP_BARRIER_TYPE", BARRIER_TYPES);
  for_each_wait_policy ();
  limit_time ();
  uint64_t state = test_seed (1);
  omp_set_max_active_levels (2);
  for (int region = 0; region < REGIONS; region++)
    run_region (1 + (int) random_below (&state, MOST_THREADS),
		random_bits (&state));
  /* These take one team's counts past their wrap.  */
  for (int region = 0; region < 60; region++)
    run_region (region < 45 ? 3 : 2, random_bits (&state));
  return 0;
}
