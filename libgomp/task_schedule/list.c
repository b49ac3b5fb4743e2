/* A queue of tasks that threads share, under a lock.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The list is in the order in which its tasks are to run.  An index of the
   priorities in it finds a new task's place by bisection.  The highest is last
   there, as it comes and goes most often.  */

#include "task_schedule/list.h"
#include "task_schedule/loan.h"
#include <string.h>

struct gomp_priorities
{
  unsigned count, room;
  struct level
  {
    int priority;
    struct gomp_task *last;
  } levels[];
};

/* Return the first level of INDEX that has at least PRIORITY, or else its end.  */

static struct level *
find_level (struct gomp_priorities *index, int priority)
{
  unsigned low = 0, high = index->count;
  while (low < high)
    if (index->levels[(low + high) / 2].priority < priority)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return &index->levels[low];
}

/* Make TASK the last of its priority in LIST's index.  Return the task that it is
   to follow, or NULL.  */

static struct gomp_task *
enter_priority (struct gomp_task_list *list, struct gomp_task *task)
{
  struct gomp_priorities *index = list->priorities;
  if (index == NULL || index->count == index->room)
    {
      unsigned count = index ? index->count : 0, room = 2 * count + 8;
      index
	= gomp_realloc (index, sizeof *index + room * sizeof (struct level));
      index->count = count;
      index->room = room;
      list->priorities = index;
    }

  struct level *level = find_level (index, task->priority);
  size_t higher = index->levels + index->count - level;
  struct gomp_task *before = higher ? level->last : NULL;
  if (higher == 0 || level->priority != task->priority)
    {
      memmove (level + 1, level, higher * sizeof *level);
      index->count++;
    }
  *level = (struct level){ task->priority, task };
  return before;
}

/* Take TASK, the last of its priority, out of INDEX.  */

static void
leave_priority (struct gomp_priorities *index, const struct gomp_task *task)
{
  struct level *level = find_level (index, task->priority);
  if (task->prev && task->prev->priority == task->priority)
    level->last = task->prev;
  else
    memmove (level, level + 1,
	     (index->levels + --index->count - level) * sizeof *level);
}

/* Link TASK into LIST after BEFORE, or first if that is null.  */

static void
insert (struct gomp_task_list *list, struct gomp_task *before,
	struct gomp_task *task)
{
  struct gomp_task **link = before ? &before->next : &list->head;
  task->prev = before;
  task->next = *link;
  *(*link ? &(*link)->prev : &list->tail) = task;
  *link = task;
  __atomic_store_n (&list->count, list->count + 1, __ATOMIC_RELAXED);
}

void
gomp_list_add (struct gomp_task_list *list, struct gomp_task *task)
{
  gomp_mutex_lock (&list->lock);
  insert (list, task->priority > 0 ? enter_priority (list, task) : list->tail,
	  task);
  gomp_mutex_unlock (&list->lock);
}

void
gomp_list_add_first (struct gomp_task_list *list, struct gomp_task *task)
{
  gomp_mutex_lock (&list->lock);
  insert (list, NULL, task);
  gomp_mutex_unlock (&list->lock);
}

void
gomp_list_remove (struct gomp_task_list *list, struct gomp_task *task)
{
  if (task->priority > 0
      && (task->next == NULL || task->next->priority != task->priority))
    leave_priority (list->priorities, task);
  *(task->prev ? &task->prev->next : &list->head) = task->next;
  *(task->next ? &task->next->prev : &list->tail) = task->prev;
  __atomic_store_n (&list->count, list->count - 1, __ATOMIC_RELAXED);
  if (list->head == NULL && gomp_loan (&list->loan))
    gomp_repay (&list->loan, &task->creator->team->tasks.lent_to_lists);
}

void
gomp_list_after_fork (struct gomp_task_list *list)
{
  if (list->lock != GOMP_MUTEX_FREE)
    *list = (struct gomp_task_list){ 0 };
}
