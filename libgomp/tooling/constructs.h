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

/* End the caller's initial task, if it is in one that a tool has been told of.  */
extern void gomp_told_initial_ends (void);

#pragma GCC visibility pop

#endif /* GOMP_TOOLING_CONSTRUCTS_H */
