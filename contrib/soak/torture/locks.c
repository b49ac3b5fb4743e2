/* Every lock excludes, and loses no wake-up.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "torture.h"

enum
{
  ENTRIES = 400
};

static volatile struct
{
  int holder, entries;
} guarded[3];

static void
hold (int which, uint64_t key)
{
  int entries = guarded[which].entries;
  CHECK (guarded[which].holder == 0);
  guarded[which].holder = 1;
  dawdle (key);
  guarded[which].holder = 0;
  guarded[which].entries = entries + 1;
}

void
torture_locks (int threads, uint64_t seed)
{
  omp_lock_t simple;
  omp_nest_lock_t nested;
  omp_init_lock (&simple);
  omp_init_nest_lock (&nested);

#pragma omp parallel for num_threads(threads) schedule(static)
  for (int i = 0; i < ENTRIES; i++)
    {
      uint64_t state = seed * ENTRIES + i;
      unsigned kind = draw (&state, 4);
      if (kind < 2)
	{
	  if (kind == 0 || !omp_test_lock (&simple))
	    omp_set_lock (&simple);
	  hold (0, state);
	  omp_unset_lock (&simple);
	}
      else if (kind == 2)
	{
	  omp_set_nest_lock (&nested);
	  CHECK (omp_test_nest_lock (&nested) == 2);
	  hold (1, state);
	  omp_unset_nest_lock (&nested);
	  omp_unset_nest_lock (&nested);
	}
      else
	{
#pragma omp critical
	  hold (2, state);
	}
      dawdle (state + 1);
    }

  CHECK (guarded[0].entries + guarded[1].entries + guarded[2].entries
	 == ENTRIES);
  omp_destroy_lock (&simple);
  omp_destroy_nest_lock (&nested);
}
