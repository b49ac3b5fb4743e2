/* Barriers hold every thread and task, in teams that change size and nest.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "torture.h"

enum
{
  REGIONS = 6,
  STEPS = 8,
  NESTED_REGIONS = 10
};

struct board
{
  int by_thread[2][MAX_THREADS], by_task[2][MAX_THREADS], sum;
};

/* Take STEP of a region on BOARD, as all threads do by PLAN.  */

static void
take_step (struct board *board, int step, uint64_t plan)
{
  int me = omp_get_thread_num (), threads = omp_get_num_threads ();
  int *cell = &board->by_task[step % 2][me];
  dawdle (plan + me);
  board->by_thread[step % 2][me] = step;
  if (draw (&plan, 3) == 0 && (me + plan) % 4 == 0)
    {
#pragma omp task
      {
	dawdle (plan - me);
#pragma omp task
	*cell = step;
      }
    }
  else
    *cell = step;

#pragma omp barrier
  for (int i = 0; i < threads; i++)
    CHECK (board->by_thread[step % 2][i] == step
	   && board->by_task[step % 2][i] == step);
}

static void
run_region (int threads, uint64_t seed)
{
  struct board board = { 0 };
  int size = 0, sum = 0, steps = (int) draw (&seed, STEPS);
#pragma omp parallel num_threads(threads) reduction(+ : sum)
  {
    for (int step = 1; step <= steps; step++)
      take_step (&board, step, seed * STEPS + step);
    sum += 1 + omp_get_thread_num ();
#pragma omp single nowait
    size = omp_get_num_threads ();
  }
  CHECK (sum == size * (size + 1) / 2);
}

void
torture_barriers (int threads, uint64_t seed)
{
  for (int region = 0; region < REGIONS; region++)
    run_region (region % 2 ? 1 + (int) draw (&seed, threads) : threads,
		draw (&seed, 1 << 30));
}

/* Start regions of at most THREADS, DEPTH levels deep.  */

static void
nest (int threads, int depth, uint64_t seed)
{
  int size = 1 + (int) draw (&seed, threads), left = 0;
  if (depth == 0)
    {
      run_region (size, seed);
      return;
    }
#pragma omp parallel num_threads(size)
  {
    ADD (left, omp_get_thread_num () ? -1 : omp_get_num_threads () - 1);
    if ((seed + omp_get_thread_num ()) % 3)
      nest (3, depth - 1, seed * 5 + omp_get_thread_num ());
  }
  CHECK (left == 0);
}

void
torture_teams (int threads, uint64_t seed)
{
  omp_set_max_active_levels (3);
  for (int region = 0; region < NESTED_REGIONS; region++)
    {
      nest (threads < 6 ? threads : 6, (int) draw (&seed, 3),
	    draw (&seed, 1 << 30));
      if (draw (&seed, NESTED_REGIONS) == 0)
	CHECK (omp_pause_resource_all (omp_pause_soft) == 0);
    }
}
