/* Running tasks while waiting for something.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Every wait in which a thread may run tasks has this form:

     struct gomp_search search = gomp_search_begin (constraint, event);
     while (!condition && !search.abandoned)
       gomp_search_step (thr, &search);
     gomp_search_end (member, &search);

   The condition is notified on the event.  A thread that waits inside a task may
   run only that task's descendants, as OpenMP requires of tied tasks; that also
   keeps its stack no deeper than the tasks are nested.  At a barrier there is no
   such constraint.  */

#ifndef GOMP_TASK_SCHEDULE_SEARCH_H
#define GOMP_TASK_SCHEDULE_SEARCH_H 1

#include "task_schedule/queue.h"

struct gomp_search
{
  struct gomp_task *constraint;
  /* If not null, a parked task from which any tied task must descend too.  */
  const struct gomp_task *tied;
  /* It takes nothing from other threads, or nothing that lies under other tasks.  */
  bool homebound, shallow;
  /* Among parked tasks: whether it has given them a turn, and for how many more it does
     not look.  */
  bool gave_way;
  unsigned char skips;
  /* It holds a lock, and has waited so long that those no longer limit it.  */
  bool unbarred;
  /* The marker whose predecessors it prefers, if any, and whether it has searched
     its deque for them since it last ran a task.  */
  const struct gomp_task *wanted;
  bool sifted;
  /* Where it sleeps, and with which futex bit.  */
  struct gomp_event *event;
  unsigned bit;
  struct gomp_wait wait;
  /* When it last ran out of work, or zero, and when it last saw none.  */
  int64_t idle_since, denied_since;
  /* A constrained search takes nothing from other threads before this.  */
  int64_t next_steal;
  /* Whether it is among the looking threads, or was put among the parked or the
     napping.  */
  bool looking, parked;
  /* Whether its last look left a task for a thread with a better claim.  */
  bool passed_over;
  /* Whether that look read another thread's queues.  */
  bool disturbed;
  /* Whether it waits in the child of a fork for threads that are not there.  */
  bool abandoned;
};

#pragma GCC visibility push(hidden)

/* Return a task that MEMBER may run in SEARCH, or NULL.  */
extern struct gomp_task *gomp_find_task (struct gomp_member *member,
					 struct gomp_search *search);

/* Run a task as THR and return true, or else wait a little.  */
extern bool gomp_search_step (struct gomp_thread *thr,
			      struct gomp_search *search);

/* Make the new SEARCH of MEMBER go on with WAIT, which has been reported.  */
extern void gomp_search_continue (struct gomp_member *member,
				  struct gomp_search *search,
				  const struct gomp_wait *wait);

/* Note that MEMBER is no longer idle in SEARCH.  */
extern void gomp_search_end (struct gomp_member *member,
			     struct gomp_search *search);

/* Run tasks until all those of THR's implicit task have ended.  */
extern void gomp_finish_own_tasks (struct gomp_thread *thr);

#pragma GCC visibility pop

static inline struct gomp_search
gomp_search_begin (struct gomp_task *constraint, struct gomp_event *event)
{
  return (
    struct gomp_search){ .constraint = constraint, .event = event, .bit = 1 };
}

/* Begin a search for THR that waits inside its current task.  */

static inline struct gomp_search
gomp_search_within_task (struct gomp_thread *thr)
{
  return gomp_search_begin (thr->task, &thr->ts.member->tasks.doorbell);
}

#endif /* GOMP_TASK_SCHEDULE_SEARCH_H */
