/* Telling idle threads of queued tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The rule is that no thread which would take any task sleeps while one is
   queued, unless a thread is awake that will pass the news on.

     having queued a task	      to sleep
       fence				arm the event, and join the parked
       join the offering		fence
       wake one of the parked		look at all that are offering

   So either the sleeper sees the task or it is seen.  Three things can hide a
   task or a sleeper from that, and each leaves a thread that is awake:

   - A thief has a batch in its hands.  It offers the batch once it is queued.
   - A thief takes a thread off the offering, or prunes a summary.  It looks
     again afterwards, and offers what it finds.
   - No more are woken while a few that were have yet to run.  Every thread that
     ceases to be idle wakes two if tasks are left, so the wake-ups spread as a
     tree, and no faster than CPUs take them.  In a team with more threads than CPUs,
     none is woken while one is spinning either.

   A thread that waits inside a task may run only its descendants, and is not
   parked.  It naps, and is woken by whoever makes a descendant for which no
   thread is parked.  contrib/models/offer.pml checks the rule.  */

#ifndef GOMP_TASK_SCHEDULE_OFFER_H
#define GOMP_TASK_SCHEDULE_OFFER_H 1

#include "task_schedule/deque.h"
#include "task_schedule/list.h"
#include "task_schedule/roll.h"

#pragma GCC visibility push(hidden)

/* Wake a thread for a task that HOLDER has queued, as MEMBER, which is null
   outside the team.  */
extern void gomp_wake_for_task (struct gomp_member *member,
				struct gomp_member *holder);

/* Wake MEMBER if it is parked, and return whether it was.  */
extern bool gomp_wake_member (struct gomp_member *member);

/* Take HOLDER off the offering as MEMBER, unless it has tasks after all.  Return
   whether it has.  */
extern bool gomp_retract (struct gomp_member *member,
			  struct gomp_member *holder);

/* Likewise for the cells with BIT, in the summary.  */
extern bool gomp_retract_cells (struct gomp_member *member, unsigned bit);

/* As MEMBER, which has ceased to be idle, wake others if tasks are left.  */
extern void gomp_pass_on_wake (struct gomp_member *member);

/* Put MEMBER, the caller, among the parked.  It is armed on EVENT, and will sleep
   there with BIT.  */
extern void gomp_park (struct gomp_member *member, struct gomp_event *event,
		       unsigned bit);

/* Undo that.  Return whether it had been woken for a task.  */
extern bool gomp_unpark (struct gomp_member *member);

/* Note that MEMBER, the caller, naps inside TASK, or that it no longer does.  */
extern void gomp_begin_napping (struct gomp_member *member,
				const struct gomp_task *task);
extern void gomp_end_napping (struct gomp_member *member);

/* Return whether some thread of MEMBER's team would take any task.  */
extern bool gomp_team_has_idle (struct gomp_member *member);

#pragma GCC visibility pop

/* Return whether TEAM has more threads than can run at once.  */

static inline bool
gomp_team_is_crowded (const struct gomp_team *team)
{
  return team->nthreads > gomp_wait_cpus ();
}

/* Return whether HOLDER has queued tasks.  The first thread of a node holds the
   node's too.  */

static inline bool
gomp_holds_tasks (const struct gomp_member *holder)
{
  const struct gomp_node_tasks *node = holder->tasks.node;
  return gomp_deque_size (&holder->tasks.deque) > 0
	 || gomp_list_count (&holder->tasks.inbox) > 0
	 || (node->first == holder && gomp_list_count (&node->queue) > 0);
}

/* Note that MEMBER may have taken the last task of HOLDER.  In a team of one cell,
   the queues are scanned sooner than offers come and go.  */

static inline void
gomp_took_last (struct gomp_member *member, struct gomp_member *holder)
{
  if (member->team->tasks.ncells > 1 && !gomp_holds_tasks (holder))
    gomp_retract (member, holder);
}

/* As MEMBER, see that HOLDER's new task is found.  */

static inline void
gomp_offer_task (struct gomp_member *member, struct gomp_member *holder)
{
  const struct gomp_team *team = holder->team;
  gomp_full_fence ();
  if (gomp_unlikely (!gomp_is_on_roll (holder, GOMP_ROLL_OFFERING)))
    gomp_roll_join (holder, GOMP_ROLL_OFFERING);
  if (gomp_unlikely (
	gomp_roll_summary (team, GOMP_ROLL_PARKED)
	| __atomic_load_n (&team->tasks.napping, __ATOMIC_RELAXED)))
    gomp_wake_for_task (member, holder);
}

#endif /* GOMP_TASK_SCHEDULE_OFFER_H */
