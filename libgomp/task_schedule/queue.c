/* Putting a ready task where it should run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/queue.h"
#include "task_schedule/affinity.h"

enum
{
  MAX_SLOTS = 16384,
  /* Lists are served oldest first, so a tree of tasks would put its whole width in
     one.  Each has this share, and borrows as much at a time.  */
  LIST_SHARE = 256,
  /* What the team can lend to lists: twice what one throttled producer in a small
     team can put there.  */
  LIST_LOANS = 8192,
  LIST_LOANS_PER_THREAD = 128
};

void
gomp_prepare_deque (struct gomp_member *member)
{
  struct gomp_deque *deque = &member->tasks.deque;
  if (gomp_likely (deque->slots != NULL))
    return;

  unsigned size = GOMP_UNTIED_SHARE;
  while (size < MAX_SLOTS && size <= GOMP_DEQUE_SHARE * member->team->nthreads)
    size *= 2;
  deque->slots
    = gomp_aligned_alloc (GOMP_CACHE_LINE, size * sizeof *deque->slots);
  deque->mask = size - 1;
}

void
gomp_begin_deferring (struct gomp_member *member)
{
  gomp_prepare_deque (member);
  if (!gomp_phase_has_tasks (member))
    __atomic_store_n (&member->team->tasks.phase, member->path.passed,
		      __ATOMIC_RELAXED);
}

bool
gomp_extend_deque (struct gomp_member *member)
{
  struct gomp_deque *deque = &member->tasks.deque;
  struct gomp_team *team = member->team;
  return gomp_loan (&deque->loan) + 2 * GOMP_DEQUE_SHARE <= deque->mask + 1
	 && gomp_borrow (&deque->loan, &team->tasks.lent_to_deques,
			 GOMP_DEQUE_SHARE,
			 (uint64_t) GOMP_DEQUE_SHARE * (team->nthreads - 1))
	 && !gomp_deque_is_full (member);
}

/* As MEMBER, see that a new task in the inbox of TARGET is found.  */

static void
offer_posted (struct gomp_member *member, struct gomp_member *target)
{
  gomp_full_fence ();
  if (!gomp_is_on_roll (target, GOMP_ROLL_OFFERING))
    gomp_roll_join (target, GOMP_ROLL_OFFERING);
  if (target != member && gomp_wake_member (target))
    return;
  gomp_wake_for_task (member, target);
  /* A target that waits for its children would otherwise find it only after a
     nap.  */
  if (target != member)
    gomp_event_notify_fenced (&target->tasks.doorbell, GOMP_FUTEX_ANY);
}

void
gomp_post_task (struct gomp_member *member, struct gomp_member *target,
		struct gomp_task *task)
{
  gomp_list_add (&target->tasks.inbox, task);
  offer_posted (member, target);
}

/* Return the part of TEAM that is on the node INDEX, or NULL.  */

static struct gomp_node_tasks *
find_node (const struct gomp_team *team, unsigned index)
{
  for (unsigned i = 0; i < team->tasks.nnodes; i++)
    if (team->tasks.nodes[i]->index == (int) index)
      return team->tasks.nodes[i];
  return NULL;
}

/* Return whether LIST of TEAM has room for a task, or can borrow it.  */

static bool
has_room (struct gomp_team *team, struct gomp_task_list *list)
{
  return gomp_list_count (list) < LIST_SHARE + gomp_loan (&list->loan)
	 || gomp_borrow (&list->loan, &team->tasks.lent_to_lists, LIST_SHARE,
			 LIST_LOANS
			   + (uint64_t) LIST_LOANS_PER_THREAD * team->nthreads);
}

/* Add TASK to the team's queue as MEMBER and return true, unless that is full and
   the task MAY_STAY with its maker.  */

static bool
queue_for_team (struct gomp_member *member, struct gomp_task *task,
		bool may_stay)
{
  struct gomp_member *creator = task->creator;
  struct gomp_team *team = creator->team;
  /* Each task passes through its one lock twice, so it is no longer than stock's.  */
  if (may_stay
      && gomp_list_count (&team->tasks.queue)
	   >= (uint64_t) GOMP_DEQUE_SHARE * team->nthreads)
    return false;
  gomp_list_add (&team->tasks.queue, task);
  gomp_full_fence ();
  gomp_wake_for_task (member, creator);
  return true;
}

/* Likewise for the deque of MEMBER.  */

static bool
queue_here (struct gomp_member *member, struct gomp_task *task, bool may_stay)
{
  gomp_prepare_deque (member);
  if (may_stay && gomp_deque_is_full (member) && !gomp_extend_deque (member)
      && !gomp_has_room_for_untied (member,
				    task->features & GOMP_TASK_IS_UNTIED))
    return false;
  if (!gomp_deque_has (&member->tasks.deque, member->tasks.deque.mask + 1))
    gomp_push_task (member, task);
  else
    {
      /* Newest first, so that a tree is still walked depth first.  */
      gomp_list_add_first (&member->tasks.inbox, task);
      offer_posted (member, member);
    }
  return true;
}

/* Likewise for wherever DESTINATION, or else the task itself, says.  */

static bool
queue (struct gomp_member *member, struct gomp_task *task,
       struct gomp_destination destination, bool may_stay)
{
  if (member == NULL || task->priority > 0)
    return queue_for_team (member, task, may_stay);

  struct gomp_team *team = member->team;
  if (destination.kind == GOMP_TO_ANYWHERE
      && (task->features & GOMP_TASK_HAS_DATA))
    destination = gomp_data_destination (member, &gomp_block_of (task)->data);

  struct gomp_node_tasks *node = destination.kind == GOMP_TO_NODE
				   ? find_node (team, destination.index)
				   : NULL;
  if (node)
    {
      if (may_stay && !has_room (team, &node->queue))
	return false;
      gomp_list_add (&node->queue, task);
      gomp_offer_task (member, node->first);
      return true;
    }
  if (destination.kind != GOMP_TO_THREAD)
    return queue_here (member, task, may_stay);

  struct gomp_member *target = team->members[destination.index];
  if (may_stay && !has_room (team, &target->tasks.inbox))
    return false;
  gomp_post_task (member, target, task);
  return true;
}

void
gomp_queue_task (struct gomp_member *member, struct gomp_task *task,
		 struct gomp_destination destination)
{
  queue (member, task, destination, false);
}

bool
gomp_try_queue_task (struct gomp_member *member, struct gomp_task *task,
		     struct gomp_destination destination)
{
  return queue (member, task, destination, true);
}
