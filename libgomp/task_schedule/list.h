/* A queue of tasks that threads share, under a lock.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_LIST_H
#define GOMP_TASK_SCHEDULE_LIST_H 1

#include "libgomp.h"

/* Return about how many tasks LIST has.  */

static inline unsigned
gomp_list_count (const struct gomp_task_list *list)
{
  return __atomic_load_n (&list->count, __ATOMIC_RELAXED);
}

/* Add TASK to LIST, after all that have as high a priority.  */

static inline void
gomp_list_add (struct gomp_task_list *list, struct gomp_task *task)
{
  gomp_mutex_lock (&list->lock);
  struct gomp_task *before = list->tail, *after = NULL;
  for (; task->priority > 0 && before && before->priority < task->priority;
       before = before->prev)
    after = before;
  task->prev = before;
  task->next = after;
  *(before ? &before->next : &list->head) = task;
  *(after ? &after->prev : &list->tail) = task;
  __atomic_store_n (&list->count, list->count + 1, __ATOMIC_RELAXED);
  gomp_mutex_unlock (&list->lock);
}

/* Take TASK out of LIST, whose lock the caller holds.  */

static inline void
gomp_list_remove (struct gomp_task_list *list, struct gomp_task *task)
{
  *(task->prev ? &task->prev->next : &list->head) = task->next;
  *(task->next ? &task->next->prev : &list->tail) = task->prev;
  __atomic_store_n (&list->count, list->count - 1, __ATOMIC_RELAXED);
}

#endif /* GOMP_TASK_SCHEDULE_LIST_H */
