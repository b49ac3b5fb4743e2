/* When a task starts beside one that waits.  See start.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/start.h"
#include "task_schedule/eager.h"

enum
{
  /* The stacks that a thread may have, and those that a large team shares.  Each is two
     of the 65,530 mappings that Linux allows.  */
  THREAD_STACKS = 256,
  TEAM_STACKS = 16384,
  FEWEST_STACKS = 8,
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
  SLOW_START_NS = 10000000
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

struct gomp_task *
gomp_find_beside_parked (struct gomp_member *member,
			 struct gomp_task *constraint,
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
  bool at_hand = gomp_has_tasks_at_hand (member);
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
  return (uint64_t) (now - parking->stalled_at) > GOMP_STALL_NS
	 && parking->locks == 0 && gomp_may_nest_deeply (member);
}

bool
gomp_start_beside (struct gomp_thread *thr, struct gomp_task *tied,
		   struct gomp_search *search, bool yields)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_parking *parking = &member->tasks.parking;
  bool has_stack = may_have_stack (member);
  /* A tied task starts only its descendants.  Its counts do not show those of an untied child
     that is running at once.  */
  if (tied && tied == thr->task && !gomp_has_descendants (tied))
    return false;
  if (!gomp_phase_has_tasks (member)
      || !(has_stack || (yields && has_stalled (member)))
      || leaves_to_others (member))
    return false;
  struct gomp_task *task = gomp_find_beside_parked (
    member, tied, gomp_parked_bar (member, tied), false);
  if (task == NULL)
    return false;

  if (search)
    gomp_search_end (member, search);
  parking->turns = parking->count + 1;
  parking->busy = true;
  if (member->team->nthreads > 1)
    parking->started_at = gomp_rough_clock ();
  if (has_stack && gomp_start_aside (thr, tied, task))
    return true;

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
