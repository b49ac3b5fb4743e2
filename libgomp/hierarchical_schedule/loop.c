/* What a thread does between the batches of a hierarchical loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/loop.h"
#include "hierarchical_schedule/claim.h"
#include "hierarchical_schedule/review.h"
#include "hierarchical_schedule/search.h"

/* Account for what CURSOR has run from when it last did so until NOW.  */

static void
account (struct gomp_cursor *cursor, int64_t now)
{
  struct gomp_experience *run = &cursor->run;
  struct gomp_span span = { cursor->began_from, cursor->stop };
  uint64_t ns = now > cursor->began_at ? now - cursor->began_at : 0;
  cursor->began_at = now;
  cursor->began_from = span.last;
  if (span.first == span.last)
    return;

  run->iterations += gomp_span_size (span);
  run->busy += ns;
  if (run->mood == GOMP_TRUSTING)
    return;
  if (cursor->on_stolen)
    run->stolen += ns;
  if (gomp_unlikely (cursor->logged))
    gomp_log_add (&cursor->log,
		  (struct gomp_timing){
		    span, ns - gomp_min (ns, cursor->hierarchy->timing_ns) });

  if (!cursor->on_final)
    run->surprise = gomp_max (
      run->surprise,
      gomp_grain_measure (&cursor->grain, gomp_span_size (span), ns));
  else if (cursor->history)
    cursor->history->final_ns = ns;
}

/* Return whether CURSOR has come to the end of its planned part so soon that the work must
   have gone to other threads.  */

static bool
ends_early (const struct gomp_cursor *cursor)
{
  uint64_t usual_ns = cursor->grain.usual_ns;
  return cursor->terms.plan
	 && cursor->run.busy + cursor->hierarchy->look_ns
	      < usual_ns - usual_ns / 3;
}

/* Fill CURSOR's batch at the time NOW, or return false if it has finished the loop.  */

static bool
refill (struct gomp_cursor *cursor, int64_t now)
{
  struct gomp_experience *run = &cursor->run;
  if (cursor->on_final && !cursor->free_end)
    return false;
  cursor->on_final = false;

  bool trusts = run->mood == GOMP_TRUSTING && !ends_early (cursor);
  if (trusts && cursor->watchful && !gomp_cursor_accompanied (cursor))
    trusts = false;
  if (cursor->drained && (trusts || cursor->reach == GOMP_REACH_NOBODY))
    return false;

  gomp_range_lock (&cursor->range);
  if (gomp_claim (cursor, now, 0))
    {
      if (gomp_unlikely (cursor->logged))
	cursor->began_at = gomp_rough_clock ();
      return true;
    }
  if ((trusts && cursor->drained) || cursor->reach == GOMP_REACH_NOBODY)
    return false;

  if (run->mood == GOMP_TRUSTING)
    run->mood = GOMP_CALM;
  if (gomp_observing ())
    gomp_listener->no_chunk ();
  bool found = gomp_search_for_work (cursor, now);
  if (!found && !cursor->drained)
    {
      cursor->on_stolen = false;
      found = gomp_claim_final (cursor);
    }
  cursor->began_at = gomp_rough_clock ();
  run->idle += cursor->began_at > now ? cursor->began_at - now : 0;
  return found;
}

/* Return whether CURSOR's run shows that its plan is out of date.  An interrupt could not
   have made its own part so much shorter.  */

static bool
plan_has_failed (const struct gomp_cursor *cursor)
{
  const struct gomp_experience *run = &cursor->run;
  uint64_t own_ns = run->busy - run->stolen;
  /* The usual time alone would soon follow the loop's change.  */
  uint64_t expected_ns = gomp_max (cursor->planned_ns, cursor->grain.usual_ns);
  return own_ns < expected_ns - expected_ns / 3 && cursor->ran_own_part
	 && run->stolen > own_ns / 2 + cursor->hierarchy->look_ns;
}

/* Draw what is to be learnt from CURSOR's run.  */

static void
remember (struct gomp_cursor *cursor)
{
  struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  if (gomp_unlikely (cursor->history == NULL) && cursor->run.iterations > 0
      && cursor->reach != GOMP_REACH_NOBODY)
    {
      /* Thread 0 has probably added the kind by now.  */
      struct gomp_kind *sibling;
      cursor->kind = gomp_kind_find (&hierarchy->kinds, cursor->key,
				     cursor->cut.count, &sibling);
      if (cursor->kind)
	{
	  cursor->history = &cursor->kind->histories[cursor->thread];
	  gomp_history_begin (cursor->history, &cursor->kind->signals,
			      cursor->cut.count, (uintptr_t) cursor->terms.plan,
			      hierarchy->look_ns);
	}
    }

  if (cursor->history)
    {
      if (cursor->run.mood != GOMP_TRUSTING)
	cursor->history->overhead_ns = cursor->grain.overhead_ns;
      if (gomp_history_end (cursor->history, &cursor->kind->signals,
			    &cursor->run, hierarchy->look_ns,
			    cursor->thread == 0)
	  && cursor->plannable && !cursor->logged)
	gomp_ask_for_review (cursor);
      if (cursor->terms.plan && !cursor->logged && plan_has_failed (cursor))
	gomp_withdraw_plan (cursor);
    }
  if (gomp_unlikely (cursor->logged))
    gomp_hand_in_log (cursor);
}

/* Do as gomp_hier_next_at_stop does, at the time NOW.  */

static __attribute__ ((noinline)) bool
next_batch (struct gomp_cursor *cursor, gomp_bound_t *istart,
	    gomp_bound_t *iend, int64_t now)
{
  if (gomp_observing ())
    gomp_listener->chunk_cut (cursor->stop);
  account (cursor, now);
  if (refill (cursor, now))
    return gomp_hier_next (cursor, istart, iend);

  /* Pairs with the acquire in gomp_open_absent.  */
  __atomic_store_n (&cursor->range.refilling, false, __ATOMIC_RELEASE);
  cursor->finished = true;
  remember (cursor);
  return false;
}

bool
gomp_hier_next_at_stop (struct gomp_cursor *cursor, gomp_bound_t *istart,
			gomp_bound_t *iend)
{
  int64_t now = gomp_rough_clock ();
  if (!cursor->in_one_go || cursor->history->drifts > 0
      || !gomp_history_unchanged (cursor->history, now - cursor->began_at))
    return next_batch (cursor, istart, iend, now);
  cursor->finished = true;
  return false;
}

bool
gomp_hier_next_guarded (struct gomp_cursor *cursor, gomp_bound_t *istart,
			gomp_bound_t *iend, uint64_t first)
{
  struct gomp_batch *batch = &cursor->batch;
  uint64_t last = gomp_batch_next (batch);
  if (gomp_batch_disturbed (batch))
    {
      gomp_range_lock (&cursor->range);
      cursor->stop = batch->end;
      last = gomp_min (last, cursor->stop);
      gomp_batch_fill (batch, (struct gomp_span){ last, cursor->stop });
      gomp_spin_unlock (&cursor->range.lock);
      if (first == last)
	return gomp_hier_next_at_stop (cursor, istart, iend);
    }
  return gomp_hier_hand_out (cursor, first, last, istart, iend);
}

/* Drop what CURSOR has left of a cancelled loop, so that nobody waits for it.  */

static void
abandon (struct gomp_cursor *cursor)
{
  struct gomp_range *range = &cursor->range;
  if (gomp_observing ())
    gomp_listener->chunk_cut (gomp_batch_next (&cursor->batch));
  gomp_range_lock (range);
  cursor->stop = gomp_batch_next (&cursor->batch);
  if (gomp_turn_equal (range->turn, cursor->turn))
    {
      range->work.span.first = range->work.span.last;
      range->rescuable = range->holds_final = false;
      __atomic_store_n (&range->refilling, false, __ATOMIC_RELAXED);
      gomp_publish (cursor, 0);
    }
  gomp_spin_unlock (&range->lock);
}

void
gomp_hier_leave_loop (struct gomp_thread *thr, bool waits)
{
  struct gomp_cursor *cursor = thr->ts.cursor;
  if (gomp_unlikely (!cursor->finished))
    abandon (cursor);
  if (cursor->history)
    cursor->history->waits = waits;
  thr->ts.cursor = NULL;
}
