/* The tasks of a taskloop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_TASKLOOP_H
#define GOMP_TASK_SCHEDULE_TASKLOOP_H 1

#include "support/space.h"
#include "task_schedule/create.h"

#pragma GCC visibility push(hidden)

/* Return the tasks of a loop over SPACE, which is not empty.  REQUEST describes each, but
   with the flags of the whole construct.  NUMBER is the value of its grainsize or
   num_tasks clause, or zero.  */
extern struct gomp_taskloop *
gomp_new_taskloop (const struct gomp_task_request *request,
		   const struct gomp_space *space, uint64_t number);

/* See that the tasks of LOOP, which may be null, are run and that it is freed.  Unless it
   has nogroup, end the taskgroup that the caller has begun for it.  This is a step apart
   so that recursion does not carry the frames of the first.  */
extern void gomp_run_taskloop (struct gomp_taskloop *loop);

#pragma GCC visibility pop

#endif /* GOMP_TASK_SCHEDULE_TASKLOOP_H */
