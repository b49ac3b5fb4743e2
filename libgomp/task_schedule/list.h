/* A queue of tasks that threads share, under a lock.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_LIST_H
#define GOMP_TASK_SCHEDULE_LIST_H 1

#include "libgomp.h"

#pragma GCC visibility push(hidden)

/* Add TASK to LIST, after all that have as high a priority.  */
extern void gomp_list_add (struct gomp_task_list *list, struct gomp_task *task);

/* Add TASK at the head of LIST.  Neither has any priority.  */
extern void gomp_list_add_first (struct gomp_task_list *list,
				 struct gomp_task *task);

/* Take TASK out of LIST, whose lock the caller holds.  */
extern void gomp_list_remove (struct gomp_task_list *list,
			      struct gomp_task *task);

/* In the child of a fork, drop LIST's tasks if a lost thread was changing it.  */
extern void gomp_list_after_fork (struct gomp_task_list *list);

#pragma GCC visibility pop

/* Return about how many tasks LIST has.  */

static inline unsigned
gomp_list_count (const struct gomp_task_list *list)
{
  return __atomic_load_n (&list->count, __ATOMIC_RELAXED);
}

#endif /* GOMP_TASK_SCHEDULE_LIST_H */
