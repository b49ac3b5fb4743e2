/* What tools are told of explicit tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TOOLING_TASKS_H
#define GOMP_TOOLING_TASKS_H 1

#include "tooling/record.h"

#pragma GCC visibility push(hidden)

/* events/tools.h describes these hooks.  */
extern void gomp_told_make_task (const struct gomp_task_request *request,
				 const uint64_t *bounds);
extern void gomp_told_target_made (struct gomp_task *task, void **depend);
extern void gomp_told_task_begins (void);
extern void gomp_told_task_ends (bool discarded);
extern void gomp_told_fulfils (struct gomp_task *task);
extern void gomp_told_group_begins (void);
extern void gomp_told_wait_begins (ompt_sync_region_t kind);
extern void gomp_told_wait_ends (ompt_sync_region_t kind);
extern void gomp_told_yields (void);

#pragma GCC visibility pop

#endif /* GOMP_TOOLING_TASKS_H */
