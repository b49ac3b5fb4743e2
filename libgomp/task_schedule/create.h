/* Making tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_CREATE_H
#define GOMP_TASK_SCHEDULE_CREATE_H 1

#include "task_schedule/task.h"

/* A task as the compiler describes it to GOMP_task.  */

struct gomp_task_request
{
  void (*fn) (void *);
  void *data;
  void (*copy) (void *, void *);
  long size, align;
  unsigned flags;
  int priority;
  void **depend, *detach;
  bool deferrable;
};

#pragma GCC visibility push(hidden)

/* Make the task of REQUEST, of which tools have been told, and see that it runs.  */
extern void gomp_create_task (const struct gomp_task_request *request);

/* Return a new deferred child of THR's task, with FEATURES and no arguments.  */
extern struct gomp_task *gomp_new_task (struct gomp_thread *thr,
					void (*fn) (void *), unsigned flags,
					unsigned features);

/* Count that TASK, and enter its dependences in DEPEND, which may be null.
   Return whether it is ready.  If not, its last predecessor will queue it.  */
extern bool gomp_admit_task (struct gomp_member *member, struct gomp_task *task,
			     void **depend);

/* Queue THR's new and ready TASK, or run it if too many are before it.  */
extern void gomp_queue_or_run (struct gomp_thread *thr, struct gomp_task *task);

#pragma GCC visibility pop

/* Return whether THR can defer a child of its task.  */

static inline bool
gomp_may_defer (const struct gomp_thread *thr)
{
  return thr->ts.member && !thr->task->final_task
	 && !thr->ts.team->tasks.defers_nothing;
}

/* Return the priority of a task whose clause has the value ASKED.  */

static inline int
gomp_task_priority (int asked)
{
  return asked > 0 ? (int) gomp_min (asked, gomp_max_task_priority_var) : 0;
}

/* Return ADDRESS, rounded up to a multiple of the power of two ALIGN.  */

static inline void *
gomp_align_up (void *address, size_t align)
{
  return (char *) address + (-(uintptr_t) address & (align - 1));
}

#endif /* GOMP_TASK_SCHEDULE_CREATE_H */
