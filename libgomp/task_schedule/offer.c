/* Telling idle threads of queued tasks.  See offer.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/offer.h"

enum
{
  /* One thread may be waking for each so many CPUs.  A wake-up takes about as long
     to arrive as a thread takes to make this many.  */
  CPUS_PER_WAKING = 4,
  WAKES_PASSED_ON = 2,
  /* How far up a task's ancestors a napping thread is sought.  Beyond that it
     finds the task after its nap.  */
  NAPPING_ANCESTORS = 64
};

bool
gomp_wake_member (struct gomp_member *member)
{
  if (!gomp_is_on_roll (member, GOMP_ROLL_PARKED))
    return false;

  /* Whoever takes it off the roll has acquired the arming of the event.  If it has
     parked elsewhere since, it was awake meanwhile, which is all that we need.  */
  if (!gomp_roll_leave (member, GOMP_ROLL_PARKED))
    return false;
  __atomic_add_fetch (&member->team->tasks.waking, 1, __ATOMIC_SEQ_CST);
  gomp_event_wake (
    __atomic_load_n (&member->tasks.parked_at, __ATOMIC_RELAXED),
    __atomic_load_n (&member->tasks.parked_bit, __ATOMIC_RELAXED));
  return true;
}

/* Wake a parked thread near the cell NEAR as MEMBER, unless enough are waking.
   Return whether any is parked.  */

static bool
wake_one (struct gomp_member *member, struct gomp_task_cell *near)
{
  const struct gomp_team *team = near->members[0]->team;
  /* A further thread would only take a CPU from one that works.  */
  if (gomp_team_is_crowded (team)
      && gomp_roll_find (member, near, GOMP_ROLL_LOOKING))
    return true;
  for (;;)
    {
      /* Those are yet to count themselves off, and look after they have.  */
      if (__atomic_load_n (&team->tasks.waking, __ATOMIC_SEQ_CST)
	  > (int) (gomp_wait_cpus () - 1) / CPUS_PER_WAKING)
	return true;
      struct gomp_member *sleeper
	= gomp_roll_find (member, near, GOMP_ROLL_PARKED);
      if (sleeper == NULL)
	return false;
      if (gomp_wake_member (sleeper))
	return true;
    }
}

/* Cease to count MEMBER as napping, and return whether it was counted.  */

static bool
end_napping (struct gomp_member *member)
{
  if (!__atomic_exchange_n (&member->tasks.napping_in, NULL, __ATOMIC_ACQUIRE))
    return false;
  __atomic_sub_fetch (&member->team->tasks.napping, 1, __ATOMIC_RELAXED);
  return true;
}

/* Wake a thread that naps in an ancestor of the caller's task.  */

static void
wake_ancestor (void)
{
  const struct gomp_task *task = gomp_thread ()->task;
  for (int i = 0; i < NAPPING_ANCESTORS && (task = task->parent); i++)
    if (__atomic_load_n (&task->member->tasks.napping_in, __ATOMIC_RELAXED)
	  == task
	&& end_napping (task->member))
      {
	gomp_event_wake (&task->member->tasks.doorbell, GOMP_FUTEX_ANY);
	return;
      }
}

void
gomp_wake_for_task (struct gomp_member *member, struct gomp_member *holder)
{
  const struct gomp_team *team = holder->team;
  if (!(gomp_roll_summary (team, GOMP_ROLL_PARKED)
	&& wake_one (member, holder->tasks.cell))
      && member && __atomic_load_n (&team->tasks.napping, __ATOMIC_RELAXED))
    wake_ancestor ();
}

bool
gomp_retract (struct gomp_member *member, struct gomp_member *holder)
{
  if (!gomp_is_on_roll (holder, GOMP_ROLL_OFFERING)
      || !gomp_roll_leave (holder, GOMP_ROLL_OFFERING))
    return false;
  /* Pairs with the fence in gomp_offer_task.  */
  gomp_full_fence ();
  if (!gomp_holds_tasks (holder))
    return false;
  gomp_offer_task (member, holder);
  return true;
}

bool
gomp_retract_cells (struct gomp_member *member, unsigned bit)
{
  struct gomp_team *team = member->team;
  if (!gomp_roll_prune (team, GOMP_ROLL_OFFERING, bit))
    return false;
  if (gomp_roll_summary (team, GOMP_ROLL_PARKED))
    wake_one (member, team->tasks.cells[bit]);
  return true;
}

/* Return a thread of MEMBER's team that holds tasks, or NULL.  */

static struct gomp_member *
find_holder (struct gomp_member *member)
{
  struct gomp_member *holder;
  while (
    (holder = gomp_roll_find (member, member->tasks.cell, GOMP_ROLL_OFFERING))
    && !gomp_holds_tasks (holder))
    gomp_retract (member, holder);
  return holder;
}

void
gomp_pass_on_wake (struct gomp_member *member)
{
  struct gomp_team *team = member->team;
  if (gomp_likely (gomp_roll_summary (team, GOMP_ROLL_PARKED) == 0))
    return;

  /* Pairs with the fence of whoever woke nobody because we were looking.  */
  gomp_full_fence ();
  const struct gomp_member *holder
    = gomp_list_count (&team->tasks.queue) > 0 ? member : find_holder (member);
  for (int i = 0;
       holder && i < WAKES_PASSED_ON && wake_one (member, holder->tasks.cell);)
    i++;
}

void
gomp_park (struct gomp_member *member, struct gomp_event *event, unsigned bit)
{
  __atomic_store_n (&member->tasks.parked_at, event, __ATOMIC_RELAXED);
  __atomic_store_n (&member->tasks.parked_bit, bit, __ATOMIC_RELAXED);
  gomp_roll_join (member, GOMP_ROLL_PARKED);
  /* Pairs with the fence in gomp_offer_task.  */
  gomp_full_fence ();
}

bool
gomp_unpark (struct gomp_member *member)
{
  if (gomp_roll_leave (member, GOMP_ROLL_PARKED))
    return false;
  __atomic_sub_fetch (&member->team->tasks.waking, 1, __ATOMIC_SEQ_CST);
  /* Pairs with the fence of whoever woke nobody because of us.  */
  gomp_full_fence ();
  return true;
}

void
gomp_begin_napping (struct gomp_member *member, const struct gomp_task *task)
{
  __atomic_add_fetch (&member->team->tasks.napping, 1, __ATOMIC_RELAXED);
  /* Releases the arming of the doorbell to end_napping.  */
  __atomic_store_n (&member->tasks.napping_in, task, __ATOMIC_RELEASE);
  gomp_full_fence ();
}

void
gomp_end_napping (struct gomp_member *member)
{
  end_napping (member);
}

bool
gomp_team_has_idle (struct gomp_member *member)
{
  struct gomp_task_cell *cell = member->tasks.cell;
  if (gomp_roll_find (member, cell, GOMP_ROLL_LOOKING))
    return true;
  if (gomp_roll_find (member, cell, GOMP_ROLL_PARKED) == NULL)
    return __atomic_load_n (&member->team->tasks.waking, __ATOMIC_RELAXED) > 0;
  /* Our pruning may have hidden it from a thread with a task.  */
  gomp_pass_on_wake (member);
  return true;
}
