/* What tools are told of the dependences of tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The scheduler forgets a task that has finished, but the sanitizer must still hear that a later one
   follows it.  So each parent has a table of the addresses that its children have named, which lasts
   until they have all ended.  Only the parent's thread changes it.  */

#ifndef GOMP_TOOLING_DEPENDENCES_H
#define GOMP_TOOLING_DEPENDENCES_H 1

#include "tooling/record.h"

#pragma GCC visibility push(hidden)

/* Give the new TASK the dependences in the compiler's list DEPEND, and tell the tool.  */
extern void gomp_told_add_dependences (struct gomp_told_task *task,
				       void **depend);

/* Tell the sanitizer that TASK begins after those that it depends on, and has ended before those that
   depend on it.  */
extern void gomp_told_follow_predecessors (const struct gomp_told_task *task);
extern void gomp_told_precede_successors (const struct gomp_told_task *task);

/* The hook of that name in events/tools.h.  */
extern void gomp_told_depended (void **depend);

/* Let go of the children that TASK's table holds, as it will make no more.  */
extern void gomp_told_forget_children (struct gomp_told_task *task);

/* Free the table of TASK, all of whose children are complete.  */
extern void gomp_told_children_ended (struct gomp_told_task *task);

/* Free all that TASK has for dependences.  */
extern void gomp_told_free_dependences (struct gomp_told_task *task);

#pragma GCC visibility pop

#endif /* GOMP_TOOLING_DEPENDENCES_H */
