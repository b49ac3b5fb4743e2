/* When a task steps aside, and for whom.  See yield.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/yield.h"
#include "task_schedule/eager.h"
#include "team/crew.h"

enum
{
  /* The stacks that a thread may have, and those that a large team shares.  Each is two
     of the 65,530 mappings that Linux allows.  */
  THREAD_STACKS = 256,
  TEAM_STACKS = 16384,
  FEWEST_STACKS = 8,
  /* A look that finds nothing costs several switches, so this many turns follow it.  */
  QUIET_TURNS = 16,
  /* Looks at other threads take their lines, and so back off as a thief's do.  */
  FIRST_PAUSE_NS = 1000,
  LAST_PAUSE_NS = 32000,
  /* In a team, starts are this far apart for each task that is parked, up to the next.
     So tasks that yield for a while and then work do not pile up on one thread, and a
     pipeline of a hundred stages has begun within 10 ms.  */
  START_NS = 10000,
  LAST_START_NS = 100000,
  /* Turns that take longer than this are work and not polling, so another task would only
     crowd the cache.  Then starts are this many turns apart.  */
  WORKING_TURN_NS = 1000,
  TURNS_PER_START = 1000,
  /* They are never further apart than this, which holds too for a thread that has more than
     its share of the team's parked tasks.  */
  SLOW_START_NS = 10000000,
  /* With no stack to be had and none ended for this long, the parked tasks may all be
     waiting for one that has not started.  */
  STALL_NS = 10000000,
  /* A wait for tasks that lasts this long is unlikely to end by itself soon.  */
  LONG_WAIT_NS = 1000000,
  /* After this long, a lock's holder may be waiting for one of the waiter's parked tasks.  */
  DEADLOCK_NS = 1000000000
};

/* Return whether every thread of MEMBER's team has been present in this phase.  One that
   has not is about to take a task, but is on no roll.  */

static bool
all_have_come (const struct gomp_member *member)
{
  struct gomp_team *team = member->team;
  uint64_t phase = (uint64_t) member->path.passed << 32;
  uint64_t call = __atomic_load_n (&team->tasks.roll_call, __ATOMIC_RELAXED);
  uint64_t known = call - phase <= team->nthreads ? call - phase : 0;
  uint64_t id = known;
  while (
    id < team->nthreads
    && __atomic_load_n (&team->members[id]->tasks.present, __ATOMIC_RELAXED)
    && !__atomic_load_n (&team->members[id]->tasks.idle, __ATOMIC_RELAXED))
    id++;
  if (id > known)
    __atomic_store_n (&team->tasks.roll_call, phase + id, __ATOMIC_RELAXED);
  return id == team->nthreads;
}

/* Return whether tasks are queued where MEMBER finds them without a steal.  */

static inline bool
has_tasks_at_hand (const struct gomp_member *member)
{
  return gomp_deque_size (&member->tasks.deque) > 0
	 || gomp_list_count (&member->tasks.inbox) > 0
	 || gomp_list_count (&member->tasks.node->queue) > 0
	 || gomp_list_count (&member->team->tasks.queue) > 0;
}

/* Return a task that MEMBER may start under CONSTRAINT and the parked TIED, or NULL.
   Only if it MAY_DIG does it move another thread's tasks to get at one.  */

static struct gomp_task *
find (struct gomp_member *member, struct gomp_task *constraint,
      const struct gomp_task *tied, bool may_dig)
{
  struct gomp_parking *parking = &member->tasks.parking;
  struct gomp_search search = gomp_search_begin (constraint, NULL);
  int64_t now = member->team->nthreads > 1 ? gomp_rough_clock () : 0;
  search.tied = tied;
  search.homebound
    = now == 0 || (uint64_t) (now - parking->looked_at) < parking->pause_ns;
  search.shallow = !may_dig || parking->pause_ns < LAST_PAUSE_NS;
  /* There is only this one look, so it has no patience to spend.  */
  search.wait.done_spinning = true;

  struct gomp_task *task = gomp_find_task (member, &search);
  if (task)
    parking->pause_ns = 0;
  else if (!search.homebound)
    {
      parking->looked_at = now;
      parking->pause_ns
	= gomp_min (2 * parking->pause_ns + FIRST_PAUSE_NS, LAST_PAUSE_NS);
    }
  return task;
}

/* Return how long MEMBER, which has parked tasks, leaves between starts at the time NOW.  */

static uint64_t
start_interval (struct gomp_member *member, int64_t now)
{
  struct gomp_parking *parking = &member->tasks.parking;
  uint64_t turn_ns
    = (uint64_t) (now - parking->timed_at) / gomp_max (parking->untimed, 1);
  parking->timed_at = now;
  parking->untimed = 0;

  /* Its share is about half as much again as the mean.  */
  uint64_t total = gomp_tell_parked (member, parking->count - 1);
  if (2UL * (parking->count - 1) * member->team->nthreads
      > 3 * total + member->team->nthreads)
    return SLOW_START_NS;
  if (turn_ns > WORKING_TURN_NS)
    return gomp_min (turn_ns * TURNS_PER_START, SLOW_START_NS);
  return gomp_min ((uint64_t) START_NS * parking->count, LAST_START_NS);
}

/* Return whether MEMBER is to leave the queued tasks to the rest of its team.  */

static bool
leaves_to_others (struct gomp_member *member)
{
  const struct gomp_team *team = member->team;
  const struct gomp_parking *parking = &member->tasks.parking;
  if (team->nthreads == 1 || team->tasks.forked)
    return false;
  bool at_hand = has_tasks_at_hand (member);
  if (parking->count > 0 || !at_hand)
    {
      int64_t now = gomp_rough_clock ();
      if ((parking->count > 0
	   && (uint64_t) (now - parking->started_at)
		< start_interval (member, now))
	  || (!at_hand
	      && (uint64_t) (now - parking->looked_at) < parking->pause_ns))
	return true;
    }
  return !all_have_come (member) || gomp_team_has_idle (member);
}

static bool
may_have_stack (const struct gomp_member *member)
{
  return member->tasks.parking.count < gomp_min (
	   gomp_max (TEAM_STACKS / member->team->nthreads, FEWEST_STACKS),
	   THREAD_STACKS);
}

/* Return whether MEMBER, which can have no more stacks, is to run a task on top of its
   current one.  That cannot go on meanwhile, so it must hold no lock.  */

static bool
has_stalled (struct gomp_member *member)
{
  struct gomp_parking *parking = &member->tasks.parking;
  int64_t now = gomp_rough_clock () | 1;
  parking->stalled_at = parking->stalled_at ?: now;
  return (uint64_t) (now - parking->stalled_at) > STALL_NS
	 && parking->locks == 0 && gomp_may_nest_deeply (member);
}

/* Start a task beside THR's, which is within TIED, and return whether that was done.
   SEARCH, if not null, is ended first.  Only a task that YIELDS may have it put on top.  */

static __attribute__ ((noinline)) bool
start_task (struct gomp_thread *thr, struct gomp_task *tied,
	    struct gomp_search *search, bool yields)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_parking *parking = &member->tasks.parking;
  bool has_stack = may_have_stack (member);
  if (!gomp_phase_has_tasks (member)
      || !(has_stack || (yields && has_stalled (member)))
      || leaves_to_others (member))
    return false;
  struct gomp_task *task
    = find (member, tied, gomp_deepest_parked (member), false);
  if (task == NULL)
    return false;

  if (search)
    gomp_search_end (member, search);
  int64_t stalled_at = parking->stalled_at;
  parking->stalled_at = has_stack ? 0 : stalled_at;
  parking->turns = parking->count + 1;
  parking->busy = true;
  if (member->team->nthreads > 1)
    parking->started_at = gomp_rough_clock ();
  if (has_stack && gomp_start_aside (thr, tied, task))
    return true;

  parking->stalled_at = stalled_at;
  if (yields && has_stalled (member))
    {
      uintptr_t nested = gomp_begin_nesting (member);
      gomp_run_on_top (thr, tied, task);
      gomp_end_nesting (member, nested);
      return true;
    }
  task->priority = 0;
  gomp_post_task (member, member, task);
  gomp_raise_floor (member);
  return false;
}

/* Give a turn to the parked tasks of THR, which has a team, as one that waits within TIED, and has just BEGUN to
   or not.  If it MAY_START a task, do that where the thread would otherwise sleep.  */

static void
wait_a_turn (struct gomp_thread *thr, struct gomp_task *tied, bool begun,
	     bool may_start)
{
  struct gomp_parking *parking = &thr->ts.member->tasks.parking;
  parking->busy |= !begun;
  if (may_start && parking->wait.done_spinning && !parking->busy
      && start_task (thr, tied, NULL, false))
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
bar_to (const struct gomp_member *member, const struct gomp_search *search)
{
  return search->constraint && member->tasks.parking.locks != 0
	     && idle_ns (search) > LONG_WAIT_NS
	   ? NULL
	   : gomp_deepest_parked (member);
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
      struct gomp_task *task
	= find (member, search->constraint, bar_to (member, search), true);
      search->skips = task ? 0 : QUIET_TURNS;
      if (task)
	{
	  gomp_search_end (member, search);
	  search->gave_way = false;
	  gomp_run_task (thr, task, search->constraint);
	  return true;
	}
      if (gomp_search_makes_way (thr, search))
	return false;
      if (search->idle_since == 0)
	gomp_wait_begins (search->constraint ? GOMP_WAIT_TASKS
					     : GOMP_WAIT_BARRIER);
      search->idle_since = search->idle_since ?: gomp_rough_clock () | 1;
    }

  wait_a_turn (thr, tied, search->gave_way, false);
  search->gave_way = member->tasks.parking.count > 0;
  /* The usual wait begins afresh.  */
  if (!search->gave_way)
    gomp_search_end (member, search);
  return false;
}

/* Give a turn to THR's parked tasks in its current team, for ASIDE.  A wait for a lock
   is no scheduling point, so a tied task may count on its thread's data there.  It gives
   a turn only if a parked task may be what it waits for.  */

static void
give_turn (struct gomp_thread *thr, struct gomp_aside *aside, bool may_start)
{
  struct gomp_parking *parking = &thr->ts.member->tasks.parking;
  if (aside->busy || parking->holders > 0
      || (thr->task->features & GOMP_TASK_IS_UNTIED)
      || aside->waited_ns > DEADLOCK_NS)
    wait_a_turn (thr, gomp_innermost_tied (thr->task),
		 aside->begun && !aside->busy,
		 may_start && aside->waited_ns > 2UL * STALL_NS);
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
  for (const struct gomp_team_state *state = &inner;
       state->level > 0 && state->team_id == 0; state = &state->team->prev_ts)
    {
      struct gomp_team *team = state->team;
      team->crew->is_set_aside = true;
      if (team->prev_ts.member == NULL
	  || team->prev_ts.member->tasks.parking.count == 0)
	continue;
      any = true;
      thr->ts = team->prev_ts;
      thr->task = team->encountering_task;
      give_turn (thr, aside, false);
      copy_progress (&team->prev_ts, &thr->ts);
    }
  thr->ts = inner;
  thr->task = task;
  return any;
}

bool
gomp_give_parked_a_turn (struct gomp_aside *aside)
{
  struct gomp_thread *thr = gomp_thread ();
  unsigned here = thr->ts.member ? thr->ts.member->tasks.parking.count : 0;
  bool outer = thr->carrier->parked > here && give_outer_turns (thr, aside);
  if (thr->ts.member && here > 0 && !aside->busy)
    give_turn (thr, aside, aside->may_start);
  return here > 0 || outer;
}

bool
gomp_start_beside_waiter (void)
{
  struct gomp_thread *thr = gomp_thread ();
  return start_task (thr, gomp_innermost_tied (thr->task), NULL, false);
}

/* Give a turn to whatever THR has to run beyond its current team.  */

static inline void
offer_other_turns (const struct gomp_thread *thr)
{
  const struct gomp_carrier *carrier = thr->carrier;
  if (gomp_unlikely (
	carrier
	&& (carrier->cpu
	    || carrier->parked
		 > (thr->ts.member ? thr->ts.member->tasks.parking.count : 0))))
    gomp_make_way (&(struct gomp_aside){ .urgent = true, .busy = true });
}

bool
gomp_search_makes_way (struct gomp_thread *thr, struct gomp_search *search)
{
  struct gomp_member *member = thr->ts.member;
  if (gomp_may_await_event (thr, search)
      && start_task (thr, gomp_innermost_tied (search->constraint), search,
		     false))
    return true;
  if (member->tasks.parking.count > 0)
    offer_other_turns (thr);
  else if (gomp_has_others (thr)
	   && (search->wait.done_spinning || idle_ns (search) > LONG_WAIT_NS))
    {
      gomp_search_end (member, search);
      offer_other_turns (thr);
      return true;
    }
  return false;
}

/* The part of GOMP_taskyield that looks for a task.  Return whether one was started.  */

static __attribute__ ((noinline)) bool
end_round (struct gomp_thread *thr)
{
  struct gomp_parking *parking = &thr->ts.member->tasks.parking;
  if (start_task (thr, gomp_innermost_tied (thr->task), NULL, true))
    return true;
  parking->turns = parking->count + QUIET_TURNS;
  offer_other_turns (thr);
  /* The caller is probably waiting for another thread, which may need the CPU.  */
  if (thr->ts.team->nthreads > 1)
    gomp_wait_spin (&(struct gomp_wait){ 0 });
  return false;
}

void
GOMP_taskyield (void)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  if (member == NULL || !gomp_phase_has_tasks (member))
    {
      offer_other_turns (thr);
      return;
    }

  struct gomp_parking *parking = &member->tasks.parking;
  parking->busy = true;
  if (gomp_unlikely (parking->turns == 0
		     || (parking->count == 0 && has_tasks_at_hand (member)))
      && end_round (thr))
    return;
  if (parking->count > 0)
    gomp_resume_next (thr, gomp_innermost_tied (thr->task));
  else
    parking->turns--;
}
