/* Waiting inside a task: taskwait and taskgroup.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/taskwait.h"
#include "task_schedule/search.h"

#define CHILD_BITS (GOMP_COUNT_SUBTREE - 1)

/* The part of wait_for_counts that looks beyond the deque.  It is apart so that
   recursion does not carry its frame.  */

static __attribute__ ((noinline)) void
search_for_counts (struct gomp_thread *thr, const struct gomp_task *counted,
		   uint64_t bits)
{
  struct gomp_search search = gomp_search_within_task (thr);
  while ((gomp_counts (counted) & bits) && !search.abandoned)
    gomp_search_step (thr, &search);
  gomp_search_end (thr->ts.member, &search);
}

/* Run tasks as THR until those BITS of the counts of COUNTED are zero.  */

static inline void
wait_for_counts (struct gomp_thread *thr, const struct gomp_task *counted,
		 uint64_t bits)
{
  struct gomp_task *current = thr->task;
  while (gomp_counts (counted) & bits)
    {
      struct gomp_member *member = thr->ts.member;
      struct gomp_task *task
	= gomp_list_count (&member->team->tasks.queue) > 0
	    ? NULL
	    : gomp_deque_pop (&member->tasks.deque,
			      gomp_own_from (member, current));
      if (task == NULL)
	{
	  search_for_counts (thr, counted, bits);
	  return;
	}
      gomp_took_last (member, member);
      gomp_run_task (thr, task, current);
    }
}

void
gomp_wait_for_descendants (struct gomp_thread *thr,
			   const struct gomp_task *scope)
{
  wait_for_counts (thr, scope, UINT64_MAX);
}

static inline __attribute__ ((always_inline)) void
wait_for_children (void)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_task *task = thr->task;
  if (thr->ts.member == NULL)
    return;
  wait_for_counts (thr, task, CHILD_BITS);
  if (gomp_unlikely (task->depend_hash != NULL))
    gomp_depend_forget (thr->ts.member, task);
}

static __attribute__ ((noinline, cold)) void
wait_and_tell (struct gomp_call call)
{
  gomp_tools->called (call);
  gomp_tools->wait_begins (ompt_sync_region_taskwait);
  wait_for_children ();
  gomp_tools->wait_ends (ompt_sync_region_taskwait);
  gomp_tools->returning ();
}

void
GOMP_taskwait (void)
{
  if (gomp_has_tools ())
    wait_and_tell (GOMP_THIS_CALL);
  else
    wait_for_children ();
}

void
GOMP_taskgroup_start (void)
{
  struct gomp_thread *thr = gomp_thread ();
  /* With no team, every task ends before its parent goes on.  */
  if (thr->ts.member == NULL)
    return;

  struct gomp_task *scope = gomp_block_take (thr->ts.member);
  struct gomp_taskgroup *group = &gomp_block_of (scope)->group;
  gomp_init_counts (scope, GOMP_TASK_MARKER);
  *group = (struct gomp_taskgroup){ .prev = thr->task->taskgroup,
				    .owner = thr->task,
				    .scope = scope };
  if (group->prev)
    group->reductions = group->prev->reductions;
  thr->task->taskgroup = group;
}

void
GOMP_taskgroup_end (void)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_task *task = thr->task;
  if (thr->ts.member == NULL)
    return;

  /* If the thread got its team inside the group, the task counts for it.  */
  struct gomp_task *scope = gomp_current_scope (task);
  gomp_wait_for_descendants (thr, scope);
  if (scope != task)
    {
      task->taskgroup = task->taskgroup->prev;
      gomp_block_give (thr->ts.member, scope);
    }
}
