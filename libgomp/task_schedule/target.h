/* The tasks of target constructs with nowait.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_TARGET_H
#define GOMP_TASK_SCHEDULE_TARGET_H 1

#include "libgomp.h"

#pragma GCC visibility push(hidden)

/* Run the next part of the target TASK.  Return false if it has gone on to the
   device, after which it is queued again.  */
extern bool gomp_run_target_task (struct gomp_task *task);

#pragma GCC visibility pop

#endif /* GOMP_TASK_SCHEDULE_TARGET_H */
