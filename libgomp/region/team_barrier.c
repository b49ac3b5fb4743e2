/* A team's barrier: the tree, with tasks and cancellation.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread arrives only when every task that descends from its implicit task has
   finished.  So when all have arrived no task is left, and the tree need know
   nothing of them.  A thread that waits at a gate runs tasks for those that have
   yet to arrive.

   Cancellation needs nothing of the tree either.  A thread that has left a
   cancelled region goes on arriving at barriers until all have left, so the
   others find their barriers complete and learn of it there.  */

#include "libgomp.h"
#include "task_schedule/yield.h"

static inline gomp_barrier_state_t
arrive (const struct gomp_member *member)
{
  unsigned won = gomp_barrier_arrive (&member->path);
  return (gomp_barrier_state_t){ won, won == member->path.length };
}

/* Arrive as MEMBER of TEAM, which is observed or can be cancelled.  */

static __attribute__ ((noinline)) gomp_barrier_state_t
arrive_slowly (struct gomp_team *team, const struct gomp_member *member)
{
  if (gomp_observing ())
    gomp_listener->barrier ();
  gomp_barrier_state_t state = arrive (member);
  /* Everyone has left the construct, and nobody is in the next.  */
  if (state.last && team->work_share_cancelled)
    team->work_share_cancelled = 0;
  return state;
}

gomp_barrier_state_t
gomp_barrier_wait_start (gomp_barrier_t *barrier)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  struct gomp_team *team = gomp_team_of_barrier (barrier);

  GOMP_TELL (barrier_begins);
  if (gomp_unlikely (gomp_phase_has_tasks (member)))
    gomp_finish_own_tasks (thr);

  if (gomp_unlikely (gomp_events.slow_tasks))
    return arrive_slowly (team, member);
  return arrive (member);
}

/* Wait at STEP's gate as THR, running the team's tasks once it has any.  */

static void
wait_at_gate (struct gomp_thread *thr, const struct gomp_barrier_step *step)
{
  struct gomp_member *member = thr->ts.member;
  const unsigned *gate = step->gate;
  struct gomp_wait wait = { 0 };

  gomp_wait_begins (GOMP_WAIT_BARRIER);
  __atomic_store_n (&member->tasks.present, false, __ATOMIC_RELAXED);
  do
    if (gomp_gate_is_open (gate, &member->path))
      {
	__atomic_store_n (&member->tasks.present, true, __ATOMIC_RELAXED);
	gomp_activity_ends (GOMP_WAIT);
	return;
      }
  while (!gomp_phase_has_tasks (member)
	 && !gomp_carries_others (thr->carrier, 0) && gomp_wait_spin (&wait));

  /* It sleeps as an idle thread in any case, as tasks may yet come.  */
  struct gomp_search search
    = gomp_search_begin (NULL, gomp_meeting_event (step->meeting, step->rank));
  search.bit = gomp_futex_bit (step->rank);
  gomp_search_continue (member, &search, &wait);
  __atomic_store_n (&member->tasks.present, true, __ATOMIC_RELAXED);
  while (!gomp_gate_is_open (gate, &member->path) && !search.abandoned)
    gomp_search_step (thr, &search);
  gomp_search_end (member, &search);
}

/* Begin the next phase for MEMBER of TEAM, which LEADS if it opened the barrier.  */

static inline void
begin_phase (const struct gomp_team *team, struct gomp_member *member,
	     bool leads)
{
  struct gomp_member_loops *loops = &member->loops;
  if (gomp_unlikely (__atomic_load_n (&team->noticed, __ATOMIC_RELAXED)
		     >= loops->next.phase))
    gomp_hier_read_notices (member);
  loops->next = (struct gomp_turn){ loops->next.phase + 1, 0 };
  loops->uses = 0;
  loops->leads = leads;
}

void
gomp_team_barrier_wait_end (gomp_barrier_t *barrier, gomp_barrier_state_t state)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_barrier_path *path = &thr->ts.member->path;

  if (!state.last)
    wait_at_gate (thr, &path->steps[state.won]);
  gomp_barrier_depart (path, state.won);
  begin_phase (gomp_team_of_barrier (barrier), thr->ts.member, state.last);
  GOMP_TELL (barrier_ends);
}

bool
gomp_team_barrier_wait_cancel_end (gomp_barrier_t *barrier,
				   gomp_barrier_state_t state)
{
  gomp_team_barrier_wait_end (barrier, state);
  return gomp_team_barrier_cancelled (barrier);
}

void
gomp_team_barrier_wait (gomp_barrier_t *barrier)
{
  gomp_team_barrier_wait_end (barrier, gomp_barrier_wait_start (barrier));
}

bool
gomp_team_barrier_wait_cancel (gomp_barrier_t *barrier)
{
  return gomp_team_barrier_wait_cancel_end (barrier,
					    gomp_barrier_wait_start (barrier));
}

void
gomp_team_barrier_wait_final (gomp_barrier_t *barrier)
{
  GOMP_TELL (body_ends);
  if (gomp_likely (!gomp_cancel_var))
    {
      gomp_team_barrier_wait (barrier);
      return;
    }

  /* The barrier orders all that is written here.  */
  struct gomp_team *team = gomp_team_of_barrier (barrier);
  const struct gomp_barrier_path *path = &gomp_thread ()->ts.member->path;
  __atomic_add_fetch (&team->finished, 1, __ATOMIC_RELAXED);
  do
    {
      gomp_barrier_state_t state = gomp_barrier_wait_start (barrier);
      /* A path is empty in a team of one, and in the child of a fork.  */
      if (state.last && (team->finished == team->nthreads || path->length == 0))
	{
	  team->finished = 0;
	  team->ended_at = path->passed + 1;
	}
      gomp_team_barrier_wait_end (barrier, state);
    }
  while (team->ended_at != path->passed);
}

bool
gomp_team_take_single (struct gomp_team *team)
{
  /* The count is at least the caller's, and equal until somebody wins.  */
  unsigned long mine = gomp_thread ()->ts.single_count++;
  unsigned long *taken = team->barrier.singles;
  return __atomic_load_n (taken, __ATOMIC_RELAXED) == mine
	 && __atomic_compare_exchange_n (taken, &mine, mine + 1, false,
					 __ATOMIC_ACQ_REL, __ATOMIC_RELAXED);
}
