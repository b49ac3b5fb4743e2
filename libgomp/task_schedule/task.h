/* The life of a task, and how its end is counted.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/*	     made	     nothing blocks it	     taken	body and event end
       ---------> blocked ------------------> queued ------> running ---------> complete
								  its subtree ends |
									 freed <---+

   A task is counted twice: as a child in its parent, for taskwait, until it is
   complete; and as a subtree in its scope, for taskgroups and barriers, until
   its descendants are too.  A task's memory lasts as long as its subtree, so its
   ancestors can always be read.

   The two counts share a word, and each task has two such words whose sum is
   the truth.  Its own thread changes OWN_COUNT with plain stores: up for each
   child, and down for each that it finishes itself.  Other threads subtract from
   SHARED_COUNT, on another line.  When the task completes, it adds OWN_COUNT and
   a flag to SHARED_COUNT.  Whoever leaves just the flag there has ended the
   subtree.  Changes to SHARED_COUNT release what the tasks wrote, and whoever
   waits for it acquires.  contrib/models/barrier.pml checks this.  */

#ifndef GOMP_TASK_SCHEDULE_TASK_H
#define GOMP_TASK_SCHEDULE_TASK_H 1

#include "task_schedule/block.h"
#include "task_schedule/deque.h"
#include "task_schedule/family.h"

#define GOMP_COUNT_MERGED UINT64_C (1)
#define GOMP_COUNT_CHILD UINT64_C (2)
#define GOMP_COUNT_SUBTREE (UINT64_C (1) << 32)

enum
{
  /* Look for ancestors to drop only in tasks this deep, which recursion that
     divides its work seldom is.  */
  GOMP_SHORTEN_DEPTH = 64
};

#pragma GCC visibility push(hidden)

/* Run TASK, which has features or may be cancelled or observed, as THR under CONSTRAINT.  */
extern void gomp_run_special_task (struct gomp_thread *thr,
				   struct gomp_task *task,
				   struct gomp_task *constraint);

/* Complete TASK, whose body and event have ended.  MEMBER is the caller, or null
   if that is not in the team.  */
extern void gomp_complete_task (struct gomp_member *member,
				struct gomp_task *task);

/* Subtract AMOUNT from the shared count of TASK, whose thread is RUNNER.  */
extern void gomp_count_down_shared (struct gomp_member *member,
				    struct gomp_task *task,
				    struct gomp_member *runner,
				    uint64_t amount);

/* Let go of the memory of TASK, which has dependences or an event.  */
extern void gomp_release_task (struct gomp_member *member,
			       struct gomp_task *task);

/* Return the program's own function in the deferred TASK.  */
extern const void *gomp_task_function (const struct gomp_task *task);

/* Forget the dependences of TASK's children.  */
extern void gomp_depend_forget (struct gomp_member *member,
				struct gomp_task *task);

/* Free those finished ancestors of TASK, yet to start, that only it keeps.
   Return false if it has been queued again instead of being ready to start.  */
extern bool gomp_shorten_ancestry (struct gomp_member *member,
				   struct gomp_task *task);

#pragma GCC visibility pop

/* Set what every kind of TASK has before it starts.  */

static inline void
gomp_init_counts (struct gomp_task *task, enum gomp_task_kind kind)
{
  task->kind = kind;
  task->features = 0;
  task->adopted = task->body_done = task->postponed = false;
  task->own_count = task->shared_count = 0;
  task->depend_hash = NULL;
}

/* Make TASK the implicit task of MEMBER, which is null outside a team.  */

static inline void
gomp_init_implicit_task (struct gomp_task *task, struct gomp_member *member,
			 const struct gomp_task_icv *icv)
{
  gomp_init_counts (task, GOMP_TASK_IMPLICIT);
  task->parent = NULL;
  task->member = member;
  task->family = gomp_family_bit (task);
  task->depth = 0;
  task->final_task = false;
  task->mark = 0;
  task->taskgroup = NULL;
  task->icv = *icv;
  task->placement = (struct gomp_destination){ GOMP_TO_ANYWHERE, 0 };
}

/* Give the caller its initial task, unless it has a task.  */

static inline void
gomp_ensure_task (void)
{
  gomp_icv (true);
}

/* Return where the subtrees of the children that PARENT makes now are counted. */

static inline struct gomp_task *
gomp_current_scope (struct gomp_task *parent)
{
  const struct gomp_taskgroup *group = parent->taskgroup;
  return group && group->owner == parent ? group->scope : parent;
}

/* Give TASK the first values of what it may set for itself, as a child of PARENT.  */

static inline void
gomp_inherit_settings (struct gomp_task *task, const struct gomp_task *parent)
{
  task->icv = parent->icv;
  task->placement = (struct gomp_destination){ GOMP_TO_ANYWHERE, 0 };
}

/* Give TASK all that it has from PARENT, the current task, and make it FINAL or not.  */

static inline void
gomp_inherit (struct gomp_task *task, struct gomp_task *parent, bool final)
{
  task->parent = parent;
  task->family = parent->family;
  task->depth = parent->depth + 1;
  task->final_task = final;
  task->taskgroup = parent->taskgroup;
  gomp_inherit_settings (task, parent);
}

/* Make TASK a child of PARENT, the current task, and FINAL or not.  */

static inline void
gomp_init_child_task (struct gomp_task *task, struct gomp_task *parent,
		      bool final)
{
  gomp_init_counts (task, GOMP_TASK_EXPLICIT);
  task->creator = parent->member;
  gomp_inherit (task, parent, final);
}

/* Return the counts of TASK, for its own thread.  */

static inline uint64_t
gomp_counts (const struct gomp_task *task)
{
  return task->own_count
	 + __atomic_load_n (&task->shared_count, __ATOMIC_ACQUIRE);
}

static inline unsigned
gomp_children (const struct gomp_task *task)
{
  return (uint32_t) gomp_counts (task) / GOMP_COUNT_CHILD;
}

/* Return whether TASK, or a taskgroup that it is in the midst of, has descendants that have
   not ended.  This is for its own thread.  */

static inline bool
gomp_has_descendants (const struct gomp_task *task)
{
  for (const struct gomp_taskgroup *group = task->taskgroup;
       group && group->owner == task; group = group->prev)
    if (gomp_counts (group->scope) != 0)
      return true;
  return gomp_counts (task) != 0;
}

/* Subtract AMOUNT from the counts of TASK, whose thread is RUNNER, as MEMBER.  */

static inline void
gomp_count_down (struct gomp_member *member, struct gomp_task *task,
		 struct gomp_member *runner, uint64_t amount)
{
  if (gomp_likely (member == runner && !task->body_done))
    task->own_count -= amount;
  else
    gomp_count_down_shared (member, task, runner, amount);
}

/* Return whether the region or the taskgroup GROUP of TEAM is cancelled.  */

static inline bool
gomp_tasks_cancelled (struct gomp_team *team,
		      const struct gomp_taskgroup *group)
{
  if (gomp_likely (!gomp_cancel_var) || team == NULL)
    return false;
  /* The group of a worksharing construct stands for the one around it.  */
  return gomp_team_barrier_cancelled (&team->barrier)
	 || (group
	     && (__atomic_load_n (&group->cancelled, __ATOMIC_RELAXED)
		 || (group->workshare && group->prev
		     && __atomic_load_n (&group->prev->cancelled,
					 __ATOMIC_RELAXED))));
}

/* Return a number that MEMBER, the caller, cannot tell from chance.  */

static inline unsigned
gomp_draw (struct gomp_member *member)
{
  return gomp_hash ((uint64_t) member->id << 32 | member->tasks.draws++) >> 32;
}

/* Make TASK the current task of THR, which is MEMBER.  */

static inline void
gomp_enter_task (struct gomp_thread *thr, struct gomp_member *member,
		 struct gomp_task *task)
{
  task->member = member;
  task->mark = gomp_deque_bottom (&member->tasks.deque);
  thr->task = task;
}

/* Return from where on MEMBER's deque has only descendants of TASK, which is on its
   current stack.  */

static inline int64_t
gomp_own_from (const struct gomp_member *member, const struct gomp_task *task)
{
  return task->mark > member->tasks.floor ? task->mark : member->tasks.floor;
}

/* Note that MEMBER has finished TASK's body.  */

static inline void
gomp_end_body (struct gomp_member *member, struct gomp_task *task)
{
  if (gomp_unlikely (task->depend_hash != NULL))
    gomp_depend_forget (member, task);
  task->body_done = true;
}

/* Run the deferred TASK as THR, which took it under CONSTRAINT.  */

static inline void
gomp_run_task (struct gomp_thread *thr, struct gomp_task *task,
	       struct gomp_task *constraint)
{
  struct gomp_member *member = thr->ts.member;
  if (gomp_unlikely (task->depth > GOMP_SHORTEN_DEPTH)
      && !gomp_shorten_ancestry (member, task))
    return;
  if (gomp_unlikely (
	(task->features & ~(GOMP_TASK_MUST_RUN | GOMP_TASK_IS_RANGE))
	|| gomp_events.slow_tasks))
    {
      gomp_run_special_task (thr, task, constraint);
      return;
    }

  struct gomp_task *suspended = thr->task;
  gomp_enter_task (thr, member, task);
  task->fn (task->fn_data);
  thr->task = suspended;
  gomp_end_body (member, task);

  if (gomp_likely (gomp_counts (task) == 0 && task->scope == task->parent
		   && !task->adopted))
    {
      gomp_count_down (member, task->parent, task->creator,
		       GOMP_COUNT_CHILD + GOMP_COUNT_SUBTREE);
      gomp_block_give (member, task);
    }
  else
    gomp_complete_task (member, task);
}

#endif /* GOMP_TASK_SCHEDULE_TASK_H */
