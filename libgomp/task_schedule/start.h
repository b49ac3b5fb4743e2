/* When a task starts beside one that waits.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A task that has started is bound to its thread, so a thread is slow to start more: never
   while another is idle, and the more it has, the longer it waits.  */

#ifndef GOMP_TASK_SCHEDULE_START_H
#define GOMP_TASK_SCHEDULE_START_H 1

#include "task_schedule/parking.h"
#include "task_schedule/search.h"

enum
{
  /* With no stack to be had and none ended for this long, the parked tasks may all be
     waiting for one that has not started.  */
  GOMP_STALL_NS = 10000000
};

#pragma GCC visibility push(hidden)

/* Return a task that MEMBER may start under CONSTRAINT and the parked TIED, or NULL.
   Only if it MAY_DIG does it move another thread's tasks to get at one.  */
extern struct gomp_task *gomp_find_beside_parked (struct gomp_member *member,
						  struct gomp_task *constraint,
						  const struct gomp_task *tied,
						  bool may_dig);

/* Start a task beside THR's, which is within TIED, and return whether that was done.
   SEARCH, if not null, is ended first.  Only a task that YIELDS may have it put on top.  */
extern bool gomp_start_beside (struct gomp_thread *thr, struct gomp_task *tied,
			       struct gomp_search *search, bool yields);

#pragma GCC visibility pop

/* Return whether tasks are queued where MEMBER finds them without a steal.  */

static inline bool
gomp_has_tasks_at_hand (const struct gomp_member *member)
{
  return gomp_deque_size (&member->tasks.deque) > 0
	 || gomp_list_count (&member->tasks.inbox) > 0
	 || gomp_list_count (&member->tasks.node->queue) > 0
	 || gomp_list_count (&member->team->tasks.queue) > 0;
}

#endif /* GOMP_TASK_SCHEDULE_START_H */
