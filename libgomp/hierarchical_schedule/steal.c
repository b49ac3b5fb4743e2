/* Taking work from another thread.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thief takes half of a range; failing that, the rest of a stuck batch; failing that,
   the final chunk.  It tells the program before anybody can run what it took.  */

#include "hierarchical_schedule/steal.h"
#include "hierarchical_schedule/claim.h"
#include "hierarchical_schedule/marks.h"
#include "hierarchical_schedule/report.h"

enum
{
  /* A steal moves four or five lines and then the data, and gains half of what is left.
     Found with the two short shapes of "make bench".  */
  TRANSFERS_PER_STEAL = 6,
  STEAL_NS = 400,
  /* A lock that took longer was fought over.  */
  LONGEST_TRANSFER_NS = 300
};

int64_t
gomp_steal_worth_ns (const struct gomp_cursor *cursor, bool far)
{
  return STEAL_NS + (int64_t) TRANSFERS_PER_STEAL * cursor->transfer_ns[far];
}

uint64_t
gomp_appeal (const struct gomp_cursor *cursor, const struct gomp_offer *offer,
	     int64_t now, bool far)
{
  int64_t ahead = offer->until - now, worth = gomp_steal_worth_ns (cursor, far);
  switch (offer->state)
    {
    case GOMP_OFFER_RANGE:
      if (ahead > worth)
	return ahead;
      /* An estimate has failed, and each iteration left may be as slow.  */
      return ahead < -worth ? gomp_saturating_product (-ahead, offer->left) : 0;
    case GOMP_OFFER_BATCH:
      return ahead < 0 ? worth : 0;
    case GOMP_OFFER_FINAL:
      /* A thread whose own is yet to come must take no other.  */
      return cursor->drained && (ahead > worth || ahead < -worth);
    default:
      return 0;
    }
}

void
gomp_advertise (const struct gomp_cursor *cursor)
{
  const struct gomp_tree *tree = gomp_cursor_tree (cursor);
  gomp_branch_unmark (tree, &tree->branches[tree->cells[cursor->thread]],
		      gomp_turn_mark (cursor->turn));
}

/* Keep idle threads in the loop while CURSOR holds work that no offer shows.  Its range
   is empty and refilling, so nobody else writes its offer.  */

static void
promise (struct gomp_cursor *cursor)
{
  gomp_offer_store (&cursor->offer,
		    (struct gomp_offer){ .mark = gomp_turn_mark (cursor->turn),
					 .state = GOMP_OFFER_SOON });
}

void
gomp_announce_plan (struct gomp_cursor *cursor)
{
  struct gomp_range *range = &cursor->range;
  struct gomp_work work = range->work;
  range->work.span.first = range->work.span.last;
  __atomic_store_n (&range->refilling, true, __ATOMIC_RELAXED);
  promise (cursor);
  gomp_spin_unlock (&range->lock);
  gomp_announce (cursor, work, true);
  gomp_range_lock (range);
  range->work = work;
}

bool
gomp_open_absent (const struct gomp_cursor *cursor, struct gomp_cursor *absent,
		  int64_t due)
{
  const struct gomp_groups *groups = &cursor->hierarchy->groups;
  struct gomp_range *range = &absent->range;

  /* Only a master can call the partitioner.  */
  if ((cursor->partitioned && groups->masters[absent->group] == absent->thread)
      || !gomp_spin_try (&range->lock))
    return false;

  /* What an earlier phase left is of a loop that was cancelled, or met by few.  */
  if (gomp_turn_before (range->turn, cursor->turn)
      && gomp_turn_follows (cursor->turn, range->turn)
      && (range->turn.phase != cursor->turn.phase
	  || (gomp_work_empty (&range->work) && !range->holds_final
	      && !__atomic_load_n (&range->refilling, __ATOMIC_ACQUIRE))))
    {
      gomp_open_range (cursor, absent->thread, (struct gomp_span){ 0, 0 });
      gomp_publish (absent, due - gomp_steal_worth_ns (cursor, true));
    }
  bool open = !gomp_turn_before (range->turn, cursor->turn);
  gomp_spin_unlock (&range->lock);
  return open;
}

/* Take half of WORK in CURSOR's loop, or its one chunk: the NEAR half, or the far.  */

static struct gomp_work
halve (const struct gomp_cursor *cursor, struct gomp_work *work, bool near)
{
  struct gomp_work loot = *work;
  uint64_t chunk = cursor->cut.chunk;
  uint64_t middle
    = work->planned
	? gomp_plan_middle (cursor->terms.plan, work->span)
	: work->span.first
	    + gomp_chunks_in (gomp_span_size (work->span), chunk) / 2 * chunk;
  if (near && middle > work->span.first)
    loot.span.last = work->span.first = middle;
  else
    loot.span.first = work->span.last = middle;
  return loot;
}

/* What a thief has taken.  */

struct haul
{
  struct gomp_work work;
  bool is_final, unannounced;
  /* It is too little to deserve help from another cell.  */
  bool is_small;
  /* When it would have been finished, had its victim gone on with it alone.  */
  int64_t until;
};

/* Take into *HAUL what CURSOR should of VICTIM's locked range, which has OFFER at the time
   NOW.  */

static void
take (struct gomp_cursor *cursor, struct gomp_cursor *victim,
      const struct gomp_offer *offer, int64_t now, struct haul *haul)
{
  struct gomp_range *range = &victim->range;
  haul->until
    = offer->until > now ? now + (offer->until - now) / 2 : offer->until;
  haul->unannounced = range->unannounced;
  cursor->run.robbed_absent |= range->stuck_at == 0;

  if (offer->state == GOMP_OFFER_RANGE)
    /* A thread that is stuck in one chunk may have its largest jobs first.  */
    haul->work = halve (cursor, &range->work,
			range->stuck_at != 0 && now > range->stuck_at
			  && !range->rescuable);
  else if (offer->state == GOMP_OFFER_BATCH)
    {
      haul->work = (struct gomp_work){ gomp_batch_rescue (&victim->batch),
				       false, victim->batch.owner };
      range->rescuable = false;
    }
  else
    {
      haul->work = range->final;
      haul->is_final = true;
      range->holds_final = false;
    }

  haul->is_small
    = offer->until > now
	? haul->until - now < 2 * gomp_steal_worth_ns (cursor, true)
	: gomp_span_size (haul->work.span) < GOMP_TREE_FAN_IN;
  if (!haul->is_final && !gomp_work_empty (&haul->work)
      && (offer->state == GOMP_OFFER_BATCH || cursor->on_steal))
    {
      promise (cursor);
      gomp_advertise (cursor);
    }
  gomp_publish (victim, haul->until);
}

/* Fill CURSOR's batch and range with HAUL, which was VICTIM's.  Return whether it has a
   batch, as it has unless the plan's positions hold no iteration.  */

static bool
install (struct gomp_cursor *cursor, const struct gomp_cursor *victim,
	 const struct haul *haul)
{
  bool as_planned = haul->unannounced && haul->work.planned;
  if (gomp_has_audience (cursor)
      && (victim->group != cursor->group || as_planned))
    gomp_announce (cursor, haul->work, victim->group == cursor->group);

  cursor->on_stolen = true;
  gomp_grain_restart (&cursor->grain);
  if (haul->is_final)
    {
      gomp_batch_final (cursor, haul->work);
      __atomic_store_n (&cursor->range.refilling, false, __ATOMIC_RELEASE);
      if (gomp_observing ())
	gomp_listener->chunk (haul->work.span,
			      haul->work.owner == cursor->group);
      return true;
    }

  gomp_range_lock (&cursor->range);
  cursor->range.work = haul->work;
  bool found = gomp_claim (cursor, gomp_rough_clock (), haul->until);
  if (__atomic_load_n (&cursor->offer.state, __ATOMIC_RELAXED)
	!= GOMP_OFFER_NOTHING
      && !(cursor->grain.hurried && haul->is_small))
    gomp_advertise (cursor);
  return found;
}

bool
gomp_steal (struct gomp_cursor *cursor, struct gomp_cursor *victim,
	    enum gomp_offer_state state, bool far)
{
  struct gomp_range *range = &victim->range;
  int64_t before = gomp_rough_clock ();
  if (!gomp_spin_try (&range->lock))
    return false;
  int64_t now = gomp_rough_clock ();
  cursor->transfer_ns[far] = (3 * cursor->transfer_ns[far]
			      + gomp_min (now - before, LONGEST_TRANSFER_NS))
			     / 4;

  /* Another thief may have been here since the caller saw the offer.  */
  struct haul haul = { 0 };
  struct gomp_offer offer
    = gomp_offer_load (&victim->offer, gomp_turn_mark (cursor->turn));
  if (gomp_turn_equal (range->turn, cursor->turn)
      && range->digest == cursor->digest && offer.state == state
      && state == gomp_range_state (range)
      && gomp_appeal (cursor, &offer, now, far))
    take (cursor, victim, &offer, now, &haul);
  gomp_spin_unlock (&range->lock);
  return !gomp_work_empty (&haul.work) && install (cursor, victim, &haul);
}
