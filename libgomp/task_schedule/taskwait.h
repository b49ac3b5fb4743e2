/* Waiting inside a task.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_TASKWAIT_H
#define GOMP_TASK_SCHEDULE_TASKWAIT_H 1

#include "task_schedule/task.h"

enum
{
  /* The most tasks on a thread's stack that it could have deferred.  Without a
     bound, a chain in which each task makes the next would overflow it.  */
  GOMP_MAX_NESTING = 32,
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

#endif /* GOMP_TASK_SCHEDULE_TASKWAIT_H */
