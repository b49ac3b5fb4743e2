/* Running tasks while waiting for something.  See search.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread that would take any task parks before it sleeps, and whoever queues a
   task wakes one that is parked.  A constrained thread cannot be picked that
   cheaply, as only it can tell what it may run.  It is woken when its children
   end, and otherwise looks again after each of its naps.  */

#include "task_schedule/search.h"
#include "task_schedule/task.h"

enum
{
  /* Each look at a deque costs its owner a transfer at its next pop.  So a thief
     looks less often the longer it has found nothing, up to this.  */
  FIRST_LOOK_NS = 100,
  LAST_LOOK_NS = 1600
};

/* Count MEMBER among the IDLE threads in SEARCH, or not.  */

static void
set_idle (struct gomp_member *member, struct gomp_search *search, bool idle)
{
  if (search->counted_idle == idle || search->constraint)
    return;
  search->counted_idle = idle;
  __atomic_store_n (&member->tasks.idle, idle, __ATOMIC_RELAXED);
  if (member->team->tasks.nnodes > 1)
    __atomic_add_fetch (&member->tasks.node->idle, idle ? 1 : -1,
			__ATOMIC_RELAXED);
}

void
gomp_search_end (struct gomp_member *member, struct gomp_search *search)
{
  if (search->idle_since == 0)
    return;
  gomp_activity_ends (GOMP_WAIT);
  /* If we were woken for a task and do not take it, another must be.  That may
     have been at any time if the task is from beyond the barrier that we are
     only now leaving.  */
  if (!search->constraint
      && ((gomp_wait_is_armed (&search->wait) && !gomp_unpark (member))
	  || !gomp_phase_has_tasks (member)))
    gomp_offer_task (member);
  set_idle (member, search, false);
  search->idle_since = 0;
  search->wait = (struct gomp_wait){ 0 };
}

/* Get MEMBER ready to sleep in SEARCH, after one more look.  */

static void
park (struct gomp_member *member, struct gomp_search *search)
{
  gomp_wait_arm (&search->wait, search->event);
  if (search->constraint)
    return;

  __atomic_add_fetch (&member->team->tasks.parked, 1, __ATOMIC_RELAXED);
  /* Pairs with the acquire in gomp_unpark.  */
  __atomic_store_n (&member->tasks.parked, search->event, __ATOMIC_RELEASE);
  /* Pairs with the fence in gomp_offer_task.  */
  if (!gomp_heavy_fence ())
    search->naps = true;
}

/* Sleep as MEMBER, whose last look in SEARCH found nothing.  */

static void
sleep_in (struct gomp_member *member, struct gomp_search *search)
{
  /* The thread with the better claim may take another task instead.  */
  if (search->naps || search->passed_over)
    gomp_wait_nap (&search->wait, search->event);
  else
    gomp_wait_sleep (&search->wait, search->event, gomp_futex_bit (member->id));

  /* Woken for a task, so more may follow.  */
  if (!search->constraint && !gomp_unpark (member))
    search->wait = (struct gomp_wait){ 0 };
}

bool
gomp_search_step (struct gomp_thread *thr, struct gomp_search *search)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *task = gomp_find_task (member, search);
  if (task)
    {
      gomp_search_end (member, search);
      gomp_run_task (thr, task, search->constraint);
      return true;
    }

  struct gomp_wait *wait = &search->wait;
  if (search->idle_since == 0)
    {
      search->idle_since = gomp_rough_clock () | 1;
      set_idle (member, search, true);
      gomp_wait_begins (search->constraint ? GOMP_WAIT_TASKS
					   : GOMP_WAIT_BARRIER);
    }
  wait->look_ns = gomp_min (wait->look_ns + FIRST_LOOK_NS, LAST_LOOK_NS);
  if (gomp_wait_is_armed (wait))
    sleep_in (member, search);
  else if (!gomp_wait_spin (wait))
    park (member, search);
  return false;
}

/* Return whether the implicit task at or above TASK, or a taskgroup that it is
   in the midst of, has descendants that have not ended.  */

static bool
has_descendants (const struct gomp_task *task)
{
  for (const struct gomp_taskgroup *group = task->taskgroup;
       group && group->owner == task; group = group->prev)
    if (gomp_counts (group->scope) != 0)
      return true;
  return gomp_counts (task) != 0;
}

void
gomp_finish_own_tasks (struct gomp_thread *thr)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_search search = gomp_search_begin (NULL, &member->tasks.doorbell);
  while (has_descendants (thr->task))
    gomp_search_step (thr, &search);
  gomp_search_end (member, &search);

  if (thr->task->depend_hash)
    gomp_depend_forget (member, thr->task);
}
