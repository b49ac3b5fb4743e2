/* When a task steps aside, and for whom.  See yield.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/yield.h"
#include "task_schedule/holders.h"
#include "task_schedule/start.h"
#include "team/crew.h"

enum
{
  /* A look that finds nothing costs several switches, so this many turns follow it.  */
  QUIET_TURNS = 16,
  /* Of the yields with a lock held, one in this many counts.  */
  HELD_YIELDS = 16,
  /* Turns that are this far apart come from work, and not from polling.  */
  POLL_NS = 4000,
  /* A wait for tasks that lasts this long is unlikely to end by itself soon.  */
  LONG_WAIT_NS = 1000000,
  /* After this long, a lock's holder may be waiting for one of the waiter's parked tasks.  */
  DEADLOCK_NS = 1000000000
};

/* Give a turn to the tasks in THR's PARKING, as one that waits within TIED and had BEGUN to before
   or not.  If it MAY_START a task, do that where the thread would otherwise sleep.  */

static void
wait_a_turn (struct gomp_thread *thr, struct gomp_parking *parking,
	     struct gomp_task *tied, bool begun, bool may_start)
{
  parking->busy |= !begun;
  if (may_start && parking->wait.done_spinning && !parking->busy
      && gomp_start_beside (thr, tied, NULL, false))
    return;
  if (++parking->idle_turns > parking->count)
    {
      if (parking->busy)
	parking->wait = (struct gomp_wait){ 0 };
      else
	gomp_wait_poll (&parking->wait);
      parking->idle_turns = 0;
      parking->busy = false;
    }
  gomp_resume_next (thr, tied);
}

/* Return how long SEARCH has been idle.  */

static uint64_t
idle_ns (const struct gomp_search *search)
{
  return search->idle_since ? gomp_rough_clock () - (search->idle_since & ~1)
			    : 0;
}

/* Return the parked task that limits what MEMBER starts in SEARCH, or NULL.  That may be
   waiting for a lock which the searching task holds until its children end.  OpenMP's rule
   is there to prevent deadlock, so it gives way where it would cause one.  */

static const struct gomp_task *
bar_to (const struct gomp_member *member, struct gomp_search *search)
{
  search->unbarred |= search->constraint && member->tasks.parking.locks != 0
		      && idle_ns (search) > LONG_WAIT_NS;
  return search->unbarred
	   ? NULL
	   : gomp_parked_bar (member, gomp_innermost_tied (search->constraint));
}

bool
gomp_step_among_parked (struct gomp_thread *thr, struct gomp_search *search)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *tied = gomp_innermost_tied (search->constraint);
  /* It may have come here as an idle thread.  */
  if (!search->gave_way)
    gomp_search_end (member, search);
  else if (search->skips-- == 0 || member->tasks.parking.wait.done_spinning)
    {
      struct gomp_task *task = gomp_find_beside_parked (
	member, search->constraint, bar_to (member, search), true);
      search->skips = task ? 0 : QUIET_TURNS;
      if (task)
	{
	  gomp_search_end (member, search);
	  search->gave_way = false;
	  gomp_run_task (thr, task, search->constraint);
	  return true;
	}
      gomp_answer_lock_waiters (thr);
      if (gomp_search_makes_way (thr, search))
	return false;
      if (search->idle_since == 0)
	gomp_wait_begins (search->constraint ? GOMP_WAIT_TASKS
					     : GOMP_WAIT_BARRIER);
      search->idle_since = search->idle_since ?: gomp_rough_clock () | 1;
    }

  wait_a_turn (thr, &member->tasks.parking, tied, search->gave_way, false);
  search->gave_way = member->tasks.parking.count > 0;
  /* The usual wait begins afresh.  */
  if (!search->gave_way)
    gomp_search_end (member, search);
  return false;
}

/* Give a turn to THR's parked tasks in its current team, for ASIDE.  A wait for a lock
   is no scheduling point.  A tied task may count on its thread's data there, and any task may
   hold a mutex of another library's, as Fortran does within WRITE.  So it gives a turn only if
   a parked task may be what it waits for.  */

static void
give_turn (struct gomp_thread *thr, struct gomp_aside *aside, bool may_start)
{
  struct gomp_parking *parking = &thr->ts.member->tasks.parking;
  may_start &= aside->waited_ns > 2UL * GOMP_STALL_NS;
  if (aside->busy || parking->holders > 0 || may_start
      || aside->waited_ns > DEADLOCK_NS
      || ((thr->task->features & GOMP_TASK_IS_UNTIED)
	  && gomp_holder_has_waited (&aside->question)))
    wait_a_turn (thr, parking, gomp_innermost_tied (thr->task),
		 aside->begun && !aside->busy, may_start);
  else
    gomp_wait_poll (&aside->wait);
}

/* Copy from FROM to TO what only a thread itself reads and changes of its state.  */

static void
copy_progress (struct gomp_team_state *to, const struct gomp_team_state *from)
{
  to->work_share = from->work_share;
  to->last_work_share = from->last_work_share;
  to->def_allocator = from->def_allocator;
  to->single_count = from->single_count;
  to->static_trip = from->static_trip;
  to->cursor = from->cursor;
}

/* Give turns likewise in the teams around that, and return whether THR has any there.
   Those tasks may start regions of their own, or pass worksharing constructs.  */

static bool
give_outer_turns (struct gomp_thread *thr, struct gomp_aside *aside)
{
  const struct gomp_team_state inner = thr->ts;
  struct gomp_task *task = thr->task;
  bool any = false;
  /* The stack that is parked in an outer team takes with it the locks of those within.  */
  unsigned inner_holders = 0;
  for (const struct gomp_team_state *state = &inner;
       state->level > 0 && state->team_id == 0; state = &state->team->prev_ts)
    {
      struct gomp_team *team = state->team;
      struct gomp_member *outer = team->prev_ts.member;
      const struct gomp_parking *parking = &team->members[0]->tasks.parking;
      team->crew->is_set_aside = true;
      inner_holders += parking->holders + (parking->locks != 0);
      if (outer == NULL || outer->tasks.parking.count == 0)
	continue;
      any = true;
      thr->ts = team->prev_ts;
      thr->task = team->encountering_task;
      outer->tasks.parking.locks += inner_holders;
      give_turn (thr, aside, false);
      outer->tasks.parking.locks -= inner_holders;
      copy_progress (&team->prev_ts, &thr->ts);
    }
  thr->ts = inner;
  thr->task = task;
  return any;
}

/* Return how many tasks THR has parked in its current team.  */

static inline unsigned
parked_here (const struct gomp_thread *thr)
{
  return thr->ts.member ? thr->ts.member->tasks.parking.count : 0;
}

bool
gomp_give_parked_a_turn (struct gomp_aside *aside)
{
  struct gomp_thread *thr = gomp_thread ();
  unsigned here = parked_here (thr);
  bool outer = thr->carrier->parked > here && give_outer_turns (thr, aside);
  if (thr->ts.member && here > 0 && !aside->busy)
    give_turn (thr, aside, aside->may_start);
  return here > 0 || outer;
}

bool
gomp_start_beside_waiter (void)
{
  struct gomp_thread *thr = gomp_thread ();
  return gomp_start_beside (thr, gomp_innermost_tied (thr->task), NULL, false);
}

/* Give a turn to whatever THR has to run beyond its current team.  */

static inline void
offer_other_turns (const struct gomp_thread *thr)
{
  if (gomp_unlikely (gomp_carries_others (thr->carrier, parked_here (thr))))
    gomp_make_way (&(struct gomp_aside){ .urgent = true, .busy = true });
}

bool
gomp_search_makes_way (struct gomp_thread *thr, struct gomp_search *search)
{
  struct gomp_member *member = thr->ts.member;
  if (gomp_may_await_event (thr, search)
      && gomp_start_beside (thr, gomp_innermost_tied (search->constraint),
			    search, false))
    return true;
  if (member->tasks.parking.count > 0)
    offer_other_turns (thr);
  else if (gomp_carries_others (thr->carrier, 0)
	   && (search->wait.done_spinning || idle_ns (search) > LONG_WAIT_NS))
    {
      gomp_search_end (member, search);
      offer_other_turns (thr);
      return true;
    }
  return false;
}

/* End a round of PARKING's that has started nothing.  If its tasks only polled, they are
   waiting for another thread, which may need the CPU.  */

static void
relax (struct gomp_parking *parking)
{
  int64_t now = gomp_rough_clock ();
  if ((uint64_t) (now - parking->round_at)
      < (uint64_t) POLL_NS * parking->turns)
    {
      gomp_wait_spin (&(struct gomp_wait){ 0 });
      now = gomp_rough_clock ();
    }
  parking->round_at = now;
}

/* The part of GOMP_taskyield that looks for a task.  Return whether one was started.  */

static __attribute__ ((noinline)) bool
end_round (struct gomp_thread *thr)
{
  struct gomp_parking *parking = &thr->ts.member->tasks.parking;
  bool is_due = parking->turns == 0;
  if (gomp_start_beside (thr, gomp_innermost_tied (thr->task), NULL, true))
    return true;
  /* It only looked as tasks were at hand.  A task that yields now and then is not waiting.  */
  if (!is_due)
    return false;
  parking->turns = parking->count + QUIET_TURNS;
  gomp_answer_lock_waiters (thr);
  offer_other_turns (thr);
  if (thr->ts.team->nthreads > 1)
    relax (parking);
  return false;
}

void
GOMP_taskyield (void)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  if (member == NULL || !gomp_phase_has_tasks (member))
    {
      gomp_answer_lock_waiters (thr);
      offer_other_turns (thr);
      return;
    }

  struct gomp_parking *parking = &member->tasks.parking;
  /* Other threads may be waiting for a holder, so it steps aside only if it keeps on yielding.  */
  if (gomp_unlikely (parking->locks != 0) && member->team->nthreads > 1)
    {
      if (++parking->held_yields % HELD_YIELDS != 0)
	return;
      gomp_answer_lock_waiters (thr);
    }
  parking->busy = true;
  if (gomp_unlikely (
	parking->turns == 0
	|| (parking->count == 0 && gomp_has_tasks_at_hand (member)))
      && end_round (thr))
    return;
  if (parking->count > 0)
    gomp_resume_next (thr, gomp_innermost_tied (thr->task));
  else
    parking->turns--;
}
