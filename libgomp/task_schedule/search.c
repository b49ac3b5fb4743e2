/* Running tasks while waiting for something.  See search.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An idle thread spins between looks, and then gets ready to sleep and takes a
   last look, which has no patience and misses nothing.  offer.h tells how it is
   woken.  */

#include "task_schedule/search.h"
#include "task_schedule/holders.h"
#include "task_schedule/task.h"
#include "task_schedule/yield.h"
#include "task_schedule/throttle.h"

enum
{
  /* Each look at a deque costs its owner a transfer at its next pop.  So a thief
     looks less often the longer it has found nothing, up to this.  */
  FIRST_LOOK_NS = 100,
  LAST_LOOK_NS = 1600,
  /* Looks that find no offer cost others nothing.  This is about two transfers.  */
  QUIET_LOOK_NS = 300
};

/* Put MEMBER among the LOOKING threads in SEARCH, or not.  */

static void
set_looking (struct gomp_member *member, struct gomp_search *search,
	     bool looking)
{
  if (search->looking == looking || search->constraint)
    return;
  search->looking = looking;
  if (looking)
    gomp_roll_join (member, GOMP_ROLL_LOOKING);
  else
    gomp_roll_leave (member, GOMP_ROLL_LOOKING);
}

static void
become_idle (struct gomp_member *member, struct gomp_search *search)
{
  search->idle_since = search->denied_since = gomp_rough_clock () | 1;
  if (search->constraint)
    return;
  __atomic_store_n (&member->tasks.idle, true, __ATOMIC_RELAXED);
  gomp_end_allowance (member);
}

void
gomp_search_continue (struct gomp_member *member, struct gomp_search *search,
		      const struct gomp_wait *wait)
{
  become_idle (member, search);
  if (!gomp_phase_has_tasks (member))
    search->wait = *wait;
}

/* Get MEMBER ready to sleep in SEARCH, after one more look.  */

static void
park (struct gomp_member *member, struct gomp_search *search)
{
  gomp_wait_arm (&search->wait, search->event);
  set_looking (member, search, false);
  search->parked = true;
  if (search->constraint)
    gomp_begin_napping (member, search->constraint);
  else
    gomp_park (member, search->event, search->bit);
}

/* Undo that, if it was done.  Return whether MEMBER was woken for a task.  */

static bool
unpark (struct gomp_member *member, struct gomp_search *search)
{
  if (!search->parked)
    return false;
  search->parked = false;
  if (search->constraint == NULL)
    return gomp_unpark (member);
  gomp_end_napping (member);
  return false;
}

void
gomp_search_end (struct gomp_member *member, struct gomp_search *search)
{
  if (search->idle_since == 0)
    return;
  gomp_activity_ends (GOMP_WAIT);
  unpark (member, search);
  if (search->constraint == NULL)
    {
      set_looking (member, search, false);
      __atomic_store_n (&member->tasks.idle, false, __ATOMIC_RELAXED);
      gomp_pass_on_wake (member);
    }
  search->idle_since = 0;
  search->wait = (struct gomp_wait){ 0 };
}

/* Sleep as MEMBER, whose last look in SEARCH found nothing.  */

static void
sleep_in (struct gomp_member *member, struct gomp_search *search)
{
  /* The thread with the better claim may take another task instead.  */
  if (search->constraint || search->passed_over)
    gomp_wait_nap (&search->wait, search->event);
  else
    gomp_wait_sleep (&search->wait, search->event, search->bit);

  /* Woken for a task, so more may follow.  */
  if (unpark (member, search))
    search->wait = (struct gomp_wait){ 0 };
}

/* Return whether nothing is left in the child of a fork that could end a wait of
   TEAM's one thread.  */

static bool
is_deserted (const struct gomp_team *team)
{
  if (!team->tasks.forked)
    return false;
  /* In the order opposite to that in which they fall.  */
  unsigned detached = __atomic_load_n (&team->tasks.detached, __ATOMIC_SEQ_CST);
  return detached
	 <= __atomic_load_n (&team->tasks.lost_events, __ATOMIC_SEQ_CST);
}

bool
gomp_search_step (struct gomp_thread *thr, struct gomp_search *search)
{
  struct gomp_member *member = thr->ts.member;
  if (gomp_unlikely (member->tasks.parking.count))
    return gomp_step_among_parked (thr, search);

  struct gomp_task *task = gomp_find_task (member, search);
  if (task)
    {
      gomp_search_end (member, search);
      search->sifted = false;
      gomp_run_task (thr, task, search->constraint);
      return true;
    }

  if (gomp_unlikely (gomp_search_has_company (thr, search))
      && gomp_search_makes_way (thr, search))
    return false;

  struct gomp_wait *wait = &search->wait;
  if (search->constraint)
    gomp_answer_lock_waiters (thr);
  if (search->idle_since == 0)
    {
      become_idle (member, search);
      gomp_wait_begins (search->constraint ? GOMP_WAIT_TASKS
					   : GOMP_WAIT_BARRIER);
    }
  wait->look_ns = gomp_min (wait->look_ns + FIRST_LOOK_NS,
			    search->disturbed ? LAST_LOOK_NS : QUIET_LOOK_NS);
  if (gomp_unlikely (is_deserted (member->team)))
    {
      search->abandoned = wait->done_spinning;
      wait->done_spinning = true;
    }
  else if (gomp_wait_is_armed (wait))
    sleep_in (member, search);
  else if (gomp_wait_spin (wait))
    set_looking (member, search, true);
  else
    park (member, search);
  return false;
}

void
gomp_finish_own_tasks (struct gomp_thread *thr)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_search search = gomp_search_begin (NULL, &member->tasks.doorbell);
  while (gomp_has_descendants (thr->task) && !search.abandoned)
    gomp_search_step (thr, &search);
  gomp_search_end (member, &search);

  gomp_end_allowance (member);
  if (thr->task->depend_hash)
    gomp_depend_forget (member, thr->task);
}
