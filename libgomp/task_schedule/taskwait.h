/* Waiting inside a task.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_TASKWAIT_H
#define GOMP_TASK_SCHEDULE_TASKWAIT_H 1

#include "task_schedule/task.h"

#pragma GCC visibility push(hidden)

/* Run tasks as THR until all that SCOPE counts, and their descendants, end.  */
extern void gomp_wait_for_descendants (struct gomp_thread *thr,
				       const struct gomp_task *scope);

#pragma GCC visibility pop

#endif /* GOMP_TASK_SCHEDULE_TASKWAIT_H */
