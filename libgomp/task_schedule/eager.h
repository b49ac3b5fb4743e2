/* When a new task is run at once, although it could be deferred.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A task that runs at once costs a third as much, and takes no memory while it
   waits.  But its parent makes no other task meanwhile, and it takes stack.  So
   there are two cases:

   - Its thread has older tasks for thieves, and its function has lately been seen
     to be brief, so that the parent is back before those run out.
   - Its queue is full.  Then the whole team has work for a long time.  */

#ifndef GOMP_TASK_SCHEDULE_EAGER_H
#define GOMP_TASK_SCHEDULE_EAGER_H 1

#include "task_schedule/deque.h"

enum
{
  /* A task this deep runs its brief children at once, while its thread has this
     many older and so larger tasks.  Shallower tasks always defer, as they make
     the work that the team shares.  Found with the tree and N-queens of "make
     bench".  */
  GOMP_EAGER_DEPTH = 2,
  GOMP_EAGER_BACKLOG = 6,
  /* The bytes of stack for tasks that a thread runs by choice: dozens of ordinary
     levels.  Without a bound, a chain in which each task makes the next would
     overflow the stack.  */
  GOMP_NESTING_BYTES = 16384
};

#pragma GCC visibility push(hidden)

/* Run the body of TASK, and let MEMBER learn whether its function is brief.  */
extern void gomp_run_timed (struct gomp_member *member, struct gomp_task *task);

/* Return whether MEMBER, the caller, has stack for a task whose queue is full.  */
extern bool gomp_may_nest_deeply (struct gomp_member *member);

#pragma GCC visibility pop

/* Return how many more tasks of FN count as brief to MEMBER, as an lvalue.  */

static inline unsigned short *
gomp_brief_credit (struct gomp_member *member, void (*fn) (void *))
{
  uint32_t hash = (uint32_t) (uintptr_t) fn * UINT32_C (0x9e3779b1);
  return &member->tasks.brief[hash >> (32 - GOMP_BRIEF_BITS)];
}

/* Return whether MEMBER, the caller, has stack for a task that could wait, and no
   parked task forbids it to run one.  */

static inline bool
gomp_may_nest (const struct gomp_member *member)
{
  return (int64_t) (uintptr_t) __builtin_dwarf_cfa () + GOMP_NESTING_BYTES
	 > (int64_t) member->tasks.nested_from + member->tasks.barred;
}

/* Note that MEMBER is about to run such a task.  Return what to give to
   gomp_end_nesting afterwards.  */

static inline uintptr_t
gomp_begin_nesting (struct gomp_member *member)
{
  uintptr_t outer = member->tasks.nested_from;
  if (outer == 0)
    member->tasks.nested_from = (uintptr_t) __builtin_dwarf_cfa ();
  return outer;
}

static inline void
gomp_end_nesting (struct gomp_member *member, uintptr_t outer)
{
  member->tasks.nested_from = outer;
}

/* Return whether MEMBER would run a brief child of PARENT at once.  */

static inline bool
gomp_has_backlog (const struct gomp_member *member,
		  const struct gomp_task *parent)
{
  return parent->depth >= GOMP_EAGER_DEPTH
	 && gomp_deque_count_below (&member->tasks.deque, parent->mark)
	      >= GOMP_EAGER_BACKLOG
	 && gomp_may_nest (member);
}

/* Return whether MEMBER takes a new task of FN to be brief.  If not, the task is
   to be timed.  */

static inline bool
gomp_take_as_brief (struct gomp_member *member, void (*fn) (void *))
{
  unsigned short *credit = gomp_brief_credit (member, fn);
  if (gomp_unlikely (*credit == 0))
    return false;
  --*credit;
  return true;
}

#endif /* GOMP_TASK_SCHEDULE_EAGER_H */
