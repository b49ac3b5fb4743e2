/* What a thread has left to claim, and what it tells others of that.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each thread has a range, on a line of its own and under a lock of its own.  While
   nobody steals, the line stays in its cache and the lock costs a few nanoseconds.  The
   lock is never held over the program's code, and thieves only try it.

		(by anyone)	      claim, steal
     empty, ---------------> work -------------------> empty, loop N
     loop N-1	  open	      ^				  |  ^
			      |	      stolen		  v  | nothing to steal
			      +---------------------- refilling

   A range goes through the loops of a phase in turn, and leaves one only when it is
   empty.  So a thread that lags finds nothing of its old loops, and one that runs ahead
   cannot lose anything of the present one.  A thread leaves a loop only when its own
   range is empty, and thus every iteration runs whether or not anyone steals.

   Idle threads do not look at ranges, which would stall their owners at each claim.
   They read offers, which change a few times in a loop.  An offer is only a hint.  */

#ifndef GOMP_HIER_RANGE_H
#define GOMP_HIER_RANGE_H 1

#include "team/turn.h"
#include "support/space.h"
#include "sync/spin_lock.h"

/* Some of a loop's iterations.  */

struct gomp_work
{
  /* Positions in the loop's plan if PLANNED, or else iterations.  */
  struct gomp_span span;
  bool planned;
  /* Unless PLANNED, the group whose share they are in.  */
  unsigned owner;
};

/* All that a steal touches is in the first 64 bytes.  */

struct gomp_range
{
  struct gomp_spin_lock lock;
  /* Its thread is looking for work to put here.  It clears this without the lock.  */
  bool refilling;
  /* Its thread's batch has several pieces, of which some may be left.  */
  bool rescuable;
  /* WORK is as the plan has it, and the program has not been told so.  */
  bool unannounced;
  bool holds_final;
  struct gomp_turn turn;
  /* A digest of how that loop is divided.  In a program that breaks the rules, threads
     may be in different loops at one turn.  */
  uint64_t digest;
  struct gomp_work work;
  /* When its thread will be late with its batch, or zero before its first.  */
  int64_t stuck_at;

  /* The loop's final chunk, if that is held here.  */
  struct gomp_work final;
  /* The last loop that its thread has come to.  */
  struct gomp_turn entered;
};

enum gomp_offer_state
{
  GOMP_OFFER_NOTHING,
  /* Only the final chunk, which its thread is too busy to take.  */
  GOMP_OFFER_FINAL,
  /* What may be left of a batch.  */
  GOMP_OFFER_BATCH,
  GOMP_OFFER_RANGE,
  /* Nothing yet, but work is on its way.  */
  GOMP_OFFER_SOON,
  /* Never stored: the offer is of an earlier loop.  */
  GOMP_OFFER_ABSENT
};

/* Written under the range's lock.  */

struct gomp_offer
{
  uint64_t mark;
  /* When its thread should claim its last chunk, or a batch will deserve a rescue.  */
  int64_t until;
  /* About how many iterations the range has.  */
  uint64_t left;
  unsigned state;
  /* The group whose data the work is likely to use.  */
  unsigned owner;
};

/* Lock RANGE.  Thieves only try, so it does not back off for them.  */

static inline void
gomp_range_lock (struct gomp_range *range)
{
  if (gomp_unlikely (!gomp_spin_grab (&range->lock)))
    for (struct gomp_wait wait = { 0 }; !gomp_spin_try (&range->lock);)
      gomp_wait_poll (&wait);
}

static inline bool
gomp_work_empty (const struct gomp_work *work)
{
  return work->span.first == work->span.last;
}

/* Return what RANGE has to offer.  */

static inline enum gomp_offer_state
gomp_range_state (const struct gomp_range *range)
{
  if (!gomp_work_empty (&range->work))
    return GOMP_OFFER_RANGE;
  if (range->rescuable)
    return GOMP_OFFER_BATCH;
  return range->holds_final
	     && !__atomic_load_n (&range->refilling, __ATOMIC_RELAXED)
	   ? GOMP_OFFER_FINAL
	   : GOMP_OFFER_NOTHING;
}

/* Make *PLACE hold OFFER.  The release lets whoever sees the mark see the rest, or
   something newer.  */

static inline void
gomp_offer_store (struct gomp_offer *place, struct gomp_offer offer)
{
  __atomic_store_n (&place->until, offer.until, __ATOMIC_RELAXED);
  __atomic_store_n (&place->left, offer.left, __ATOMIC_RELAXED);
  __atomic_store_n (&place->state, offer.state, __ATOMIC_RELAXED);
  __atomic_store_n (&place->owner, offer.owner, __ATOMIC_RELAXED);
  __atomic_store_n (&place->mark, offer.mark, __ATOMIC_RELEASE);
}

/* Return what *PLACE offers to a thread in the loop with MARK.  */

static inline struct gomp_offer
gomp_offer_load (const struct gomp_offer *place, uint64_t mark)
{
  struct gomp_offer offer;
  offer.mark = __atomic_load_n (&place->mark, __ATOMIC_ACQUIRE);
  offer.until = __atomic_load_n (&place->until, __ATOMIC_RELAXED);
  offer.left = __atomic_load_n (&place->left, __ATOMIC_RELAXED);
  offer.state = __atomic_load_n (&place->state, __ATOMIC_RELAXED);
  offer.owner = __atomic_load_n (&place->owner, __ATOMIC_RELAXED);
  if (offer.mark != mark)
    offer.state = gomp_mark_reached (offer.mark, mark) ? GOMP_OFFER_NOTHING
						       : GOMP_OFFER_ABSENT;
  return offer;
}

#endif /* GOMP_HIER_RANGE_H */
