/* Finding a thread its next batch.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread tries, in this order: its group's range; half of another group's;
   half of the batch of a thread that is stuck; and the loop's final chunk.

   It waits only for balance, while work that it might get is in transit or may
   yet prove heavy.  Each iteration has a thread that will run it if nobody else
   does, so giving up is always safe.  */

#include "hierarchical_schedule/steal.h"
#include "hierarchical_schedule/victim.h"
#include "hierarchical_schedule/view.h"
#include "sync/wait.h"
#include <limits.h>

enum
{
  /* A steal moves four or five cache lines and then the data, so a victim that
     will be done sooner than this is left alone.  Found with the two short
     shapes of "make bench".  */
  WORTH_STEALING_NS = 3000,
  /* The victim's iterations may be heavier than ours.  When it has taken this
     long, stop believing that it is nearly done.  */
  PATIENCE_NS = 3000,
  /* Each look takes a cache line from its writer, so leave the writer about the
     time of one transfer.  */
  LOOK_NS = 200,
  /* A batch that has outlasted this many of its kind has met something heavy.
     A rescue interrupts every thread, so it must stay rare.  */
  STUCK_BATCHES = 3,
  /* A program may hold a thread back until others have left a nowait loop, so
     no wait is for ever.  This is far beyond any scheduling delay.  */
  GIVE_UP_NS = 1000000000,
  /* It will probably do so in the next loop too.  */
  GIVE_UP_AGAIN_NS = 1000000
};

#define NOBODY UINT_MAX

enum own_range
{
  OWN_CLAIMED,
  OWN_DRY,
  /* Another thread of the group must act first.  */
  OWN_BUSY,
  OWN_PAST
};

/* What an idle thread saw of the others.  */

struct survey
{
  /* The most iterations in any other group's range.  */
  uint64_t most_left;
  /* The thread with the most left in its batch.  */
  struct gomp_cursor *fullest;
  /* Another group whose final chunk we may take.  */
  unsigned final_holder;
  /* Whether work is in transit.  */
  bool pending;
};

/* Claim a batch for CURSOR from its group's range, as seen in *OWN.  */

static enum own_range
claim_own (struct gomp_cursor *cursor, struct gomp_view *own)
{
  for (;;)
    {
      enum gomp_view_state state = gomp_view_group (cursor, cursor->group, own);
      if (state == GOMP_VIEW_PAST)
	return OWN_PAST;
      if (state != GOMP_VIEW_CURRENT || own->range.refilling)
	return OWN_BUSY;

      unsigned low = own->range.low, units = gomp_range_units (own->range);
      if (units == 0)
	{
	  if (!gomp_view_unopened (own) || gomp_view_commit (own))
	    return OWN_DRY;
	  continue;
	}

      uint64_t unit = own->share.unit;
      uint64_t size
	= gomp_grain_batch (&cursor->grain, low * unit, gomp_view_left (own),
			    gomp_cursor_members (cursor));
      own->range.low += gomp_min (
	unit == 1 ? gomp_max (size, 1) : (size - 1) / unit + 1, units);
      gomp_batch_set_claiming (&cursor->batch, true);
      if (gomp_view_commit (own))
	{
	  cursor->ends_range = gomp_range_units (own->range) == 0;
	  gomp_batch_publish (
	    &cursor->batch, gomp_share_span (&own->share, low, own->range.low),
	    own->range.owner);
	  return OWN_CLAIMED;
	}
      gomp_batch_set_claiming (&cursor->batch, false);
    }
}

/* Return the group that comes STEP after CURSOR's.  Thieves that start from
   their own place spread out over equally good victims.  */

static unsigned
group_after (const struct gomp_cursor *cursor, unsigned step)
{
  unsigned group = cursor->group + step, ngroups = cursor->hierarchy->ngroups;
  return group < ngroups ? group : group - ngroups;
}

/* Return whether CURSOR, idle for WAITED, should steal when the fullest range
   has MOST_LEFT.  */

static bool
worth_stealing (struct gomp_cursor *cursor, uint64_t most_left, int64_t waited)
{
  cursor->impatient |= waited > PATIENCE_NS;
  return cursor->impatient
	 || (float) most_left * cursor->grain.cost > WORTH_STEALING_NS;
}

/* Return whether the master of GROUP is between batches of CURSOR's loop, and so
   about to take its group's final chunk.  */

static bool
master_is_looking (const struct gomp_cursor *cursor, unsigned group)
{
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  const struct gomp_batch *batch
    = &hierarchy->cursors[hierarchy->masters[group]]->batch;
  return __atomic_load_n (&batch->loop, __ATOMIC_RELAXED) == cursor->batch.loop
	 && gomp_batch_end (batch) == 0;
}

/* Add the other groups' ranges to the SURVEY of CURSOR, idle for WAITED.  */

static void
survey_ranges (struct gomp_cursor *cursor, int64_t waited,
	       struct survey *survey)
{
  for (unsigned step = 1; step < cursor->hierarchy->ngroups; step++)
    {
      unsigned group = group_after (cursor, step);
      struct gomp_view view;
      enum gomp_view_state state = gomp_view_group (cursor, group, &view);
      if (state != GOMP_VIEW_CURRENT)
	survey->pending
	  |= state == GOMP_VIEW_UNPARTITIONED || state == GOMP_VIEW_ENDING;
      else if (view.range.refilling)
	survey->pending = true;
      else if (gomp_range_units (view.range) > 0)
	survey->most_left
	  = gomp_max (survey->most_left, gomp_view_left (&view));
      else if (!view.range.holds_final)
	{
	  /* Open an absent group's empty share, or its later ones could not be
	     stolen.  */
	  if (gomp_view_unopened (&view))
	    gomp_view_commit (&view);
	}
      else if (worth_stealing (cursor, 1, waited))
	survey->final_holder = group;
      else
	survey->pending |= !master_is_looking (cursor, group);
    }
}

/* Add the batches of the threads from which CURSOR may take to SURVEY.  Work
   moves from a range to a batch, so this comes after survey_ranges.  */

static void
survey_batches (const struct gomp_cursor *cursor, struct survey *survey)
{
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  unsigned first = cursor->may_steal ? 0 : gomp_cursor_master (cursor);
  unsigned count
    = cursor->may_steal ? hierarchy->nthreads : gomp_cursor_members (cursor);
  uint64_t most = 0;

  for (unsigned thread = first; thread < first + count; thread++)
    {
      struct gomp_batch *batch = &hierarchy->cursors[thread]->batch;
      if (__atomic_load_n (&batch->loop, __ATOMIC_RELAXED)
	  != cursor->batch.loop)
	continue;
      /* Pairs with the release in gomp_batch_set_claiming.  */
      survey->pending |= __atomic_load_n (&batch->claiming, __ATOMIC_ACQUIRE);
      uint64_t left = gomp_batch_left (batch);
      if (left > most)
	{
	  most = left;
	  survey->fullest = hierarchy->cursors[thread];
	}
    }
}

/* Return the group with the best score, when none has over MOST_LEFT.  */

static unsigned
choose_victim (const struct gomp_cursor *cursor, uint64_t most_left)
{
  const struct gomp_location *locations = cursor->hierarchy->locations;
  const struct gomp_location *thief = &locations[cursor->group];
  unsigned best = NOBODY;
  int best_score = INT_MIN;

  for (unsigned step = 1; step < cursor->hierarchy->ngroups; step++)
    {
      unsigned group = group_after (cursor, step);
      struct gomp_view view;
      if (gomp_view_group (cursor, group, &view) != GOMP_VIEW_CURRENT
	  || gomp_range_units (view.range) == 0)
	continue;
      const struct gomp_location *owner = &locations[view.range.owner];
      struct gomp_victim victim
	= { .left = gomp_view_left (&view),
	    .most_left = most_left,
	    .thief_is_owner = view.range.owner == cursor->group,
	    .shares_cache = gomp_same_domain (thief, owner, GOMP_LEVEL_CACHE),
	    .distance = gomp_node_distance (cursor->hierarchy->topology,
					    thief->in[GOMP_LEVEL_NODE],
					    owner->in[GOMP_LEVEL_NODE]) };
      int score = gomp_victim_score (&victim);
      if (score > best_score)
	{
	  best = group;
	  best_score = score;
	}
    }
  return best;
}

/* Tell the program and any observer that SPAN, from the share of OWNER, has come
   to CURSOR's group.  */

static void
announce (struct gomp_cursor *cursor, unsigned owner, struct gomp_span span)
{
  if (gomp_observing ())
    gomp_observe_loop_steal (cursor->hierarchy->masters[owner], span);
  if (cursor->on_steal && owner != cursor->group)
    cursor->on_steal ((int) owner,
		      (long) gomp_space_value (&cursor->space, span.first),
		      (long) gomp_space_value (&cursor->space, span.last));
}

/* Try to move the far half of VICTIM's range to CURSOR's group, whose dry word
   is seen in *OWN.  */

static void
steal_range (struct gomp_cursor *cursor, struct gomp_view *own, unsigned victim)
{
  struct gomp_range refilled = own->range;
  own->range.refilling = true;
  if (victim == NOBODY || !gomp_view_commit (own))
    return;

  struct gomp_view view;
  while (gomp_view_group (cursor, victim, &view) == GOMP_VIEW_CURRENT
	 && gomp_range_units (view.range) > 0)
    {
      unsigned high = view.range.high;
      view.range.high = view.range.low + gomp_range_units (view.range) / 2;
      if (gomp_view_commit (&view))
	{
	  refilled.low = view.range.high;
	  refilled.high = high;
	  refilled.owner = view.range.owner;
	  announce (cursor, refilled.owner,
		    gomp_share_span (&view.share, refilled.low, high));
	  break;
	}
    }
  gomp_range_store (own->word, refilled);
}

/* Try to move the far half of STUCK's batch to CURSOR's.  */

static enum gomp_rescue
rescue_batch (struct gomp_cursor *cursor, struct gomp_cursor *stuck)
{
  struct gomp_span span;
  unsigned owner;

  gomp_batch_set_claiming (&cursor->batch, true);
  enum gomp_rescue result = gomp_batch_rescue (
    &stuck->batch, cursor->batch.loop, cursor->grain.chunk, &span, &owner);
  if (result != GOMP_RESCUE_TAKEN)
    {
      gomp_batch_set_claiming (&cursor->batch, false);
      return result;
    }

  if (stuck->group != cursor->group)
    announce (cursor, owner, span);
  gomp_grain_restart (&cursor->grain);
  cursor->ends_range = true;
  gomp_batch_publish (&cursor->batch, span, owner);
  return result;
}

/* Try to take GROUP's final chunk into *FINAL.  Return false if its word has
   changed, so that the caller must look around again.  */

static bool
take_final (struct gomp_cursor *cursor, unsigned group, struct gomp_span *final)
{
  struct gomp_view view;
  if (gomp_view_group (cursor, group, &view) != GOMP_VIEW_CURRENT
      || !view.range.holds_final || view.range.refilling
      || gomp_range_units (view.range) > 0)
    return false;
  view.range.holds_final = false;
  if (!gomp_view_commit (&view))
    return false;

  if (gomp_find_share (cursor, group, &view.share)
      && view.share.body_end != view.share.last)
    {
      *final = (struct gomp_span){ view.share.body_end, view.share.last };
      cursor->took_final = true;
      __atomic_store_n (&cursor->batch.owner, group, __ATOMIC_RELAXED);
      if (group != cursor->group)
	announce (cursor, group, *final);
    }
  return true;
}

/* Return whether CURSOR, idle for WAITED, should stop waiting for others.  */

static bool
tired_of_waiting (const struct gomp_cursor *cursor, int64_t waited)
{
  return waited > (cursor->gave_up ? GIVE_UP_AGAIN_NS : GIVE_UP_NS)
	 || (gomp_cancel_var
	     && __atomic_load_n (&cursor->hierarchy->team->team_cancelled,
				 __ATOMIC_RELAXED));
}

bool
gomp_find_work (struct gomp_cursor *cursor, struct gomp_span *final)
{
  const int64_t idle_since = cursor->measured_at;
  const int64_t stuck_ns = (int64_t) cursor->grain.batch_ns * STUCK_BATCHES;
  struct gomp_wait wait = { .look_ns = LOOK_NS };
  bool can_rescue = true;

  for (int64_t now = idle_since;; now = gomp_rough_clock ())
    {
      struct gomp_view own;
      cursor->measured_at = now;
      enum own_range state = claim_own (cursor, &own);
      if (state == OWN_CLAIMED || state == OWN_PAST)
	return state == OWN_CLAIMED;
      if (gomp_observing () && now == idle_since)
	gomp_observe_no_chunk ();

      int64_t waited = now - idle_since;
      struct survey survey = { .final_holder = NOBODY };
      if (state == OWN_DRY && cursor->may_steal)
	survey_ranges (cursor, waited, &survey);
      if (survey.most_left == 0)
	survey_batches (cursor, &survey);
      else if (worth_stealing (cursor, survey.most_left, waited))
	{
	  steal_range (cursor, &own, choose_victim (cursor, survey.most_left));
	  gomp_grain_restart (&cursor->grain);
	  continue;
	}

      if (survey.fullest && can_rescue && waited > stuck_ns)
	{
	  enum gomp_rescue result = rescue_batch (cursor, survey.fullest);
	  if (result == GOMP_RESCUE_TAKEN)
	    {
	      cursor->measured_at = gomp_rough_clock ();
	      return true;
	    }
	  can_rescue = result != GOMP_RESCUE_IMPOSSIBLE;
	}

      bool unsettled = state == OWN_BUSY || survey.pending
		       || survey.most_left > 0
		       || (survey.fullest && can_rescue);
      if (unsettled && !tired_of_waiting (cursor, waited))
	{
	  /* Another thread of the group is bringing work of unknown cost.  */
	  if (state == OWN_BUSY)
	    gomp_grain_restart (&cursor->grain);
	  gomp_wait_poll (&wait);
	  continue;
	}

      cursor->gave_up = unsettled;
      /* Our group's final chunk comes first, as nobody else is bound to take
	 it.  */
      unsigned holder = state == OWN_DRY && own.range.holds_final
			  ? cursor->group
			  : survey.final_holder;
      if (holder == NOBODY || take_final (cursor, holder, final))
	return false;
    }
}
