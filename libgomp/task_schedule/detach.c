/* Tasks that end with an event.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/detach.h"
#include "task_schedule/queue.h"
#include "team/roster.h"

/* The bits of a task's ENDINGS.  */

enum
{
  /* The body has ended, and the task is the event's to complete.  */
  BODY_ENDED = 1,
  EVENT_ENDED = 2,
  /* The rest is how many forks had made the process when the task was made.  */
  GENERATION = 4
};

void (*gomp_lone_team_maker) (void);

/* The event of every task that was cancelled before it was made.  Nothing may
   ever fulfil those, so they cannot have memory of their own.  */
static struct gomp_task abandoned;

/* Set ENDING in TASK, and return what was set before.  Whoever is second
   completes the task, with what the first wrote.  */

static unsigned
note_ending (struct gomp_task *task, unsigned ending)
{
  return __atomic_fetch_or (&task->endings, ending, __ATOMIC_SEQ_CST);
}

void
gomp_make_detachable (struct gomp_task *task)
{
  task->features |= GOMP_TASK_HAS_DETACH;
  task->endings = gomp_generation * GENERATION;
  task->holds++;
  __atomic_add_fetch (&task->creator->team->tasks.detached, 1,
		      __ATOMIC_RELAXED);
}

void
gomp_uncount_detachable (const struct gomp_task *task)
{
  struct gomp_team_tasks *team = &task->creator->team->tasks;
  if (team->forked
      && __atomic_load_n (&task->endings, __ATOMIC_RELAXED) / GENERATION
	   != gomp_generation)
    __atomic_sub_fetch (&team->lost_events, 1, __ATOMIC_SEQ_CST);
  __atomic_sub_fetch (&team->detached, 1, __ATOMIC_SEQ_CST);
}

bool
gomp_detached_body_ended (struct gomp_task *task, bool discarded)
{
  /* The body that was discarded may be what would have led to the event.  */
  return discarded || (note_ending (task, BODY_ENDED) & EVENT_ENDED);
}

struct gomp_task *
gomp_abandoned_event (void)
{
  return &abandoned;
}

/* Complete TASK as a thread that may not be in its team.  */

static void
complete (struct gomp_task *task)
{
  struct gomp_team *team = task->creator->team;
  /* The team lasts until the task is complete, and then for its visitors.  A
     member visits too: its deque is only for descendants of its current task. */
  gomp_begin_visit (team);
  gomp_complete_task (NULL, task);
  gomp_end_visit (team);
}

void
omp_fulfill_event (omp_event_handle_t handle)
{
  struct gomp_task *task = (struct gomp_task *) handle;
  if (task == &abandoned)
    return;

  if (gomp_has_tools ()
      && !(__atomic_load_n (&task->endings, __ATOMIC_RELAXED) & EVENT_ENDED))
    gomp_tools->fulfils (task);
  unsigned before = note_ending (task, EVENT_ENDED);
  if (before & EVENT_ENDED)
    gomp_fatal ("omp_fulfill_event: the event %p has already been fulfilled",
		(void *) task);

  if (before & BODY_ENDED)
    complete (task);
  gomp_release_task (NULL, task);
}

ialias (omp_fulfill_event)
