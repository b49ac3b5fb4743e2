/* Tasks that step aside, with their stacks.  See parking.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/parking.h"

/* More than any address or index.  */
#define BARRED (INT64_C (1) << 61)

/* Return the deepest tied task that MEMBER has parked, or NULL.  */

static struct gomp_task *
deepest_parked (const struct gomp_member *member)
{
  struct gomp_task *deepest = NULL;
  for (const struct gomp_parked *parked = member->tasks.parking.tied; parked;
       parked = parked->next_tied)
    if (deepest == NULL || parked->tied->depth > deepest->depth)
      deepest = parked->tied;
  return deepest;
}

const struct gomp_task *
gomp_parked_bar (const struct gomp_member *member, const struct gomp_task *tied)
{
  const struct gomp_task *deepest = deepest_parked (member);
  /* An undeferred task starts in spite of the rule.  Then each of the two would bar the
     other's children.  */
  if (tied && deepest && !gomp_may_run (tied, deepest)
      && !gomp_may_run (deepest, tied))
    return NULL;
  return deepest;
}

void
gomp_raise_floor (struct gomp_member *member)
{
  struct gomp_member_tasks *tasks = &member->tasks;
  const struct gomp_task *root = tasks->parking.root;
  tasks->barred = tasks->parking.tied
		      && !(root && gomp_may_run (root, deepest_parked (member)))
		    ? BARRED
		    : 0;
  tasks->floor = gomp_deque_bottom (&tasks->deque) + tasks->barred;
  tasks->parking.mixed_in = member->path.passed + 1;
}

/* Take the first of PARKING's stacks, which CARRIER is about to resume.  */

static inline struct gomp_parked *
take_first (struct gomp_carrier *carrier, struct gomp_parking *parking)
{
  struct gomp_parked *first = parking->first;
  parking->first = first->next;
  parking->count--;
  parking->untimed++;
  parking->turns -= parking->turns > 0;
  carrier->parked--;
  return first;
}

/* The life of a stack of CARRIER's, which begins with the task in DATA.  */

static struct gomp_exit
live (struct gomp_carrier *carrier, void *data)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  member->tasks.parking.root = data;
  member->tasks.parking.locks = 0;
  member->tasks.parking.stalled_at = 0;
  member->tasks.nested_from = 0;
  gomp_raise_floor (member);
  /* The task that stepped aside may end before this one does.  */
  thr->task = &member->implicit_task;
  gomp_run_task (thr, data, NULL);

  member->tasks.parking.busy = true;
  member->tasks.parking.turns = 0;
  if (member->tasks.parking.told > 0 && member->tasks.parking.count == 1)
    gomp_tell_parked (member, 0);
  gomp_stack_give (carrier, carrier->stack);
  return (struct gomp_exit){
    carrier, &take_first (carrier, &member->tasks.parking)->context
  };
}

/* Park THR's stack, which is within TIED.  Carry out LAUNCH, or if that is null, resume
   the first.  */

static inline __attribute__ ((always_inline)) void
park (struct gomp_thread *thr, struct gomp_task *tied,
      struct gomp_launch *launch)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_parking *parking = &member->tasks.parking;
  struct gomp_carrier *carrier = thr->carrier;
  struct gomp_task *task = thr->task, *root = parking->root;
  uintptr_t nested_from = member->tasks.nested_from;
  unsigned locks = parking->locks;
  void *activities
    = gomp_observing () ? gomp_listener->set_aside (false) : NULL;
  struct gomp_parked self;

  self.next = NULL;
  *(parking->first ? &parking->last->next : &parking->first) = &self;
  parking->last = &self;
  parking->count++;
  carrier->parked++;
  parking->holders += locks != 0;
  if (tied)
    {
      self.tied = tied;
      self.next_tied = parking->tied;
      parking->tied = &self;
    }

  gomp_context_switch (
    carrier, &self.context,
    launch ? &self.context : &take_first (carrier, parking)->context, launch);

  if (tied)
    {
      struct gomp_parked **link = &parking->tied;
      while (*link != &self)
	link = &(*link)->next_tied;
      *link = self.next_tied;
    }
  thr->task = task;
  parking->root = root;
  parking->locks = locks;
  parking->holders -= locks != 0;
  member->tasks.nested_from = nested_from;
  gomp_raise_floor (member);
  if (gomp_unlikely (activities != NULL))
    gomp_listener->take_up (activities);
}

void
gomp_resume_next (struct gomp_thread *thr, struct gomp_task *tied)
{
  park (thr, tied, NULL);
}

bool
gomp_start_aside (struct gomp_thread *thr, struct gomp_task *tied,
		  struct gomp_task *task)
{
  struct gomp_carrier *carrier = gomp_carrier (thr);
  struct gomp_launch launch
    = { live, task, gomp_stack_take (carrier, gomp_stack_size_for (0)), NULL };
  if (launch.stack == NULL)
    return false;
  gomp_carrier_expect (carrier, gomp_task_function (task));
  park (thr, tied, &launch);
  return true;
}

void
gomp_run_on_top (struct gomp_thread *thr, struct gomp_task *tied,
		 struct gomp_task *task)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *root = member->tasks.parking.root;
  member->tasks.parking.root = NULL;
  gomp_raise_floor (member);
  gomp_run_task (thr, task, tied);
  member->tasks.parking.root = root;
  gomp_raise_floor (member);
}
