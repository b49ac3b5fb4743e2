/* Running a task at once.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_UNDEFERRED_H
#define GOMP_TASK_SCHEDULE_UNDEFERRED_H 1

#include "task_schedule/taskwait.h"

/* Run FN on DATA at once, as a child of THR's task that is FINAL or not.  */

static inline void
gomp_run_undeferred (struct gomp_thread *thr, void (*fn) (void *), void *data,
		     bool final)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *parent = thr->task, *task = gomp_block_take (member);

  gomp_init_child_task (task, parent, final);
  gomp_enter_task (thr, member, task);
  fn (data);
  thr->task = parent;

  gomp_end_body (member, task);
  if (gomp_likely (gomp_counts (task) == 0))
    gomp_block_give (member, task);
  else
    gomp_leave_subtree (member, task);
}

/* Likewise for THR in no team, with the memory at TASK.  */

static inline void
gomp_run_alone (struct gomp_thread *thr, struct gomp_task *task,
		void (*fn) (void *), void *data, bool final)
{
  struct gomp_task *parent = gomp_current_task ();
  gomp_init_child_task (task, parent, final || parent->final_task);
  task->member = NULL;
  task->mark = 0;
  thr->task = task;
  fn (data);

  /* A target construct or an event in it may have given the thread a team.  */
  if (gomp_unlikely (thr->ts.member != NULL))
    {
      gomp_wait_for_descendants (thr, task);
      gomp_end_body (thr->ts.member, task);
    }
  thr->task = task->parent;
}

#endif /* GOMP_TASK_SCHEDULE_UNDEFERRED_H */
