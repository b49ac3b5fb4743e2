/* The choice of a thread's next task.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread looks at its own deque and inbox, its node's queue and the team's, and
   then steals.  */

#include "task_schedule/affinity.h"
#include "task_schedule/depend.h"
#include "task_schedule/look.h"
#include "task_schedule/parking.h"

enum
{
  /* How far from a list's head a constrained thread looks before it tries the
     other end: about what a look costs anyway in taking the lock.  */
  HEAD_CANDIDATES = 16,
  /* How deep in its deque a thread seeks the tasks that it waits for.  Thieves take
     the older ones first in any case.  */
  SIFTED = 32,
  /* After taking a task that it may not run, or finding none that it may, a
     constrained thief waits this long, so as not to empty the others' deques.  */
  CONSTRAINED_PAUSE_NS = 400
};

bool
gomp_look_accepts (struct gomp_look *look, const struct gomp_task *task)
{
  const struct gomp_task *constraint = look->search->constraint;
  bool accepted = look->wanted ? task->parent == constraint
				   && gomp_depend_leads_to (task, look->wanted)
			       : gomp_may_run (task, constraint);
  if (gomp_unlikely (look->search->tied != NULL))
    accepted &= (task->features & GOMP_TASK_IS_UNTIED)
		|| gomp_may_run (task, look->search->tied);
  look->refused |= !accepted;
  return accepted;
}

/* Return the task that gomp_take_listed takes.  The caller holds the lock.  */

static struct gomp_task *
choose (struct gomp_look *look, const struct gomp_task_list *list,
	bool thorough)
{
  struct gomp_task *task = list->head;
  for (int i = 0; task && i < HEAD_CANDIDATES; i++, task = task->next)
    if (gomp_look_accepts (look, task))
      return task;
  if (task == NULL || !thorough || look->wanted)
    return NULL;

  /* A waiting task's descendants are newer than the backlog that it came from. */
  for (struct gomp_task *last = list->tail; last != task->prev;
       last = last->prev)
    if (gomp_look_accepts (look, last))
      return last;
  return NULL;
}

struct gomp_task *
gomp_take_listed (struct gomp_look *look, struct gomp_task_list *list,
		  bool thorough)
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

/* Find a task for LOOK anywhere but in its own deque.  */

static struct gomp_task *
look_around (struct gomp_look *look)
{
  struct gomp_member *member = look->member;
  struct gomp_task *task;
  if ((task = gomp_take_listed (look, &member->tasks.inbox, true)))
    {
      gomp_took_last (member, member);
      return task;
    }
  if ((task = gomp_take_listed (look, &member->tasks.node->queue, true))
      || (task = gomp_take_listed (look, &member->team->tasks.queue, true)))
    return task;
  return gomp_steal_task (look);
}

/* Take a task for LOOK from one of the places that come after its own queues.  */

static struct gomp_task *
take_neglected (struct gomp_look look)
{
  struct gomp_member *member = look.member;
  member->tasks.owes_turn = false;
  look.idle_ns = look.denied_ns = INT64_MAX;
  switch (gomp_draw (member) % 3)
    {
    case 0:
      return gomp_take_listed (&look, &member->tasks.node->queue, true);
    case 1:
      return gomp_take_listed (&look, &member->team->tasks.queue, true);
    default:
      return gomp_steal_task (&look);
    }
}

/* Take the newest task that LOOK accepts out of its own deque, down to the index OLDEST.  The
   others keep their order, and none moves up.  */

static struct gomp_task *
sift (struct gomp_look *look, int64_t oldest)
{
  struct gomp_member *member = look->member;
  struct gomp_deque *deque = &member->tasks.deque;
  struct gomp_task *task, *passed = NULL;
  while ((task = gomp_deque_pop (deque, oldest))
	 && !gomp_look_accepts (look, task))
    {
      task->next = passed;
      passed = task;
    }
  for (struct gomp_task *next; passed; passed = next)
    {
      next = passed->next;
      gomp_push_task (member, passed);
    }
  return task;
}

/* Find a task that leads to the marker of LOOK's search.  */

static struct gomp_task *
find_wanted (struct gomp_look look)
{
  struct gomp_task *task = NULL;
  look.wanted = look.search->wanted;
  if (!look.search->sifted)
    task = sift (
      &look, gomp_max (gomp_own_from (look.member, look.search->constraint),
		       gomp_deque_bottom (&look.member->tasks.deque) - SIFTED));
  look.search->sifted = true;
  return task ? task : look_around (&look);
}

/* Take the newest task that LOOK may out of its own deque, in which the tasks of several
   stacks are mixed.  */

static __attribute__ ((noinline)) struct gomp_task *
pick_out (struct gomp_look *look)
{
  struct gomp_member *member = look->member;
  struct gomp_deque *deque = &member->tasks.deque;
  const struct gomp_task *constraint = look->search->constraint;
  int64_t bottom = gomp_deque_bottom (deque);
  int64_t oldest = bottom - gomp_deque_size (deque);
  while (constraint && oldest < bottom
	 && !gomp_kin_may_descend (gomp_deque_kin (deque, oldest), constraint))
    oldest++;
  return sift (look, oldest);
}

/* Take the newest task that LOOK may from its own deque.  */

static inline struct gomp_task *
pop (struct gomp_look *look)
{
  struct gomp_member *member = look->member;
  struct gomp_member_tasks *tasks = &member->tasks;
  const struct gomp_task *constraint = look->search->constraint;
  struct gomp_task *task = NULL;
  if (gomp_likely (look->search->tied == NULL))
    task = gomp_deque_pop (&tasks->deque,
			   constraint ? gomp_own_from (member, constraint) : 0);
  if (gomp_likely (!gomp_deque_is_mixed (member)))
    return task;

  task = task ?: pick_out (look);
  if (tasks->floor > gomp_deque_bottom (&tasks->deque) + tasks->barred)
    tasks->floor = gomp_deque_bottom (&tasks->deque) + tasks->barred;
  return task;
}

/* Take the task that LOOK's thread has closest at hand.  */

static struct gomp_task *
take_own (struct gomp_look *look)
{
  struct gomp_member *member = look->member;
  struct gomp_task *task;

  if (gomp_unlikely (member->tasks.owes_turn)
      && (task = take_neglected (*look)))
    return task;
  /* The team's queue is last, except that it has the tasks with priority.  */
  if (gomp_unlikely (gomp_max_task_priority_var > 0)
      && (task = gomp_take_listed (look, &member->team->tasks.queue, false)))
    return task;
  task = pop (look);
  if (task)
    gomp_took_last (member, member);
  else
    member->tasks.draining = false;
  return task;
}

struct gomp_task *
gomp_find_task (struct gomp_member *member, struct gomp_search *search)
{
  struct gomp_look look = { .member = member, .search = search };
  struct gomp_task *task;

  bool denied = search->passed_over;
  search->passed_over = search->disturbed = false;
  if (!gomp_phase_has_tasks (member))
    return NULL;
  if (gomp_likely (search->wanted == NULL) && (task = take_own (&look)))
    return task;

  int64_t now = 0;
  if (search->wait.done_spinning)
    look.idle_ns = look.denied_ns = INT64_MAX;
  else if (search->idle_since)
    {
      now = gomp_rough_clock ();
      look.idle_ns = (int64_t) gomp_min (now - search->idle_since, INT32_MAX);
      if (!denied)
	search->denied_since = now;
      look.denied_ns = now - search->denied_since;
      if (now < search->next_steal)
	return NULL;
    }

  /* Any other task might keep the thread long after its wait is over, so it leaves
     those to idle threads.  */
  if (gomp_unlikely (search->wanted != NULL)
      && ((task = find_wanted (look)) || gomp_team_has_idle (member)
	  || (task = take_own (&look))))
    return task;

  task = look_around (&look);
  if (task == NULL && look.refused)
    search->next_steal = (now ? now : gomp_rough_clock ())
			 + CONSTRAINED_PAUSE_NS
			 + (int64_t) gomp_min (look.idle_ns / 8, 1000000);
  return task;
}
