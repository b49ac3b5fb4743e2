/* The end of a task.  See task.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/task.h"
#include "task_schedule/affinity.h"
#include "task_schedule/depend.h"
#include "task_schedule/eager.h"
#include "task_schedule/detach.h"
#include "task_schedule/queue.h"
#include "task_schedule/target.h"

enum
{
  /* The ancestors that a task may keep before it waits its turn: 512 KiB.  */
  POSTPONE_DEPTH = 1024,
  /* One in this many deep orphans gives way to older tasks.  A chain has one in
     GOMP_SHORTEN_DEPTH links, so it gives way about ten times a millisecond.  */
  ORPHANS_PER_TURN = 32
};

void
gomp_release_task (struct gomp_member *member, struct gomp_task *task)
{
  /* Orders each holder's last use before the block's next.  */
  if (__atomic_sub_fetch (&task->holds, 1, __ATOMIC_ACQ_REL) == 0)
    gomp_block_give (member, task);
}

/* Free TASK, whose subtree has ended, unless something else holds it.  */

static void
retire (struct gomp_member *member, struct gomp_task *task)
{
  if (task->features & (GOMP_TASK_HAS_DEPEND | GOMP_TASK_HAS_DETACH))
    gomp_release_task (member, task);
  else
    gomp_block_give (member, task);
}

void
gomp_count_down_shared (struct gomp_member *member, struct gomp_task *task,
			struct gomp_member *runner, uint64_t amount)
{
  /* Unless this ends TASK's subtree, TASK may be freed at any moment after it.
     Sequentially consistent, for the doorbell.  */
  while (__atomic_sub_fetch (&task->shared_count, amount, __ATOMIC_SEQ_CST)
	 == GOMP_COUNT_MERGED)
    {
      struct gomp_task *ended = task;
      task = ended->scope;
      runner = ended->creator;
      amount = GOMP_COUNT_SUBTREE;
      retire (member, ended);
    }
  gomp_event_notify_fenced (&runner->tasks.doorbell, GOMP_FUTEX_ANY);
}

/* Hand the count of the complete TASK to its descendants.  Return whether they
   have all ended already.  */

static bool
merge_counts (struct gomp_task *task)
{
  return gomp_counts (task) == 0
	 || __atomic_add_fetch (&task->shared_count,
				task->own_count + GOMP_COUNT_MERGED,
				__ATOMIC_ACQ_REL)
	      == GOMP_COUNT_MERGED;
}

void
gomp_complete_task (struct gomp_member *member, struct gomp_task *task)
{
  struct gomp_member *creator = task->creator;
  struct gomp_task *scope = task->scope;

  if (task->features & GOMP_TASK_HAS_HEAP_ARGS)
    free (gomp_block_of (task)->heap_args);
  if (task->features & GOMP_TASK_HAS_DEPEND)
    gomp_depend_release (member, task);
  if (task->features & GOMP_TASK_HAS_DETACH)
    gomp_uncount_detachable (task);

  uint64_t owed = task->adopted ? 0 : GOMP_COUNT_CHILD;
  if (owed && (scope != task->parent || gomp_counts (task) != 0))
    {
      gomp_count_down (member, task->parent, creator, owed);
      owed = 0;
    }
  if (merge_counts (task))
    {
      retire (member, task);
      gomp_count_down (member, scope, creator, owed + GOMP_COUNT_SUBTREE);
    }
}

/* Free the ancestors of TASK that only it keeps, as MEMBER.  */

static void
drop_ancestors (struct gomp_member *member, struct gomp_task *task)
{
  /* Otherwise a chain in which each task makes the next would keep them all.
     Nobody else can be reading an ancestor that has no other descendant.  */
  for (;;)
    {
      struct gomp_task *parent = task->parent;
      uint64_t only_us = GOMP_COUNT_MERGED + GOMP_COUNT_SUBTREE
			 + (task->adopted ? 0 : GOMP_COUNT_CHILD);
      if (task->scope != parent
	  || __atomic_load_n (&parent->shared_count, __ATOMIC_ACQUIRE)
	       != only_us)
	return;
      task->parent = parent->parent;
      task->scope = parent->scope;
      task->creator = parent->creator;
      task->depth = parent->depth;
      task->adopted = true;
      retire (member, parent);
    }
}

/* Return whether TASK's parent has ended.  */

static bool
is_orphan (const struct gomp_task *task)
{
  return __atomic_load_n (&task->parent->shared_count, __ATOMIC_RELAXED)
	 & GOMP_COUNT_MERGED;
}

bool
gomp_shorten_ancestry (struct gomp_member *member, struct gomp_task *task)
{
  if (!is_orphan (task))
    return true;
  drop_ancestors (member, task);
  if (task->postponed)
    return true;

  /* Every endless run of tasks is a chain of orphans, and the newest goes first.
     So now and then a link waits behind all else.  It also does if siblings keep
     its many ancestors, to let the deque drain.  */
  if (gomp_draw (member) % ORPHANS_PER_TURN == 0)
    member->tasks.owes_turn = true;
  else if (task->depth >= POSTPONE_DEPTH && task->priority == 0
	   && !member->tasks.draining && is_orphan (task))
    member->tasks.draining = true;
  else
    return true;
  task->postponed = true;
  task->priority = 0;
  gomp_post_task (member, member, task);
  return false;
}

/* Run the body of TASK as MEMBER.  Return false if a device goes on with it.  */

static bool
run_body (struct gomp_member *member, struct gomp_task *task)
{
  bool ended = true, own = !(task->features & GOMP_TASK_IS_RANGE);
  if (gomp_observing () && own)
    gomp_listener->task (task->fn);
  if (task->features & GOMP_TASK_IS_TARGET)
    ended = gomp_run_target_task (task);
  else if (task->features & GOMP_TASK_HAS_DATA)
    gomp_run_on_data (member, task);
  else if (task->features & GOMP_TASK_IS_TIMED)
    gomp_run_timed (member, task);
  else
    task->fn (task->fn_data);
  if (own)
    gomp_activity_ends (GOMP_TASK);
  return ended;
}

void
gomp_run_special_task (struct gomp_thread *thr, struct gomp_task *task,
		       struct gomp_task *constraint)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *suspended = thr->task;
  unsigned features = task->features;
  bool discarded = !(features & GOMP_TASK_MUST_RUN)
		   && gomp_tasks_cancelled (member->team, task->taskgroup);

  if (features & GOMP_TASK_IS_UNTIED)
    gomp_block_of (task)->outer_constraint = constraint;
  gomp_enter_task (thr, member, task);
  bool ended = discarded || run_body (member, task);
  thr->task = suspended;
  if (!ended)
    return;
  gomp_end_body (member, task);

  if (!(features & GOMP_TASK_HAS_DETACH)
      || gomp_detached_body_ended (task, discarded))
    gomp_complete_task (member, task);
}
