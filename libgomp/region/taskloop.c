/* The taskloop construct.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/taskloop.h"

/* How the compiler's arguments for a taskloop begin.  */

struct bounds
{
  uint64_t start, end;
  uintptr_t *reductions;
};

/* Run a taskloop over SPACE.  REQUEST describes each task, but with the flags of
   the whole construct.  NUMBER is the value of the grainsize or num_tasks clause, or zero.  */

static void
taskloop (struct gomp_task_request *request, const struct gomp_space *space,
	  uint64_t number)
{
  struct gomp_thread *thr = gomp_thread ();
  unsigned flags = request->flags;
  bool grouped = !(flags & GOMP_TASK_FLAG_NOGROUP);
  uintptr_t *reductions = grouped && (flags & GOMP_TASK_FLAG_REDUCTION)
			    ? ((struct bounds *) request->data)->reductions
			    : NULL;

  if (space->count == 0
      || gomp_tasks_cancelled (
	thr->ts.team, grouped || !thr->task ? NULL : thr->task->taskgroup))
    {
      /* This tells the compiler's code that there is nothing to combine.  */
      if (reductions)
	reductions[2] = 0;
      return;
    }

  if (grouped)
    GOMP_taskgroup_start ();
  if (reductions)
    GOMP_taskgroup_reduction_register (reductions);

  gomp_create_loop_tasks (thr, request, space, number);
  if (grouped)
    GOMP_taskgroup_end ();
}

/* Return the true STEP of a loop that counts down from START.  Stock GCC widens
   the step of a narrow unsigned variable with zeros.  The variable's width is
   the least that holds both numbers: with any more, the first step would pass
   zero.  */

static long
downward_step (long start, long step)
{
  for (int bits = 8; bits <= 32 && step > 0; bits *= 2)
    if ((uint64_t) (start | step) >> bits == 0)
      return step - ((int64_t) 1 << bits);
  return step;
}

void
GOMP_taskloop (void (*fn) (void *), void *data, void (*copy) (void *, void *),
	       long size, long align, unsigned flags, unsigned long number,
	       int priority, long start, long end, long step)
{
  if (!(flags & GOMP_TASK_FLAG_UP))
    step = downward_step (start, step);
  struct gomp_space space = gomp_space_of_long (start, end, step);
  taskloop (&(struct gomp_task_request){ .fn = fn,
					 .data = data,
					 .copy = copy,
					 .size = size,
					 .align = align,
					 .flags = flags,
					 .priority = priority },
	    &space, number);
}

void
GOMP_taskloop_ull (void (*fn) (void *), void *data,
		   void (*copy) (void *, void *), long size, long align,
		   unsigned flags, unsigned long number, int priority,
		   unsigned long long start, unsigned long long end,
		   unsigned long long step)
{
  struct gomp_space space
    = gomp_space_of_ull (flags & GOMP_TASK_FLAG_UP, start, end, step);
  taskloop (&(struct gomp_task_request){ .fn = fn,
					 .data = data,
					 .copy = copy,
					 .size = size,
					 .align = align,
					 .flags = flags,
					 .priority = priority },
	    &space, number);
}
