/* The iterations that a thread has claimed and not yet begun.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An atomic operation costs more than a cheap iteration, yet a large chunk can
   trap heavy ones, because a chunk cannot be taken back.  So in a long loop a thread
   claims a few microseconds of work at once, a batch, and hands it to the loop in small
   pieces with plain loads and stores.  If a piece turns out heavy, an idle
   thread rescues all the rest, so that one stuck iteration costs one heavy fence.

     owner, for each piece		  rescuer, with the owner's range locked
       NEXT = the end of the piece	    GUARD = raised
       light fence			    heavy fence
       if GUARD is raised		    END = NEXT
	 lock the range
	 cut the piece short at END

   Either the rescuer sees the new NEXT and leaves the piece alone, or the owner
   sees the guard and learns what is still its own.  All else is done under the lock.  */

#ifndef GOMP_HIER_BATCH_H
#define GOMP_HIER_BATCH_H 1

#include "support/space.h"
#include "sync/asymmetric_fence.h"

enum gomp_guard
{
  GOMP_GUARD_CLEAR,
  /* Clear, but the kernel has no heavy fence, so the owner needs a real one. */
  GOMP_GUARD_UNFENCED,
  GOMP_GUARD_RAISED
};

struct gomp_batch
{
  /* Written by the owner.  */
  uint64_t next;
  /* The group from whose share the batch comes.  */
  unsigned owner;

  /* Written by a rescuer too, which is too rare to deserve another line.  */
  unsigned char guard, resting_guard;
  uint64_t end;
};

/* Make BATCH empty.  */

static inline void
gomp_batch_init (struct gomp_batch *batch)
{
  unsigned char guard
    = gomp_asymmetric_fence_works () ? GOMP_GUARD_CLEAR : GOMP_GUARD_UNFENCED;
  *batch = (struct gomp_batch){ .guard = guard, .resting_guard = guard };
}

static inline uint64_t
gomp_batch_next (const struct gomp_batch *batch)
{
  return __atomic_load_n (&batch->next, __ATOMIC_RELAXED);
}

/* Take BATCH's iterations up to LAST, and return whether no rescuer can have missed
   that.  If not, the owner must ask gomp_batch_disturbed.  */

static inline bool
gomp_batch_advance (struct gomp_batch *batch, uint64_t last)
{
  __atomic_store_n (&batch->next, last, __ATOMIC_RELAXED);
  gomp_light_fence ();
  return __atomic_load_n (&batch->guard, __ATOMIC_RELAXED) == GOMP_GUARD_CLEAR;
}

/* Return whether a rescuer has come to BATCH.  */

static inline bool
gomp_batch_disturbed (const struct gomp_batch *batch)
{
  /* Stands in for the light fence where there is no heavy one.  */
  gomp_full_fence ();
  return __atomic_load_n (&batch->guard, __ATOMIC_RELAXED) == GOMP_GUARD_RAISED;
}

/* The rest need the lock.  Make BATCH hold SPAN.  */

static inline void
gomp_batch_fill (struct gomp_batch *batch, struct gomp_span span)
{
  __atomic_store_n (&batch->next, span.first, __ATOMIC_RELAXED);
  __atomic_store_n (&batch->guard, batch->resting_guard, __ATOMIC_RELAXED);
  batch->end = span.last;
}

/* Take from BATCH what its owner has not begun, which may be nothing.  */

static inline struct gomp_span
gomp_batch_rescue (struct gomp_batch *batch)
{
  struct gomp_span taken = { batch->end, batch->end };
  if (gomp_batch_next (batch) < batch->end)
    {
      __atomic_store_n (&batch->guard, GOMP_GUARD_RAISED, __ATOMIC_RELAXED);
      if (gomp_heavy_fence ())
	batch->end = taken.first
	  = gomp_min (gomp_batch_next (batch), taken.last);
    }
  return taken;
}

#endif /* GOMP_HIER_BATCH_H */
