/* Putting a ready task where it should run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_QUEUE_H
#define GOMP_TASK_SCHEDULE_QUEUE_H 1

#include "task_schedule/block.h"
#include "task_schedule/family.h"
#include "task_schedule/loan.h"
#include "task_schedule/offer.h"

enum
{
  /* A deque's own share of tasks, and what the team can lend for each other thread.
     Stock libgomp defers this many for each thread of the team, and programs have
     come to count on that.  */
  GOMP_DEQUE_SHARE = 64,
  /* Every deque has this many slots.  */
  GOMP_UNTIED_SHARE = 256
};

#pragma GCC visibility push(hidden)

/* Get MEMBER ready to defer its first task of this phase.  */
extern void gomp_begin_deferring (struct gomp_member *member);

/* Give MEMBER's deque its slots, unless it has them.  */
extern void gomp_prepare_deque (struct gomp_member *member);

/* Try to borrow room for more tasks in MEMBER's deque, and return whether it has
   some now.  */
extern bool gomp_extend_deque (struct gomp_member *member);

/* Queue the ready TASK by its priority, its DESTINATION or its data.  MEMBER is
   the caller, or null if that is not in the team.  */
extern void gomp_queue_task (struct gomp_member *member, struct gomp_task *task,
			     struct gomp_destination destination);

/* Likewise for a TASK that MEMBER has just made, unless its queue is so long that
   MEMBER had better run it.  Return whether it was queued.  */
extern bool gomp_try_queue_task (struct gomp_member *member,
				 struct gomp_task *task,
				 struct gomp_destination destination);

/* Add TASK to the inbox of TARGET, as the thread MEMBER.  */
extern void gomp_post_task (struct gomp_member *member,
			    struct gomp_member *target, struct gomp_task *task);

#pragma GCC visibility pop

/* Return whether MEMBER's team has deferred a task since the last barrier that
   MEMBER passed, and none since the next.  A task is queued only after its phase
   is stored here.  So a thread that has seen a task, and then gets true, knows
   that the task is not from beyond the barrier that the thread is in.  */

static inline bool
gomp_phase_has_tasks (const struct gomp_member *member)
{
  return __atomic_load_n (&member->team->tasks.phase, __ATOMIC_RELAXED)
	 == member->path.passed;
}

/* Keep TEAM from being freed while the caller, which need not be in it, completes
   or queues one of its tasks.  */

static inline void
gomp_begin_visit (struct gomp_team *team)
{
  __atomic_add_fetch (&team->tasks.visitors, 1, __ATOMIC_RELAXED);
}

/* Pairs with the acquire in gomp_tasks_teardown.  */

static inline void
gomp_end_visit (struct gomp_team *team)
{
  __atomic_sub_fetch (&team->tasks.visitors, 1, __ATOMIC_RELEASE);
}

/* Return whether the deque of MEMBER, the caller, holds all that it may without a
   further loan.  */

static inline bool
gomp_deque_is_full (struct gomp_member *member)
{
  struct gomp_deque *deque = &member->tasks.deque;
  return gomp_deque_has (deque, GOMP_DEQUE_SHARE + gomp_loan (&deque->loan));
}

/* Return whether that deque, although full, takes a task that is UNTIED or not.  A stage
   of a pipeline that ran at once would keep its parent from making the later ones.  */

static inline bool
gomp_has_room_for_untied (struct gomp_member *member, bool untied)
{
  return untied && !gomp_deque_has (&member->tasks.deque, GOMP_UNTIED_SHARE);
}

/* Push TASK on the deque of MEMBER, the caller, which has room.  */

static inline void
gomp_push_task (struct gomp_member *member, struct gomp_task *task)
{
  gomp_deque_push (&member->tasks.deque, task, gomp_kin (task));
  gomp_offer_task (member, member);
}

#endif /* GOMP_TASK_SCHEDULE_QUEUE_H */
