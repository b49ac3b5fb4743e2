/* Moving work into a thread's range, and from there into its batch.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/claim.h"

enum
{
  /* A batch that has outlasted this many of its kind has met something heavy.  */
  STUCK_BATCHES = 3,
  /* A rescue interrupts every thread, at a cost to the rescuer that grows with the team.
     It waits for about four times that.  */
  STUCK_NS = 4000,
  STUCK_NS_PER_THREAD = 200,
  /* An offer that is read must be fetched back to be written.  So it is left while its
     time is right to this part of what remains, and about one transfer.  */
  OFFER_PRECISION = 4,
  OFFER_SLACK_NS = 300
};

void
gomp_open_range (const struct gomp_cursor *cursor, unsigned thread,
		 struct gomp_span block)
{
  const struct gomp_groups *groups = &cursor->hierarchy->groups;
  const struct gomp_plan *plan = cursor->terms.plan;
  struct gomp_range *range = &cursor->hierarchy->cursors[thread]->range;
  unsigned owner = groups->of_thread[thread];

  if (!cursor->partitioned)
    block = gomp_block (groups, &cursor->cut, thread);
  struct gomp_span body = gomp_block_body (&cursor->cut, block);
  range->turn = cursor->turn;
  range->digest = cursor->digest;
  range->work
    = (struct gomp_work){ plan ? gomp_plan_positions (plan, thread) : body,
			  plan != NULL, owner };
  range->stuck_at = 0;
  range->rescuable = false;
  range->unannounced = plan != NULL;
  __atomic_store_n (&range->refilling, false, __ATOMIC_RELAXED);
  range->holds_final = body.last != block.last;
  if (range->holds_final)
    range->final
      = (struct gomp_work){ { body.last, block.last }, false, owner };
}

void
gomp_publish (struct gomp_cursor *holder, int64_t until)
{
  const struct gomp_range *range = &holder->range;
  enum gomp_offer_state state = gomp_range_state (range);
  gomp_offer_store (
    &holder->offer,
    (struct gomp_offer){ .mark = gomp_turn_mark (range->turn),
			 .until
			 = state == GOMP_OFFER_BATCH ? range->stuck_at : until,
			 .left = gomp_span_size (range->work.span),
			 .state = state,
			 .owner = range->work.owner });
}

/* Publish CURSOR's range with UNTIL, unless at NOW its offer is near enough.  */

static void
update_offer (struct gomp_cursor *cursor, int64_t now, int64_t until)
{
  const struct gomp_offer *offer = &cursor->offer;
  enum gomp_offer_state state = gomp_range_state (&cursor->range);
  if (offer->mark != gomp_turn_mark (cursor->turn) || offer->state != state
      || state == GOMP_OFFER_BATCH
      || (state != GOMP_OFFER_NOTHING
	  && gomp_difference (until, offer->until)
	       > (uint64_t) (until - now) / OFFER_PRECISION + OFFER_SLACK_NS))
    gomp_publish (cursor, until);
}

/* Return whether CURSOR runs its part without regard to others.  */

static bool
claims_whole (const struct gomp_cursor *cursor)
{
  return cursor->run.mood == GOMP_TRUSTING
	 || cursor->reach == GOMP_REACH_NOBODY;
}

/* Make SPAN, from the share of OWNER, the batch of CURSOR.  */

static void
fill (struct gomp_cursor *cursor, struct gomp_span span, unsigned owner)
{
  gomp_batch_fill (&cursor->batch, span);
  cursor->batch.owner = owner;
  cursor->began_from = span.first;
  cursor->stop = span.last;
}

void
gomp_batch_final (struct gomp_cursor *cursor, struct gomp_work final)
{
  fill (cursor, final.span, final.owner);
  cursor->grain.piece = cursor->cut.chunk;
  cursor->on_final = true;
}

/* Fill CURSOR's batch from the iterations in its range, and return the time of those that
   remain.  */

static uint64_t
claim_iterations (struct gomp_cursor *cursor)
{
  struct gomp_range *range = &cursor->range;
  struct gomp_span *work = &range->work.span, span = *work;

  bool joins_final = cursor->free_end || !cursor->watchful;
  if (!claims_whole (cursor))
    {
      uint64_t size
	= gomp_grain_batch (&cursor->grain, span.first, gomp_span_size (span));
      span.last = span.first + size;
      /* Only cheap iterations end in a batch of several, and one more is not worth a steal.  */
      joins_final
	= cursor->free_end && cursor->grain.plain && size > cursor->cut.chunk;
    }
  if (joins_final && range->holds_final && range->final.span.first == span.last)
    {
      span.last = work->last = range->final.span.last;
      range->holds_final = false;
      if (cursor->grain.chunk == 0)
	cursor->grain.piece = gomp_span_size (span);
    }
  work->first = span.last;
  fill (cursor, span, range->work.owner);
  return gomp_grain_estimate (&cursor->grain, gomp_span_size (*work));
}

/* Return how many of the positions WORK, which begin in SEGMENT, CURSOR is to claim.  */

static uint64_t
positions_to_claim (struct gomp_cursor *cursor,
		    const struct gomp_segment *segment, struct gomp_span work)
{
  /* A plan may give a thread most of the loop.  Should that have turned heavy, no more is
     trapped than static would trap.  */
  if (claims_whole (cursor))
    return gomp_min (
      gomp_min (gomp_segment_run_end (segment, work.last)->position, work.last)
	- work.first,
      cursor->grain.share + cursor->grain.share / 2 + 1);

  if (work.first == segment->position || cursor->grain.cost == 0)
    gomp_grain_expect (&cursor->grain, segment->cost);
  uint64_t size = gomp_grain_batch (
    &cursor->grain, segment->first + (work.first - segment->position),
    gomp_span_size (work));
  return gomp_min (size, segment[1].position - work.first);
}

/* Do as claim_iterations does, for positions in a plan.  The batch may be empty.  */

static uint64_t
claim_positions (struct gomp_cursor *cursor)
{
  const struct gomp_groups *groups = &cursor->hierarchy->groups;
  const struct gomp_plan *plan = cursor->terms.plan;
  struct gomp_span *work = &cursor->range.work.span;
  const struct gomp_segment *first
    = gomp_locate (plan, &cursor->segment, work->first);
  struct gomp_span positions
    = { work->first, work->first + positions_to_claim (cursor, first, *work) };

  work->first = positions.last;
  fill (cursor,
	gomp_plan_iterations (plan, groups, &cursor->cut, first, positions),
	groups->of_thread[first->thread]);

  const struct gomp_segment *last
    = gomp_locate (plan, &cursor->segment, positions.last - 1);
  uint64_t reached = gomp_segment_before (last, positions.last);
  if (!cursor->on_stolen)
    {
      cursor->planned_ns
	+= reached
	   - gomp_min (reached, gomp_segment_before (first, positions.first));
      cursor->ran_own_part
	= last + 1 == &plan->segments[plan->starts[cursor->thread + 1]]
	  && positions.last == last[1].position;
    }

  /* The present segment goes at the pace that has been measured in it.  */
  uint64_t here = gomp_min (work->last, last[1].position);
  uint64_t ns
    = gomp_cost_ns (claims_whole (cursor) ? last->cost : cursor->grain.cost,
		    here - work->first);
  if (here < work->last)
    ns += gomp_segment_before (
	    gomp_locate (plan, &cursor->last_segment, work->last - 1),
	    work->last)
	  - last[1].before;
  return ns;
}

/* Return whether CURSOR, which has nothing else, should run the final chunk before it
   looks for work.  If that must be its last, it can then help nobody.  */

static bool
final_comes_first (const struct gomp_cursor *cursor)
{
  const unsigned heavy_part = 8;
  const struct gomp_history *history = cursor->history;
  if (cursor->free_end || (claims_whole (cursor) && !cursor->watchful))
    return true;
  return (claims_whole (cursor)
	  || (history && (cursor->grain.calm || cursor->terms.plan)
	      && history->final_ns > history->usual_ns / heavy_part))
	 && gomp_cursor_accompanied (cursor);
}

/* Fill CURSOR's batch, if it can, from its locked range at the time NOW.  Return when its
   last chunk is likely to be claimed, or else UNTIL.  */

static int64_t
claim_batch (struct gomp_cursor *cursor, int64_t now, int64_t until)
{
  struct gomp_range *range = &cursor->range;
  struct gomp_grain *grain = &cursor->grain;
  uint64_t size = 0, rest_ns = 0;
  while (size == 0 && !gomp_work_empty (&range->work))
    {
      rest_ns = range->work.planned ? claim_positions (cursor)
				    : claim_iterations (cursor);
      size = cursor->stop - cursor->began_from;
    }

  if (claims_whole (cursor))
    grain->piece = grain->chunk ? grain->chunk : size;
  else
    range->rescuable = size > grain->piece;

  uint64_t batch_ns = gomp_cost_ns (grain->cost, size);
  range->stuck_at
    = now + (int64_t) (STUCK_BATCHES * batch_ns) + STUCK_NS
      + (int64_t) STUCK_NS_PER_THREAD * cursor->hierarchy->groups.nthreads;
  if (grain->cost == 0 && rest_ns == 0)
    return until > now ? until : now;
  rest_ns -= gomp_min (rest_ns, gomp_cost_ns (grain->cost, cursor->cut.chunk));
  return now + (int64_t) (batch_ns + rest_ns);
}

/* Tell the observer of CURSOR's new batch.  */

static void
report_batch (const struct gomp_cursor *cursor)
{
  gomp_listener->chunk ((struct gomp_span){ cursor->began_from, cursor->stop },
			cursor->batch.owner == cursor->group);
}

bool
gomp_claim (struct gomp_cursor *cursor, int64_t now, int64_t until)
{
  struct gomp_range *range = &cursor->range;
  cursor->began_from = cursor->stop;
  if (gomp_unlikely (!gomp_turn_equal (range->turn, cursor->turn)))
    {
      gomp_spin_unlock (&range->lock);
      cursor->reach = GOMP_REACH_NOBODY;
      return false;
    }

  range->rescuable = false;
  until = claim_batch (cursor, now, until);
  if (cursor->began_from == cursor->stop && range->holds_final
      && final_comes_first (cursor))
    {
      range->holds_final = false;
      gomp_batch_final (cursor, range->final);
    }

  bool found = cursor->began_from != cursor->stop;
  __atomic_store_n (&range->refilling, !found, __ATOMIC_RELAXED);
  cursor->drained = gomp_work_empty (&range->work) && !range->holds_final;
  update_offer (cursor, now, until);
  gomp_spin_unlock (&range->lock);
  if (found && gomp_observing ())
    report_batch (cursor);
  return found;
}

void
gomp_claim_block (struct gomp_cursor *cursor)
{
  struct gomp_range *range = &cursor->range;
  struct gomp_span block
    = gomp_block (&cursor->hierarchy->groups, &cursor->cut, cursor->thread);
  range->turn = cursor->turn;
  range->work.span.first = range->work.span.last;
  range->rescuable = range->holds_final = false;
  __atomic_store_n (&range->refilling, false, __ATOMIC_RELAXED);
  gomp_offer_store (&cursor->offer, (struct gomp_offer){
				      .mark = gomp_turn_mark (cursor->turn) });
  fill (cursor, block, cursor->group);
  gomp_spin_unlock (&range->lock);

  cursor->grain.piece = cursor->terms.chunk ? cursor->terms.chunk : UINT64_MAX;
  cursor->drained = true;
  cursor->began_at = gomp_rough_clock ();
}

bool
gomp_claim_final (struct gomp_cursor *cursor)
{
  struct gomp_range *range = &cursor->range;
  gomp_range_lock (range);
  bool held = range->holds_final && gomp_turn_equal (range->turn, cursor->turn);
  if (held)
    {
      range->holds_final = false;
      __atomic_store_n (&range->refilling, false, __ATOMIC_RELAXED);
      gomp_batch_final (cursor, range->final);
    }
  gomp_spin_unlock (&range->lock);
  if (held && gomp_observing ())
    report_batch (cursor);
  return held;
}
