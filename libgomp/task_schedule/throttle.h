/* Holding back a task that makes far more children than the team can run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_THROTTLE_H
#define GOMP_TASK_SCHEDULE_THROTTLE_H 1

#include "task_schedule/loan.h"
#include "task_schedule/task.h"

enum
{
  /* A producer counts its children, which costs a transfer, only this often.  */
  GOMP_THROTTLE_PERIOD = 64
};

#pragma GCC visibility push(hidden)

/* Run tasks or wait as THR until its task has few enough children.  */
extern void gomp_hold_back (struct gomp_thread *thr);

#pragma GCC visibility pop

/* Likewise, after each new child that did not go to the deque.  */

static inline void
gomp_throttle (struct gomp_thread *thr)
{
  if (thr->task->own_count / GOMP_COUNT_CHILD % GOMP_THROTTLE_PERIOD == 0)
    gomp_hold_back (thr);
}

/* Give back what MEMBER, the caller, has borrowed for many children.  */

static inline void
gomp_end_allowance (struct gomp_member *member)
{
  gomp_repay (&member->tasks.allowance, &member->team->tasks.lent_to_parents);
}

#endif /* GOMP_TASK_SCHEDULE_THROTTLE_H */
