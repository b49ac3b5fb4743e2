/* What tools are told of regions, worksharing and locks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TOOLING_CONSTRUCTS_H
#define GOMP_TOOLING_CONSTRUCTS_H 1

#include "tooling/record.h"

#pragma GCC visibility push(hidden)

extern const struct gomp_tool_hooks gomp_told_hooks;

/* End the worksharing construct that TASK is in, if any.  */
extern void gomp_told_end_work (struct gomp_told_task *task);

/* Give the tool the EVENT, which is of a sync region or its wait, for END of KIND in TASK.  */
extern void gomp_told_sync (struct gomp_told_task *task, ompt_callbacks_t event,
			    ompt_sync_region_t kind, ompt_scope_endpoint_t end);

/* End the caller's initial task, if it is in one that a tool has been told of.  */
extern void gomp_told_initial_ends (void);

#pragma GCC visibility pop

#endif /* GOMP_TOOLING_CONSTRUCTS_H */
