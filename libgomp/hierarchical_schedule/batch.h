/* The iterations that a thread has claimed and not yet begun.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An atomic operation costs more than a cheap iteration, yet a large chunk can
   trap heavy ones, because a chunk cannot be taken back.  So a thread claims a
   few microseconds of work at once, a batch, and hands it to the loop in small
   pieces with plain loads and stores.  If a piece turns out heavy, an idle
   thread rescues the far half of the rest.

     owner, for each piece		  rescuer
       NEXT = the end of the piece	    GUARD = frozen
       light fence			    heavy fence
       if GUARD is not clear		    read NEXT, and lower END, not
	 wait while it is frozen	      below NEXT
	 cut the piece short at END	    GUARD = changed

   Either the rescuer sees the new NEXT and leaves the piece alone, or the owner
   sees the guard and learns what is still its own.  The owner retires a batch
   in the same way, with END = 0, before it describes the next one.  */

#ifndef GOMP_HIER_BATCH_H
#define GOMP_HIER_BATCH_H 1

#include "support/space.h"
#include "sync/asymmetric_fence.h"

enum gomp_guard
{
  GOMP_GUARD_CLEAR,
  /* Clear, but the kernel has no heavy fence, so the owner needs a real one. */
  GOMP_GUARD_UNFENCED,
  GOMP_GUARD_FROZEN,
  GOMP_GUARD_CHANGED
};

struct gomp_batch
{
  /* Written by the owner.  */
  uint64_t next;
  /* Which of the team's loops the owner is in, counted without wrapping.  */
  uint64_t loop;
  /* The group from whose share the batch comes.  */
  unsigned owner;
  /* Work is on its way here, so that an empty batch proves nothing.  */
  bool claiming;

  /* Written by a rescuer too, which is too rare to deserve another line.  */
  unsigned char guard;
  uint64_t end;
};

#pragma GCC visibility push(hidden)

/* Make BATCH empty.  */
extern void gomp_batch_init (struct gomp_batch *batch);

/* Having found BATCH's guard not clear, wait for any rescuer to finish.  Return
   whether END may have changed.  */
extern bool gomp_batch_settle (struct gomp_batch *batch);

/* Take the far half of what BATCH has left of LOOP, cutting at a multiple of
   CHUNK.  Store it in *TAKEN and its owner in *OWNER.  */

enum gomp_rescue
{
  GOMP_RESCUE_TAKEN,
  GOMP_RESCUE_MISSED,
  GOMP_RESCUE_IMPOSSIBLE
};

extern enum gomp_rescue gomp_batch_rescue (struct gomp_batch *batch,
					   uint64_t loop, uint64_t chunk,
					   struct gomp_span *taken,
					   unsigned *owner);

#pragma GCC visibility pop

static inline uint64_t
gomp_batch_next (const struct gomp_batch *batch)
{
  return __atomic_load_n (&batch->next, __ATOMIC_RELAXED);
}

/* Pairs with the release in gomp_batch_publish.  */

static inline uint64_t
gomp_batch_end (const struct gomp_batch *batch)
{
  return __atomic_load_n (&batch->end, __ATOMIC_ACQUIRE);
}

/* Return how many iterations BATCH has left.  For any thread but the owner or
   a rescuer this is only a hint.  */

static inline uint64_t
gomp_batch_left (const struct gomp_batch *batch)
{
  uint64_t end = gomp_batch_end (batch), next = gomp_batch_next (batch);
  return next < end ? end - next : 0;
}

/* Follow a store by the owner of BATCH: return whether no rescuer can have
   missed it.  If not, the owner must call gomp_batch_settle.  */

static inline bool
gomp_batch_unguarded (const struct gomp_batch *batch)
{
  gomp_light_fence ();
  return __atomic_load_n (&batch->guard, __ATOMIC_RELAXED) == GOMP_GUARD_CLEAR;
}

/* Take BATCH's iterations up to LAST.  The result is that of
   gomp_batch_unguarded.  */

static inline bool
gomp_batch_advance (struct gomp_batch *batch, uint64_t last)
{
  __atomic_store_n (&batch->next, last, __ATOMIC_RELAXED);
  return gomp_batch_unguarded (batch);
}

/* Empty BATCH, dropping whatever it has left.  */

static inline void
gomp_batch_retire (struct gomp_batch *batch)
{
  do
    __atomic_store_n (&batch->end, 0, __ATOMIC_RELAXED);
  while (!gomp_batch_unguarded (batch) && gomp_batch_settle (batch));
}

/* Say whether work is on its way to BATCH.  The release lets an idle thread
   that sees the notice gone see the batch too.  */

static inline void
gomp_batch_set_claiming (struct gomp_batch *batch, bool claiming)
{
  __atomic_store_n (&batch->claiming, claiming, __ATOMIC_RELEASE);
}

/* Make the retired BATCH hold SPAN, from the share of OWNER.  */

static inline void
gomp_batch_publish (struct gomp_batch *batch, struct gomp_span span,
		    unsigned owner)
{
  __atomic_store_n (&batch->next, span.first, __ATOMIC_RELAXED);
  __atomic_store_n (&batch->owner, owner, __ATOMIC_RELAXED);
  __atomic_store_n (&batch->end, span.last, __ATOMIC_RELEASE);
  gomp_batch_set_claiming (batch, false);
}

#endif /* GOMP_HIER_BATCH_H */
