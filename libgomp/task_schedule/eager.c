/* When a new task is run at once.  See eager.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "task_schedule/eager.h"
#include "support/carrier.h"

enum
{
  /* Deferring takes some 50 ns, which is a hundredth of this.  */
  BRIEF_NS = 5000,
  /* One brief sample answers for this many tasks.  A few are deferred for each sample,
     which then adds about 1% to the tree of "make bench".  */
  BRIEF_CREDIT = 2000,
  /* Tasks whose queue is full may use this part of the stack that was left, up to
     these bytes.  */
  DEEP_PART = 4,
  DEEP_BYTES = 2 << 20
};

void
gomp_run_timed (struct gomp_member *member, struct gomp_task *task)
{
  int64_t start = gomp_rough_clock ();
  task->fn (task->fn_data);
  /* A recursion has tasks of all sizes, and its children are as good a sample.  */
  if ((uint64_t) (gomp_rough_clock () - start) < BRIEF_NS)
    *gomp_brief_credit (member, task->fn) = BRIEF_CREDIT;
}

/* Note the bounds of the caller's stack in TASKS, or none if they are not known. */

static void
find_stack (struct gomp_member_tasks *tasks)
{
  pthread_attr_t attributes;
  void *low = NULL;
  size_t size = 0;

  tasks->stack_owner = pthread_self ();
  if (pthread_getattr_np (tasks->stack_owner, &attributes) == 0)
    {
      pthread_attr_getstack (&attributes, &low, &size);
      pthread_attr_destroy (&attributes);
    }
  tasks->stack_low = (uintptr_t) low;
  tasks->stack_high = (uintptr_t) low + size;
}

bool
gomp_may_nest_deeply (struct gomp_member *member)
{
  struct gomp_member_tasks *tasks = &member->tasks;
  if (gomp_may_nest (member))
    return true;
  if (tasks->barred)
    return false;
  const struct gomp_carrier *carrier = gomp_thread ()->carrier;
  const struct gomp_stack *stack = carrier ? carrier->stack : NULL;
  if (stack == NULL && !pthread_equal (tasks->stack_owner, pthread_self ()))
    find_stack (tasks);

  /* The program may be on a stack of its own making.  */
  uintptr_t low = stack ? (uintptr_t) stack->bottom : tasks->stack_low;
  uintptr_t high = stack ? (uintptr_t) stack : tasks->stack_high;
  uintptr_t from = tasks->nested_from;
  return from > low && from <= high
	 && from - (uintptr_t) __builtin_dwarf_cfa ()
	      < gomp_min ((from - low) / DEEP_PART, DEEP_BYTES);
}
