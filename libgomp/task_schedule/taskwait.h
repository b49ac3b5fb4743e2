/* Waiting inside a task.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_TASKWAIT_H
#define GOMP_TASK_SCHEDULE_TASKWAIT_H 1

#include "task_schedule/task.h"

enum
{
  /* The bytes of stack for tasks that a thread need not have run there: dozens
     of ordinary levels.  Without a bound, a chain in which each task makes the
     next would overflow the stack.  */
  GOMP_NESTING_BYTES = 16384,
  /* A producer counts its children, which costs a transfer, only this often.  */
  GOMP_THROTTLE_PERIOD = 64
};

#pragma GCC visibility push(hidden)

/* Run tasks as THR until all that SCOPE counts, and their descendants, end.  */
extern void gomp_wait_for_descendants (struct gomp_thread *thr,
				       const struct gomp_task *scope);

/* Hold THR back if its task has far more children than the team can run.  */
extern void gomp_hold_back (struct gomp_thread *thr);

#pragma GCC visibility pop

/* Likewise, after each new child that did not go to the deque.  */

static inline void
gomp_throttle (struct gomp_thread *thr)
{
  if (thr->task->own_count / GOMP_COUNT_CHILD % GOMP_THROTTLE_PERIOD == 0)
    gomp_hold_back (thr);
}

/* Return whether MEMBER, the caller, has stack for a task that could wait.  */

static inline bool
gomp_may_nest (const struct gomp_member *member)
{
  return (uintptr_t) __builtin_dwarf_cfa () > member->tasks.stack_floor;
}

/* Note that MEMBER is about to run such a task.  Return the floor to restore
   afterwards.  */

static inline uintptr_t
gomp_begin_nesting (struct gomp_member *member)
{
  uintptr_t floor = member->tasks.stack_floor;
  if (floor == 0)
    member->tasks.stack_floor
      = (uintptr_t) __builtin_dwarf_cfa () - GOMP_NESTING_BYTES;
  return floor;
}

#endif /* GOMP_TASK_SCHEDULE_TASKWAIT_H */
