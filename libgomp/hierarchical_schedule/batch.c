/* Rescuing iterations from a thread that is stuck.  See batch.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/batch.h"
#include "sync/wait.h"

/* Return the value of a guard that no rescuer has touched.  */

static unsigned char
resting_guard (void)
{
  return gomp_asymmetric_fence_works () ? GOMP_GUARD_CLEAR
					: GOMP_GUARD_UNFENCED;
}

void
gomp_batch_init (struct gomp_batch *batch)
{
  *batch = (struct gomp_batch){ .guard = resting_guard () };
}

bool
gomp_batch_settle (struct gomp_batch *batch)
{
  /* Stands in for the light fence where there is no heavy one.  */
  gomp_full_fence ();

  for (struct gomp_wait wait = { 0 };;)
    {
      unsigned char guard = __atomic_load_n (&batch->guard, __ATOMIC_RELAXED);
      if (guard == GOMP_GUARD_FROZEN)
	gomp_wait_poll (&wait);
      else if (guard != GOMP_GUARD_CHANGED)
	return false;
      /* Acquires END from the last rescuer, and releases NEXT to the next.  */
      else if (__atomic_compare_exchange_n (&batch->guard, &guard,
					    resting_guard (), false,
					    __ATOMIC_ACQ_REL, __ATOMIC_RELAXED))
	return true;
    }
}

/* The part of gomp_batch_rescue during which BATCH is frozen.  */

static enum gomp_rescue
take_far_half (struct gomp_batch *batch, uint64_t loop, uint64_t chunk,
	       struct gomp_span *taken, unsigned *owner)
{
  if (!gomp_heavy_fence ())
    return GOMP_RESCUE_IMPOSSIBLE;

  uint64_t end = gomp_batch_end (batch), next = gomp_batch_next (batch);
  if (next >= end || __atomic_load_n (&batch->loop, __ATOMIC_RELAXED) != loop)
    return GOMP_RESCUE_MISSED;

  uint64_t chunks = (end - next - 1) / chunk + 1;
  *taken = (struct gomp_span){ next + chunks / 2 * chunk, end };
  *owner = __atomic_load_n (&batch->owner, __ATOMIC_RELAXED);
  __atomic_store_n (&batch->end, taken->first, __ATOMIC_RELAXED);
  return GOMP_RESCUE_TAKEN;
}

enum gomp_rescue
gomp_batch_rescue (struct gomp_batch *batch, uint64_t loop, uint64_t chunk,
		   struct gomp_span *taken, unsigned *owner)
{
  /* The guard is also the lock among rescuers.  */
  unsigned char guard = __atomic_load_n (&batch->guard, __ATOMIC_RELAXED);
  if (guard == GOMP_GUARD_FROZEN
      || !__atomic_compare_exchange_n (&batch->guard, &guard, GOMP_GUARD_FROZEN,
				       false, __ATOMIC_ACQUIRE,
				       __ATOMIC_RELAXED))
    return GOMP_RESCUE_MISSED;

  enum gomp_rescue result = take_far_half (batch, loop, chunk, taken, owner);
  __atomic_store_n (&batch->guard, GOMP_GUARD_CHANGED, __ATOMIC_RELEASE);
  return result;
}
