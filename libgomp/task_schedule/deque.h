/* A thread's own queue of tasks, which needs no lock.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The owner pushes and pops at the bottom, and thieves take from the top, as in
   Chase and Lev's deque.  Here a thief may take up to half in one step.

     thief				owner, to pop
       load the anchor			  lower the bottom
       load the bottom			  load the anchor
       copy up to half of the slots	  if a thief could have counted on this
       swap in a higher top		    slot, change the anchor's tag

   All four of the first steps are sequentially consistent.  So a thief that has
   not seen the lower bottom holds the anchor that the owner sees, or an older
   one and fails.  It takes at most half of what the deque has held since the
   tag last changed.  A slot above that is safely the owner's.  For any other the
   owner changes the tag, which fails every steal under way.  Recursive programs
   seldom pop that low, so thieves are seldom turned back.

   Indices never wrap.  The anchor has only the top's low half, as the rest
   follows from the bottom.  contrib/models/deque.pml checks all this.  */

#ifndef GOMP_TASK_SCHEDULE_DEQUE_H
#define GOMP_TASK_SCHEDULE_DEQUE_H 1

#include "libgomp.h"

#define GOMP_DEQUE_TAG_STEP (UINT64_C (1) << 32)

/* Return how far BOTTOM is above the top in ANCHOR.  */

static inline int32_t
gomp_deque_distance (int64_t bottom, uint64_t anchor)
{
  return (int32_t) ((uint32_t) bottom - (uint32_t) anchor);
}

/* Return how many of SIZE tasks a thief may take.  */

static inline int32_t
gomp_deque_half (int32_t size)
{
  return (size + 1) / 2;
}

static inline int64_t
gomp_deque_bottom (const struct gomp_deque *deque)
{
  return __atomic_load_n (&deque->bottom, __ATOMIC_RELAXED);
}

/* Return how many of DEQUE's tasks lie below INDEX.  The acquire pairs with a
   thief's swap, after which the owner may reuse its slots.  */

static inline int32_t
gomp_deque_count_below (const struct gomp_deque *deque, int64_t index)
{
  return gomp_deque_distance (
    index, __atomic_load_n (&deque->anchor, __ATOMIC_ACQUIRE));
}

/* Return how many tasks DEQUE has.  For any thread but the owner it is a hint. */

static inline int32_t
gomp_deque_size (const struct gomp_deque *deque)
{
  return gomp_deque_count_below (deque, gomp_deque_bottom (deque));
}

/* Return whether the caller's DEQUE has COUNT tasks.  It reads the thieves' line
   only if it had when it last did.  */

static inline bool
gomp_deque_has (struct gomp_deque *deque, int64_t count)
{
  int64_t bottom = gomp_deque_bottom (deque);
  if (bottom - deque->top_seen < count)
    return false;
  int32_t size = gomp_deque_count_below (deque, bottom);
  if (deque->top_seen != bottom - size)
    deque->top_seen = bottom - size;
  return size >= count;
}

/* Add TASK, whose siblings have KIN too, to the caller's DEQUE, which has room.  */

static inline void
gomp_deque_push (struct gomp_deque *deque, struct gomp_task *task, uint64_t kin)
{
  int64_t bottom = gomp_deque_bottom (deque);
  struct gomp_slot *slot = &deque->slots[bottom & deque->mask];
  __atomic_store_n (&slot->task, task, __ATOMIC_RELAXED);
  __atomic_store_n (&slot->kin, kin, __ATOMIC_RELAXED);
  __atomic_store_n (&deque->repeats, kin == deque->last_kin, __ATOMIC_RELAXED);
  deque->last_kin = kin;
  if (deque->high <= bottom)
    deque->high = bottom + 1;
  /* Releases the task to the thief that loads this bottom or a later one.  */
  __atomic_store_n (&deque->bottom, bottom + 1, __ATOMIC_RELEASE);
}

/* Take the newest task of the caller's DEQUE, if it is at MARK or above.  */

static inline struct gomp_task *
gomp_deque_pop (struct gomp_deque *deque, int64_t mark)
{
  int64_t index = gomp_deque_bottom (deque) - 1;
  if (index < mark || gomp_deque_count_below (deque, index) < 0)
    return NULL;

  gomp_store_fenced (&deque->bottom, index);
  uint64_t anchor = __atomic_load_n (&deque->anchor, __ATOMIC_SEQ_CST);
  int32_t below = gomp_deque_distance (index, anchor);
  if (gomp_unlikely (
	below < gomp_deque_half (gomp_deque_distance (deque->high, anchor))))
    {
      anchor = __atomic_add_fetch (&deque->anchor, GOMP_DEQUE_TAG_STEP,
				   __ATOMIC_SEQ_CST);
      deque->high = index;
      if (gomp_deque_distance (index, anchor) < 0)
	{
	  /* A thief was first, and the deque is empty.  */
	  deque->high = index + 1;
	  __atomic_store_n (&deque->bottom, index + 1, __ATOMIC_RELEASE);
	  return NULL;
	}
    }
  return __atomic_load_n (&deque->slots[index & deque->mask].task,
			  __ATOMIC_RELAXED);
}

/* A thief's first step: store DEQUE's anchor in *ANCHOR, and return how many
   tasks it has.  */

static inline int32_t
gomp_deque_survey (const struct gomp_deque *deque, uint64_t *anchor)
{
  *anchor = __atomic_load_n (&deque->anchor, __ATOMIC_SEQ_CST);
  return gomp_deque_distance (
    __atomic_load_n (&deque->bottom, __ATOMIC_SEQ_CST), *anchor);
}

/* Return the kin of DEQUE's task at INDEX.  An anchor stands for its oldest.  */

static inline uint64_t
gomp_deque_kin (const struct gomp_deque *deque, uint64_t index)
{
  return __atomic_load_n (&deque->slots[index & deque->mask].kin,
			  __ATOMIC_RELAXED);
}

/* The rest of a steal from DEQUE, which had SIZE tasks under ANCHOR.  Take the
   oldest, with half of the siblings that follow it, into TAKEN, which has room
   for LIMIT.  Return how many, or zero if another thread was first.  */

static inline int
gomp_deque_steal (struct gomp_deque *deque, uint64_t anchor, int32_t size,
		  struct gomp_task **taken, int limit)
{
  /* Tasks of different kin are the levels of a recursion, of which the oldest is already half.  */
  const struct gomp_slot *slots = deque->slots;
  uint64_t kin = gomp_deque_kin (deque, anchor);
  int run = 1;
  while (run < size && run < 2 * limit
	 && __atomic_load_n (&slots[(anchor + run) & deque->mask].kin,
			     __ATOMIC_RELAXED)
	      == kin)
    run++;

  int count = gomp_deque_half (run);
  for (int i = 0; i < count; i++)
    taken[i] = __atomic_load_n (&slots[(anchor + i) & deque->mask].task,
				__ATOMIC_RELAXED);
  uint64_t raised
    = (anchor & -GOMP_DEQUE_TAG_STEP) | (uint32_t) (anchor + count);
  /* A swap that fails takes the line from the others all the same.  */
  return __atomic_load_n (&deque->anchor, __ATOMIC_RELAXED) == anchor
	     && __atomic_compare_exchange_n (&deque->anchor, &anchor, raised,
					     false, __ATOMIC_SEQ_CST,
					     __ATOMIC_RELAXED)
	   ? count
	   : 0;
}

#endif /* GOMP_TASK_SCHEDULE_DEQUE_H */
