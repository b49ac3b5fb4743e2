/* The choice of a thread's next task.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread looks at its own deque and inbox, its node's queue and the team's.
   Then it steals, nearest victim first.  A task that was placed, or that is on
   another node, is worth more where it is, so a thief takes it only once it has
   itself been idle for about what the move would cost.  */

#include "task_schedule/affinity.h"
#include "task_schedule/search.h"
#include "task_schedule/task.h"
#include "task_schedule/victims.h"

enum
{
  /* The most tasks in one steal.  Beyond this the steal's own cost, of about
     four transfers, is no longer a visible part of each task's.  */
  STEAL_BATCH = 32,
  /* How many tasks of an inbox a thief weighs, under its lock.  */
  INBOX_CANDIDATES = 4,
  /* How far from a list's head a constrained thread looks before it tries the
     other end: about what a look costs anyway in taking the lock.  */
  HEAD_CANDIDATES = 16,
  /* Refilling a cache with a task's data takes a few microseconds.  Found with
     the sweeps of "make bench".  */
  WARM_PATIENCE_NS = 10000,
  /* Another node's data stays remote for the whole task.  */
  REMOTE_PATIENCE_NS = 30000,
  /* After taking a task that it may not run, or finding none that it may, a
     constrained thief waits this long, so as not to empty the others' deques.  */
  CONSTRAINED_PAUSE_NS = 4000
};

/* One look around.  */

struct look
{
  struct gomp_member *member;
  struct gomp_search *search;
  /* How long the thread has been idle, or the most if it is about to sleep.  */
  int64_t idle_ns;
  /* Whether it met a task that the constraint forbids.  */
  bool refused;
};

/* Return whether TASK, which the caller has to itself, meets CONSTRAINT.  */

static bool
may_run (const struct gomp_task *task, const struct gomp_task *constraint)
{
  if (constraint == NULL)
    return true;
  while (task->depth > constraint->depth)
    task = task->parent;
  return task == constraint;
}

/* Return a task of LIST, whose lock the caller holds, that LOOK may run: the
   first if that is near the head, or else, if THOROUGH, the last.  */

static struct gomp_task *
choose (struct look *look, const struct gomp_task_list *list, bool thorough)
{
  const struct gomp_task *constraint = look->search->constraint;
  struct gomp_task *task = list->head;
  for (int i = 0; task && i < HEAD_CANDIDATES; i++, task = task->next)
    {
      if (may_run (task, constraint))
	return task;
      look->refused = true;
    }
  if (task == NULL || !thorough)
    return NULL;

  /* A waiting task's descendants are newer than the backlog that it came from. */
  for (struct gomp_task *last = list->tail; last != task->prev;
       last = last->prev)
    if (may_run (last, constraint))
      return last;
  return NULL;
}

/* Take such a task out of LIST.  */

static struct gomp_task *
take_from (struct look *look, struct gomp_task_list *list, bool thorough)
{
  if (gomp_list_count (list) == 0)
    return NULL;

  gomp_mutex_lock (&list->lock);
  struct gomp_task *task = gomp_phase_has_tasks (look->member)
			     ? choose (look, list, thorough)
			     : NULL;
  if (task)
    gomp_list_remove (list, task);
  if (task && list->head)
    gomp_prefetch_data (list->head);
  gomp_mutex_unlock (&list->lock);
  return task;
}

/* Return TASK.  Unless that is null, report it as the first of COUNT stolen from
   VICTIM.  */

static struct gomp_task *
stolen (struct gomp_task *task, const struct gomp_member *victim,
	unsigned count)
{
  if (gomp_observing () && task)
    gomp_listener->task_steal (
      victim->id, gomp_task_function (task->fn, task->fn_data), count);
  return task;
}

/* Take a task for LOOK from VICTIM's inbox: the last that is cold there, or with
   enough patience the last of all.  */

static struct gomp_task *
steal_placed (struct look *look, struct gomp_member *victim)
{
  struct gomp_task_list *inbox = &victim->tasks.inbox;
  if (gomp_list_count (inbox) == 0)
    return NULL;
  look->search->passed_over = true;
  if (gomp_list_count (inbox) == 1
      && __atomic_load_n (&victim->tasks.idle, __ATOMIC_RELAXED))
    return NULL;

  struct gomp_task *chosen = NULL;
  int candidates = INBOX_CANDIDATES;
  gomp_mutex_lock (&inbox->lock);
  for (struct gomp_task *task
       = gomp_phase_has_tasks (look->member) ? inbox->tail : NULL;
       task && candidates > 0; task = task->prev)
    if (!may_run (task, look->search->constraint))
      look->refused = true;
    else if (gomp_task_is_cold (victim, task))
      {
	chosen = task;
	break;
      }
    else if (candidates-- == INBOX_CANDIDATES
	     && look->idle_ns >= WARM_PATIENCE_NS)
      chosen = task;
  if (chosen)
    gomp_list_remove (inbox, chosen);
  gomp_mutex_unlock (&inbox->lock);
  return stolen (chosen, victim, 1);
}

/* Take the oldest task of VICTIM's deque for LOOK, and some of its siblings for
   the thief's own deque.  */

static struct gomp_task *
steal_oldest (struct look *look, struct gomp_member *victim)
{
  struct gomp_member *member = look->member;
  struct gomp_deque *own = &member->tasks.deque;
  struct gomp_task *taken[STEAL_BATCH];
  int count = 0;

  while (count == 0)
    {
      uint64_t anchor;
      int32_t size = gomp_deque_survey (&victim->tasks.deque, &anchor);
      if (size <= 0 || !gomp_phase_has_tasks (member))
	return NULL;
      gomp_prepare_deque (member);
      /* A task cannot be examined until it is taken, so a constrained thief
	 takes many only from its own children.  */
      const struct gomp_task *constraint = look->search->constraint;
      bool many = (constraint == NULL
		   || gomp_deque_oldest_parent (&victim->tasks.deque, anchor)
			== constraint)
		  && gomp_deque_size (own) + STEAL_BATCH <= (int32_t) own->mask;
      count = gomp_deque_steal (&victim->tasks.deque, anchor, size, taken,
				many ? STEAL_BATCH : 1);
    }

  for (int i = 0; i < count; i++)
    gomp_block_prefetch (taken[i]);
  if (!may_run (taken[0], look->search->constraint))
    {
      /* In the inbox anyone can examine it, and it no longer hides the rest.  */
      for (int i = 0; i < count; i++)
	gomp_post_task (member, victim, taken[i]);
      look->refused = true;
      return NULL;
    }

  /* So that they are popped in the order in which they were made.  */
  for (int i = count - 1; i > 0; i--)
    gomp_deque_push (own, taken[i], taken[0]->parent);
  if (count > 1)
    gomp_offer_task (member);
  return stolen (taken[0], victim, count);
}

static struct gomp_task *
steal_from (struct look *look, struct gomp_member *victim)
{
  struct gomp_task *task = steal_oldest (look, victim);
  return task ? task : steal_placed (look, victim);
}

/* Return whether VICTIM or its node has queued tasks.  */

static bool
has_work (const struct gomp_member *victim)
{
  return gomp_deque_size (&victim->tasks.deque) > 0
	 || gomp_list_count (&victim->tasks.inbox) > 0
	 || gomp_list_count (&victim->tasks.node->queue) > 0;
}

/* Steal for LOOK from the COUNT threads of other nodes in VICTIMS.  */

static struct gomp_task *
steal_remote (struct look *look, struct gomp_member *const *victims,
	      unsigned count)
{
  struct gomp_task *task = NULL;
  for (unsigned i = 0; i < count && task == NULL; i++)
    if (has_work (victims[i]))
      {
	struct gomp_node_tasks *node = victims[i]->tasks.node;
	look->search->passed_over = true;
	/* There is no imbalance while that node has idle threads of its own.  */
	if (__atomic_load_n (&node->idle, __ATOMIC_RELAXED) > 0)
	  continue;
	/* Tasks that were never placed need less patience than those that were. */
	task = steal_oldest (look, victims[i]);
	if (task == NULL && look->idle_ns >= REMOTE_PATIENCE_NS)
	  task = stolen (take_from (look, &node->queue, true), victims[i], 1);
	if (task == NULL && look->idle_ns >= REMOTE_PATIENCE_NS)
	  task = steal_placed (look, victims[i]);
      }
  return task;
}

/* Find a task for LOOK anywhere but in its own deque.  */

static struct gomp_task *
look_around (struct look *look)
{
  struct gomp_member *member = look->member;
  struct gomp_node_tasks *node = member->tasks.node;
  struct gomp_task *task;
  if ((task = take_from (look, &member->tasks.inbox, true))
      || (task = take_from (look, &node->queue, true))
      || (task = take_from (look, &member->team->tasks.queue, true)))
    return task;

  const struct gomp_victims *victims = gomp_victims (member);
  for (unsigned i = 0; i < victims->nnear; i++)
    if ((task = steal_from (look, victims->members[i])))
      return task;

  /* One thread of a node at a time looks beyond it, and brings back a batch.  */
  unsigned nfar = member->team->nthreads - 1 - victims->nnear;
  if (nfar == 0)
    return NULL;
  if (look->idle_ns == 0 || __atomic_load_n (&node->scouting, __ATOMIC_RELAXED)
      || __atomic_exchange_n (&node->scouting, true, __ATOMIC_RELAXED))
    {
      look->search->passed_over = true;
      return NULL;
    }
  task = steal_remote (look, victims->members + victims->nnear, nfar);
  __atomic_store_n (&node->scouting, false, __ATOMIC_RELAXED);
  return task;
}

struct gomp_task *
gomp_find_task (struct gomp_member *member, struct gomp_search *search)
{
  struct look look = { member, search, 0, false };
  struct gomp_task *task;

  /* The team's queue is last, except that it has the tasks with priority.  */
  if (gomp_unlikely (gomp_max_task_priority_var > 0)
      && (task = take_from (&look, &member->team->tasks.queue, false)))
    return task;
  if ((task
       = gomp_deque_pop (&member->tasks.deque,
			 search->constraint ? search->constraint->mark : 0)))
    return task;

  int64_t now = 0;
  if (search->wait.done_spinning)
    look.idle_ns = INT64_MAX;
  else if (search->idle_since)
    {
      now = gomp_rough_clock ();
      look.idle_ns = now - search->idle_since;
      if (now < search->next_steal)
	return NULL;
    }

  search->passed_over = false;
  task = look_around (&look);
  if (task == NULL && look.refused)
    search->next_steal = (now ? now : gomp_rough_clock ())
			 + CONSTRAINED_PAUSE_NS
			 + (int64_t) gomp_min (look.idle_ns / 8, 1000000);
  return task;
}
