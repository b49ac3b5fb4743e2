/* One look around for a task.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_LOOK_H
#define GOMP_TASK_SCHEDULE_LOOK_H 1

#include "task_schedule/search.h"

struct gomp_look
{
  struct gomp_member *member;
  struct gomp_search *search;
  /* How long the thread has been idle, and for how much of that it has been leaving
     tasks to others.  Both are the most if it is about to sleep.  */
  int64_t idle_ns, denied_ns;
  /* How many more places it may visit.  */
  int visits;
  /* If not null, it takes only tasks that lead to this marker.  */
  const struct gomp_task *wanted;
  /* Whether it met a task that it may not take, and whether another thief was first
     at its last victim.  */
  bool refused, outrun;
};

#pragma GCC visibility push(hidden)

/* Return whether LOOK may take TASK, which nobody else can meanwhile.  */
extern bool gomp_look_accepts (struct gomp_look *look,
			       const struct gomp_task *task);

/* Take a task for LOOK out of LIST: the first that it may if that is near the head,
   or else, if THOROUGH, the last.  */
extern struct gomp_task *gomp_take_listed (struct gomp_look *look,
					   struct gomp_task_list *list,
					   bool thorough);

/* Take a task for LOOK from another thread.  */
extern struct gomp_task *gomp_steal_task (struct gomp_look *look);

#pragma GCC visibility pop

static inline bool
gomp_look_is_last (const struct gomp_look *look)
{
  return look->idle_ns == INT64_MAX;
}

#endif /* GOMP_TASK_SCHEDULE_LOOK_H */
