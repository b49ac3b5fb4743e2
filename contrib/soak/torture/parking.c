/* Tasks that wait for each other, with locks held, all get on.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "torture.h"

enum
{
  ROUNDS = 3,
  MOST_STAGES = 24,
  ITEMS = 6
};

#define LOAD(variable) __atomic_load_n (&(variable), __ATOMIC_ACQUIRE)

static omp_lock_t lock;
static int done[MOST_STAGES], inside, helpers;

static void
yield (void)
{
#pragma omp taskyield
}

static void
hold_lock (uint64_t *state)
{
  omp_set_lock (&lock);
  CHECK (ADD (inside, 1) == 1);
  for (unsigned left = draw (state, 4); left > 0; left--)
    yield ();
  ADD (inside, -1);
  omp_unset_lock (&lock);
}

/* Wait for tied children, of which the thread may have only one in progress.  */

static void
call_helpers (uint64_t seed)
{
  static __thread int in_progress;
  for (int i = 0; i < 2; i++)
    {
      ADD (helpers, 1);
#pragma omp task
      {
	CHECK (ADD (in_progress, 1) == 1);
	dawdle (seed + i);
	yield ();
	ADD (in_progress, -1);
	ADD (helpers, -1);
      }
    }
#pragma omp taskwait
}

/* Be stage NUMBER of a pipeline of STAGES, with room for two items between each.  */

static void
stage (int number, int stages, uint64_t state)
{
  for (int item = 0; item < ITEMS; item++)
    {
      while ((number > 0 && LOAD (done[number - 1]) <= item)
	     || (number + 1 < stages && LOAD (done[number + 1]) < item - 1))
	yield ();
      unsigned kind = draw (&state, 6);
      if (kind == 0)
	hold_lock (&state);
      else if (kind == 1)
	call_helpers (state);
      else
	dawdle (state);
      __atomic_store_n (&done[number], item + 1, __ATOMIC_RELEASE);
    }
}

void
torture_parking (int threads, uint64_t seed)
{
  omp_init_lock (&lock);
#pragma omp parallel num_threads(threads)
  for (int round = 0; round < ROUNDS; round++)
    {
      uint64_t state = seed * ROUNDS + round;
      int stages = 2 + (int) draw (&state, MOST_STAGES - 1);
#pragma omp single
      {
	for (int i = 0; i < stages; i++)
	  done[i] = 0;
	for (int i = 0; i < stages; i++)
#pragma omp task untied
	  stage (i, stages, state + i);
	if (draw (&state, 2))
	  {
#pragma omp taskwait
	  }
      }
      CHECK (done[stages - 1] == ITEMS && ADD (helpers, 0) == 0);
#pragma omp barrier
    }
}
