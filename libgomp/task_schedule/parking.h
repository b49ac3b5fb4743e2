/* Tasks that step aside, with their stacks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A task that steps aside stays where it is, on top of whatever it was nested in, and
   the task that takes its place gets a new stack.  So one that never waits needs none.
   The parked stacks of a thread form a queue, and only that thread touches it.

		 yields, or waits		      its first task ends
     parked <------------------------ running ---------------------------> freed
	    ------------------------>    ^
		   its turn comes	 +---- another stack starts a task

   The thread's own stack never ends: it is in the queue whenever another runs.  Nothing
   wakes a parked task.  It looks at its condition in each of its turns.

   All the stacks share the thread's deque.  Those of its tasks that are at or above the
   floor are the current stack's, and the floor is raised at each switch.  A task finds
   its older descendants by looking through the rest.

   OpenMP lets a tied task start only if it descends from every tied task that its
   thread has suspended, other than at a barrier.  Those form a chain, so the deepest
   speaks for all.  A stack that did not begin beneath that one is barred: it takes none
   of the fast paths, which ask nothing.  contrib/models/parking.pml checks that tasks,
   locks and the barrier get on.  */

#ifndef GOMP_TASK_SCHEDULE_PARKING_H
#define GOMP_TASK_SCHEDULE_PARKING_H 1

#include "context/switch.h"
#include "task_schedule/task.h"

/* A parked stack.  This lies in its top frame.  */

struct gomp_parked
{
  struct gomp_context context;
  struct gomp_parked *next, *next_tied;
  /* The innermost tied task on it that is not at a barrier, or NULL.  */
  struct gomp_task *tied;
};

#pragma GCC visibility push(hidden)

/* Park THR's stack, which is within TIED, and resume the first that is parked.  */
extern void gomp_resume_next (struct gomp_thread *thr, struct gomp_task *tied);

/* Park it likewise and start TASK.  Return false, having done neither, if there is no
   stack.  */
extern bool gomp_start_aside (struct gomp_thread *thr, struct gomp_task *tied,
			      struct gomp_task *task);

/* Run TASK, which need not descend from THR's, on top of that, which is within TIED.  */
extern void gomp_run_on_top (struct gomp_thread *thr, struct gomp_task *tied,
			     struct gomp_task *task);

/* Note that MEMBER's deque may have changed under its current stack.  */
extern void gomp_raise_floor (struct gomp_member *member);

/* Return the parked task from which a tied task must descend for MEMBER to start it within TIED,
   which may be null.  Return NULL if there is none.  */
extern const struct gomp_task *
gomp_parked_bar (const struct gomp_member *member,
		 const struct gomp_task *tied);

#pragma GCC visibility pop

/* Return whether the deque of MEMBER, the caller, may hold the tasks of several stacks.  */

static inline bool
gomp_deque_is_mixed (const struct gomp_member *member)
{
  return member->tasks.parking.mixed_in == member->path.passed + 1;
}

/* Make COUNT the part of MEMBER, the caller, in its team's count of parked tasks, and return
   that.  */

static inline unsigned
gomp_tell_parked (struct gomp_member *member, unsigned count)
{
  unsigned *total = &member->team->tasks.parked,
	   change = count - member->tasks.parking.told;
  member->tasks.parking.told = count;
  return change ? __atomic_add_fetch (total, change, __ATOMIC_RELAXED)
		: __atomic_load_n (total, __ATOMIC_RELAXED);
}

/* Return the innermost tied task that is, or is suspended beneath, the running TASK.
   Return NULL if there is none, or TASK is null.  */

static inline struct gomp_task *
gomp_innermost_tied (struct gomp_task *task)
{
  while (task && (task->features & GOMP_TASK_IS_UNTIED))
    task = gomp_block_of (task)->outer_constraint;
  return task;
}

#endif /* GOMP_TASK_SCHEDULE_PARKING_H */
