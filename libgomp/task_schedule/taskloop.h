/* The tasks of a taskloop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_TASKLOOP_H
#define GOMP_TASK_SCHEDULE_TASKLOOP_H 1

#include "support/space.h"
#include "task_schedule/create.h"

#pragma GCC visibility push(hidden)

/* Make as THR the tasks of a loop over SPACE, which is not empty.  REQUEST describes each, but with the
   flags of the whole construct.  NUMBER is the value of its grainsize or num_tasks clause, or zero.  Unless
   the flags say nogroup, the caller is in the loop's taskgroup, and waits for it here.  */
extern void gomp_create_loop_tasks (struct gomp_thread *thr,
				    const struct gomp_task_request *request,
				    const struct gomp_space *space,
				    uint64_t number);

#pragma GCC visibility pop

#endif /* GOMP_TASK_SCHEDULE_TASKLOOP_H */
