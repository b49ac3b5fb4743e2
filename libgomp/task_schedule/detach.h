/* Tasks that end with an event.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An event's handle is the address of a task, whose memory the event holds.  */

#ifndef GOMP_TASK_SCHEDULE_DETACH_H
#define GOMP_TASK_SCHEDULE_DETACH_H 1

#include "task_schedule/create.h"

#pragma GCC visibility push(hidden)

/* Give the new TASK an event.  */
extern void gomp_make_detachable (struct gomp_task *task);

/* Note that the body of that TASK has ended or was DISCARDED.  Return whether
   the caller is to complete it.  */
extern bool gomp_detached_body_ended (struct gomp_task *task, bool discarded);

/* Gives the caller, which is in no team, one of its own, to count a task that
   outlasts its body.  The layer above sets this.  */
extern void (*gomp_lone_team_maker) (void);

/* Return an event for a task that was cancelled before it was made.  */
extern struct gomp_task *gomp_abandoned_event (void);

/* Cease to count the complete TASK among those that wait for their event.  */
extern void gomp_uncount_detachable (const struct gomp_task *task);

#pragma GCC visibility pop

/* Store the handle of EVENT for the program, and for the task of REQUEST, whose
   arguments begin with it.  */

static inline void
gomp_publish_event (const struct gomp_task_request *request,
		    struct gomp_task *event)
{
  /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): its flag says it has one.  */
  *(void **) request->detach = event;
  if (request->data)
    *(void **) request->data = event;
}

#endif /* GOMP_TASK_SCHEDULE_DETACH_H */
