/* Dependences between sibling tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_DEPEND_H
#define GOMP_TASK_SCHEDULE_DEPEND_H 1

#include "task_schedule/task.h"

#pragma GCC visibility push(hidden)

/* Make the new TASK of MEMBER follow the siblings that DEPEND, the compiler's
   list, puts before it.  Return whether none of them is left.  */
extern bool gomp_depend_enter (struct gomp_member *member,
			       struct gomp_task *task, void **depend);

/* Queue the tasks that the completion of TASK makes ready.  MEMBER is the caller,
   or null if that is not in the team.  */
extern void gomp_depend_release (struct gomp_member *member,
				 struct gomp_task *task);

/* Return whether a new child of PARENT with DEPEND would have to wait.  */
extern bool gomp_depend_would_block (const struct gomp_task *parent,
				     void **depend);

/* Wait as THR, whose task has a table, for what an undeferred child with DEPEND must
   follow.  */
extern void gomp_depend_await (struct gomp_thread *thr, void **depend);

/* Return whether MARKER waits for TASK, which is yet to start, or for a task that
   does.  Only their parent's thread may ask.  A long way counts as leading there. */
extern bool gomp_depend_leads_to (const struct gomp_task *task,
				  const struct gomp_task *marker);

/* Add the items that DEPEND writes to DATA.  */
extern void gomp_depend_written_data (void **depend,
				      struct gomp_task_data *data);

#pragma GCC visibility pop

#endif /* GOMP_TASK_SCHEDULE_DEPEND_H */
