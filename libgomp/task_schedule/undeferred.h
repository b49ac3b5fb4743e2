/* Running a task at once.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* In a team, such a task lives in a block, as its children may outlive it.  Nearly all
   leave nothing behind, and the next would set most of the block the same way.  So a
   thread keeps those blocks on a list of their own, with counts that add up to zero, no
   table of dependences, and the thread itself as creator and runner.  */

#ifndef GOMP_TASK_SCHEDULE_UNDEFERRED_H
#define GOMP_TASK_SCHEDULE_UNDEFERRED_H 1

#include "task_schedule/taskwait.h"

enum
{
  /* That list has a block for each level of a recursion, up to 2 MiB.  */
  GOMP_READY_DEPTH = 4096
};

#pragma GCC visibility push(hidden)

/* Return a new block for that list of MEMBER, the caller.  */
extern struct gomp_task *gomp_new_ready_block (struct gomp_member *member);

/* End the undeferred TASK of MEMBER, whose block is not for that list.  */
extern void gomp_leave_undeferred (struct gomp_member *member,
				   struct gomp_task *task);

#pragma GCC visibility pop

/* Make THR, which is in a team, enter a new child of its task that is FINAL or not.
   Return that.  */

static inline struct gomp_task *
gomp_begin_undeferred (struct gomp_thread *thr, bool final)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *task = member->tasks.ready;
  if (gomp_unlikely (task == NULL))
    task = gomp_new_ready_block (member);
  member->tasks.ready = task->next;

  gomp_inherit (task, thr->task, final);
  task->mark = gomp_deque_bottom (&member->tasks.deque);
  return thr->task = task;
}

/* Return whether the undeferred TASK, whose body has ended, has left nothing behind.  */

static inline bool
gomp_left_nothing (const struct gomp_task *task)
{
  return ((uintptr_t) task->depend_hash | gomp_counts (task)) == 0;
}

/* End THR's undeferred TASK, whose body has ended.  */

static inline void
gomp_end_undeferred (struct gomp_thread *thr, struct gomp_task *task)
{
  struct gomp_member *member = task->member;
  thr->task = task->parent;
  if (gomp_likely (gomp_left_nothing (task) && task->depth <= GOMP_READY_DEPTH))
    {
      task->next = member->tasks.ready;
      member->tasks.ready = task;
    }
  else
    gomp_leave_undeferred (member, task);
}

/* Run FN on DATA at once, as a child of THR's task that is FINAL or not.  */

static inline void
gomp_run_undeferred (struct gomp_thread *thr, void (*fn) (void *), void *data,
		     bool final)
{
  struct gomp_task *task = gomp_begin_undeferred (thr, final);
  fn (data);
  gomp_end_undeferred (thr, task);
}

/* Likewise for an untied task that could have been deferred.  */

static inline void
gomp_run_untied (struct gomp_thread *thr, void (*fn) (void *), void *data,
		 bool final)
{
  struct gomp_task *task = gomp_begin_undeferred (thr, final);
  task->features = GOMP_TASK_IS_UNTIED;
  gomp_block_of (task)->outer_constraint = task->parent;
  fn (data);
  task->features = 0;
  gomp_end_undeferred (thr, task);
}

/* Do as those do for THR, which has a task but no team, with the memory at TASK.  */

static inline void
gomp_begin_alone (struct gomp_thread *thr, struct gomp_task *task, bool final)
{
  struct gomp_task *parent = thr->task;
  gomp_init_child_task (task, parent, final || parent->final_task);
  task->member = NULL;
  task->mark = 0;
  thr->task = task;
}

static inline void
gomp_end_alone (struct gomp_thread *thr, struct gomp_task *task)
{
  /* A target construct or an event in it may have given the thread a team.  */
  if (gomp_unlikely (thr->ts.member != NULL))
    {
      gomp_wait_for_descendants (thr, task);
      gomp_end_body (thr->ts.member, task);
    }
  thr->task = task->parent;
}

static inline void
gomp_run_alone (struct gomp_thread *thr, struct gomp_task *task,
		void (*fn) (void *), void *data, bool final)
{
  gomp_begin_alone (thr, task, final);
  fn (data);
  gomp_end_alone (thr, task);
}

#endif /* GOMP_TASK_SCHEDULE_UNDEFERRED_H */
