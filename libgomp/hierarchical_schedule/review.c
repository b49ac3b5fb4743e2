/* Learning a loop's division from the logs of a run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A review reads every thread's log, and so takes time in proportion to the team.  Reviews
   therefore come in short series, after each of which the loop rests for long enough to
   make up for it.

   A thread logs one loop in a phase, so its log stays as it is until the reviewer has
   come to the barrier.  What the reviewer decides holds from that barrier on.  Threads need
   not agree on which loop to log: if they do not, there is no review.  */

#include "hierarchical_schedule/review.h"

enum
{
  /* Two runs to see that an imbalance is stable, and three to refine its plan.  */
  REVIEWS_PER_SERIES = 5,
  /* A loop rests for this many times as long as a series took.  That doubles with each
     series that brings no plan, up to the second number of times.  */
  REST_FACTOR = 32,
  MOST_DOUBLINGS = 5,
  /* What a review costs for each thread, in simulation.  A first run, whose caches are
     cold, is reviewed only if it is long enough not to show that.  */
  REVIEW_NS_PER_THREAD = 500,
  /* On two real cores a series takes 50 us, so a loop that is this short must first show that it
     runs this often.  */
  SHORT_RUN_NS = 16000,
  SHORT_RUNS = 48
};

/* Let threads follow the plan of KIND's lesson, and not OLD, after the phase of TURN.  */

static void
change_plan (struct gomp_kind *kind, struct gomp_plan *old,
	     struct gomp_turn turn)
{
  const struct gomp_plan *new = kind->lesson.plan;
  gomp_phased_write (&kind->plan, turn, (uintptr_t) new);
  if (kind->lookalikes && !old != !new)
    {
      const struct gomp_phased_slot *count
	= gomp_phased_read (kind->lookalikes, turn.phase + 1);
      gomp_phased_write (kind->lookalikes, turn,
			 new ? count->value + 1 : count->value - 1);
    }
  /* Only a plan that holds in this phase is replaced, so none follows the one before.  */
  if (old)
    {
      gomp_plan_free (kind->retired);
      kind->retired = old;
    }
}

/* End KIND's series of reviews in its RUNth run, which should take FAIR_NS.  */

static void
end_series (struct gomp_kind *kind, uint64_t run, uint64_t fair_ns)
{
  kind->fruitless
    = kind->fruitful ? 0 : gomp_min (kind->fruitless + 1, MOST_DOUBLINGS + 1);
  uint64_t rest = (kind->reviews_ns * REST_FACTOR / (fair_ns + 1) + 1)
		  << (kind->fruitless - (kind->fruitless > 0));
  __atomic_store_n (&kind->rests_until, run + rest, __ATOMIC_RELAXED);
  kind->reviews = kind->reviews_ns = 0;
  kind->fruitful = false;
}

/* Review as CURSOR the LOGS of KIND, which it has been reading since the time SINCE.  */

static void
review (struct gomp_cursor *cursor, struct gomp_kind *kind,
	const struct gomp_log *const *logs, int64_t since)
{
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  uint64_t run = kind->histories[cursor->thread].runs, fair_ns;
  struct gomp_plan *old = kind->lesson.plan;
  enum gomp_verdict verdict = gomp_lesson_learn (
    &kind->lesson, &hierarchy->groups, &hierarchy->tree, logs, run, &fair_ns);

  if (kind->lesson.plan != old)
    {
      change_plan (kind, old, cursor->turn);
      kind->fruitful |= kind->lesson.plan != NULL;
    }
  /* The alarms are of runs under a worse plan, or of the logging itself.  */
  if (kind->lesson.plan && kind->fruitful && verdict != GOMP_VERDICT_ERRATIC)
    gomp_signals_settle (&kind->signals, verdict == GOMP_VERDICT_LEARNING);

  /* One erratic run may be the first of a new shape.  */
  bool again = ++kind->reviews < REVIEWS_PER_SERIES
	       && (verdict == GOMP_VERDICT_LEARNING
		   || (verdict == GOMP_VERDICT_ERRATIC && !kind->erratic));
  kind->erratic = verdict == GOMP_VERDICT_ERRATIC;
  kind->reviews_ns += gomp_min (gomp_rough_clock () - since,
				UINT64_C (16) * REVIEW_NS_PER_THREAD
				  * hierarchy->groups.nthreads);
  if (!again)
    end_series (kind, run, fair_ns);
  __atomic_store_n (&kind->review_from, again ? cursor->turn.phase + 1 : 0,
		    __ATOMIC_RELAXED);
}

/* Count CURSOR's log in its team's tree, and return whether all are in.  The locks carry
   the logs to the last thread.  */

static bool
is_last (const struct gomp_cursor *cursor)
{
  const struct gomp_tree *tree = &cursor->hierarchy->tree;
  for (int at = (int) tree->cells[cursor->thread]; at != GOMP_TREE_NONE;
       at = tree->branches[at].parent)
    {
      const struct gomp_branch *branch = &tree->branches[at];
      struct gomp_branch_state *state = branch->state;
      gomp_spin_lock (&state->lock);
      unsigned count
	= state->phase == cursor->turn.phase ? state->handed_in + 1 : 1;
      state->phase = cursor->turn.phase;
      state->handed_in = count;
      gomp_spin_unlock (&state->lock);
      if (count < (branch->nchildren ? branch->nchildren
				     : branch->last - branch->first))
	return false;
    }
  return true;
}

void
gomp_hand_in_log (struct gomp_cursor *cursor)
{
  struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  unsigned nthreads = hierarchy->groups.nthreads;
  cursor->logged_kind = cursor->kind;
  if (cursor->thread == 0 && cursor->history && cursor->history->runs == 1
      && cursor->run.busy + cursor->run.idle < SHORT_RUN_NS)
    __atomic_store_n (&cursor->kind->rests_until, SHORT_RUNS, __ATOMIC_RELAXED);
  if (((cursor->history == NULL || cursor->history->runs == 1)
       && cursor->run.busy + cursor->run.idle
	    < (uint64_t) REST_FACTOR * REVIEW_NS_PER_THREAD * nthreads)
      || !is_last (cursor))
    return;

  int64_t since = gomp_rough_clock ();
  const struct gomp_log **logs
    = gomp_malloc (nthreads * sizeof (struct gomp_log *));
  struct gomp_kind *kind = hierarchy->cursors[0]->logged_kind;
  bool same = kind != NULL;
  for (unsigned thread = 0; same && thread < nthreads; thread++)
    {
      logs[thread] = &hierarchy->cursors[thread]->log;
      same &= logs[thread]->turn.index == cursor->turn.index;
      /* Threads at different sites would not all find the plan.  */
      same &= kind->lookalikes || logs[thread]->key == kind->key;
      same &= gomp_cut_equal (&logs[thread]->cut, &cursor->cut);
    }
  if (same)
    {
      gomp_mutex_lock (&hierarchy->kinds.lock);
      review (cursor, kind, logs, since);
      gomp_mutex_unlock (&hierarchy->kinds.lock);
    }
  free (logs);
}

void
gomp_ask_for_review (const struct gomp_cursor *cursor)
{
  struct gomp_kind *kind = cursor->kind;
  if (cursor->history->runs
	>= __atomic_load_n (&kind->rests_until, __ATOMIC_RELAXED)
      && __atomic_load_n (&kind->review_from, __ATOMIC_RELAXED) == 0)
    __atomic_store_n (&kind->review_from, cursor->turn.phase + 1,
		      __ATOMIC_RELAXED);
}

void
gomp_withdraw_plan (const struct gomp_cursor *cursor)
{
  struct gomp_kinds *kinds = &cursor->hierarchy->kinds;
  struct gomp_kind *kind = cursor->kind;
  /* Most of those who find this out need not take the lock.  */
  if (gomp_phased_phase (&kind->plan, 0) == cursor->turn.phase
      || gomp_phased_phase (&kind->plan, 1) == cursor->turn.phase
      || !gomp_mutex_try (&kinds->lock))
    return;

  struct gomp_plan *old = kind->lesson.plan;
  if (old == cursor->terms.plan)
    {
      gomp_lesson_drop_plan (&kind->lesson, cursor->history->runs);
      change_plan (kind, old, cursor->turn);
    }
  gomp_mutex_unlock (&kinds->lock);
}
