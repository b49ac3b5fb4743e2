/* Putting a ready task where it should run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/queue.h"
#include "task_schedule/affinity.h"
#include "task_schedule/victims.h"
#include "topology/node_memory.h"
#include <limits.h>

bool gomp_parking_fences;

enum
{
  /* A full deque makes its thread run new tasks at once.  Stock libgomp defers
     64 for each thread of the team, and programs have come to count on that.  */
  SLOTS_PER_THREAD = 64,
  MIN_SLOTS = 256,
  MAX_SLOTS = 16384,
  /* Lists are served oldest first, so a tree of tasks would put its whole width
     in one.  This is twice what one throttled producer can put there.  */
  LONG_LIST = 8192,
  LONG_LIST_PER_THREAD = 128
};

void
gomp_prepare_deque (struct gomp_member *member)
{
  struct gomp_deque *deque = &member->tasks.deque;
  if (gomp_likely (deque->slots != NULL))
    return;

  unsigned size = MIN_SLOTS;
  while (size < MAX_SLOTS && size <= SLOTS_PER_THREAD * member->team->nthreads)
    size *= 2;
  deque->slots
    = gomp_aligned_alloc (GOMP_CACHE_LINE, size * sizeof *deque->slots);
  deque->mask = size - 1;
  if (gomp_asymmetric_fence_works ()
      && !__atomic_load_n (&gomp_parking_fences, __ATOMIC_RELAXED))
    __atomic_store_n (&gomp_parking_fences, true, __ATOMIC_RELAXED);
}

void
gomp_begin_deferring (struct gomp_member *member)
{
  gomp_prepare_deque (member);
  if (!gomp_phase_has_tasks (member))
    {
      __atomic_store_n (&member->team->tasks.phase, member->path.passed,
			__ATOMIC_RELAXED);
      gomp_barrier_rouse (&member->team->barrier);
    }
}

struct gomp_event *
gomp_unpark (struct gomp_member *member)
{
  if (__atomic_load_n (&member->tasks.parked, __ATOMIC_RELAXED) == NULL)
    return NULL;
  /* Acquires the arming of the event, which our wake must follow.  */
  struct gomp_event *event
    = __atomic_exchange_n (&member->tasks.parked, NULL, __ATOMIC_ACQUIRE);
  if (event)
    __atomic_sub_fetch (&member->team->tasks.parked, 1, __ATOMIC_RELAXED);
  return event;
}

/* Wake MEMBER if it is parked, and return whether it was.  */

static bool
wake (struct gomp_member *member)
{
  struct gomp_event *event = gomp_unpark (member);
  if (event)
    gomp_event_wake (event, gomp_futex_bit (member->id));
  return event != NULL;
}

void
gomp_unpark_near (struct gomp_member *near)
{
  const struct gomp_team *team = near->team;
  if (wake (near))
    return;
  struct gomp_member *const *others = gomp_victims (near)->members;
  for (unsigned i = 0; i + 1 < team->nthreads && !wake (others[i]); i++)
    ;
}

void
gomp_post_task (struct gomp_member *member, struct gomp_member *target,
		struct gomp_task *task)
{
  gomp_list_add (&target->tasks.inbox, task);
  gomp_offer_task (target);
  /* A target that waits for its children would otherwise find it only after a
     nap.  */
  if (target != member)
    gomp_event_notify_fenced (&target->tasks.doorbell, GOMP_FUTEX_ANY);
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

/* Add TASK to LIST, wake a thread near NEAR and return true, unless LIST has
   LIMIT tasks.  */

static bool
add_within (struct gomp_task_list *list, struct gomp_member *near,
	    struct gomp_task *task, unsigned limit)
{
  if (gomp_list_count (list) >= limit)
    return false;
  gomp_list_add (list, task);
  gomp_offer_task (near);
  return true;
}

/* Do as gomp_queue_task and return true, unless TASK would join a list that has
   LIMIT tasks.  */

static bool
queue_within (struct gomp_member *member, struct gomp_task *task,
	      struct gomp_destination destination, unsigned limit)
{
  struct gomp_member *creator = task->creator;
  struct gomp_team *team = creator->team;
  if (member == NULL || task->priority > 0)
    return add_within (&team->tasks.queue, creator, task, limit);

  if (destination.kind == GOMP_TO_ANYWHERE
      && (task->features & GOMP_TASK_HAS_DATA))
    destination = gomp_data_destination (member, &gomp_block_of (task)->data);

  struct gomp_node_tasks *node = destination.kind == GOMP_TO_NODE
				   ? find_node (team, destination.index)
				   : NULL;
  if (node)
    return add_within (&node->queue, node->first, task, limit);

  struct gomp_member *target = member;
  if (destination.kind == GOMP_TO_THREAD)
    target = team->members[destination.index];
  else
    {
      gomp_prepare_deque (member);
      if (!gomp_deque_is_full (&member->tasks.deque))
	{
	  gomp_push_task (member, task);
	  return true;
	}
    }
  if (gomp_list_count (&target->tasks.inbox) >= limit)
    return false;
  gomp_post_task (member, target, task);
  return true;
}

void
gomp_queue_task (struct gomp_member *member, struct gomp_task *task,
		 struct gomp_destination destination)
{
  queue_within (member, task, destination, UINT_MAX);
}

bool
gomp_try_queue_task (struct gomp_member *member, struct gomp_task *task,
		     struct gomp_destination destination)
{
  return queue_within (member, task, destination,
		       LONG_LIST
			 + LONG_LIST_PER_THREAD * member->team->nthreads);
}
