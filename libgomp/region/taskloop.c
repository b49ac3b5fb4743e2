/* The taskloop construct.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/taskloop.h"
#include "task_schedule/loop_tasks.h"

/* How the compiler's arguments for a taskloop begin.  */

struct bounds
{
  uint64_t start, end;
  uintptr_t *reductions;
};

/* The arguments of GOMP_taskloop, as a request.  */
#define REQUEST                                \
  ((struct gomp_task_request){ .fn = fn,       \
			       .data = data,   \
			       .copy = copy,   \
			       .size = size,   \
			       .align = align, \
			       .flags = flags, \
			       .priority = priority })

/* Return whether a taskloop over SPACE with DATA and FLAGS has tasks to run, and if so begin its group.  */

static inline bool
begin_group (void *data, unsigned flags, const struct gomp_space *space)
{
  struct gomp_thread *thr = gomp_thread ();
  bool grouped = !(flags & GOMP_TASK_FLAG_NOGROUP);
  uintptr_t *reductions = grouped && (flags & GOMP_TASK_FLAG_REDUCTION)
			    ? ((struct bounds *) data)->reductions
			    : NULL;

  if (space->count == 0
      || gomp_tasks_cancelled (
	thr->ts.team, grouped || !thr->task ? NULL : thr->task->taskgroup))
    {
      /* This tells the compiler's code that there is nothing to combine.  */
      if (reductions)
	reductions[2] = 0;
      return false;
    }

  if (grouped)
    GOMP_taskgroup_start ();
  if (reductions)
    GOMP_taskgroup_reduction_register (reductions);
  return true;
}

/* Begin a taskloop over SPACE, and return its tasks if it has any.  The other arguments
   are those of GOMP_taskloop.  */

static __attribute__ ((noinline)) struct gomp_taskloop *
begin (void (*fn) (void *), void *data, void (*copy) (void *, void *),
       long size, long align, unsigned flags, uint64_t number, int priority,
       struct gomp_space space)
{
  return begin_group (data, flags, &space)
	   ? gomp_new_taskloop (&REQUEST, &space, number)
	   : NULL;
}

/* Return whether the caller can run every task of a loop at once, on the compiler's own
   arguments.  These are those of GOMP_taskloop.  */

static inline bool
is_serial (void (*copy) (void *, void *), unsigned flags, int priority)
{
  const struct gomp_thread *thr = gomp_thread ();
  if (copy || (flags & GOMP_TASK_FLAG_REDUCTION))
    return false;
  return !(flags & GOMP_TASK_FLAG_IF) || !gomp_may_defer (thr)
	 || (thr->ts.team->nthreads == 1 && !(flags & GOMP_TASK_FLAG_NOGROUP)
	     && gomp_task_priority (priority) == 0);
}

/* Run such a loop, whose variable IS_SIGNED or not.  It takes few arguments so that it
   can be a tail call.  */

static __attribute__ ((noinline)) void
run_serially (void (*fn) (void *), void *data, unsigned flags, uint64_t number,
	      uint64_t start, uint64_t end, uint64_t step, bool is_signed)
{
  struct gomp_space space
    = is_signed
	? gomp_space_of_long (start, end, step)
	: gomp_space_of_ull (flags & GOMP_TASK_FLAG_UP, start, end, step);
  if (space.count == 0)
    return;

  struct gomp_loop_tasks tasks = gomp_divide_loop (fn, &space, flags, number);
  if (!(flags & GOMP_TASK_FLAG_NOGROUP))
    GOMP_taskgroup_start ();
  gomp_run_loop_tasks (&tasks, data, 0, tasks.count, 0);
  if (!(flags & GOMP_TASK_FLAG_NOGROUP))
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

/* Run a taskloop over SPACE that the program began with CALL, as tasks that tools can see.  REQUEST
   and NUMBER have the other arguments of GOMP_taskloop.  */

static __attribute__ ((noinline, cold)) void
run_for_tools (struct gomp_call call, struct gomp_task_request request,
	       uint64_t number, struct gomp_space space)
{
  bool grouped = !(request.flags & GOMP_TASK_FLAG_NOGROUP);
  gomp_tools->called (call);
  if (grouped)
    gomp_tools->group_begins ();
  gomp_tools->work_begins (ompt_work_taskloop, space.count);
  bool begun = begin_group (request.data, request.flags, &space);
  struct gomp_loop_tasks tasks = { 0 };
  if (begun)
    tasks = gomp_divide_loop (request.fn, &space, request.flags, number);

  request.deferrable = request.flags & GOMP_TASK_FLAG_IF;
  request.flags
    &= GOMP_TASK_FLAG_UNTIED | GOMP_TASK_FLAG_FINAL | GOMP_TASK_FLAG_MERGEABLE;
  for (uint64_t i = 0; i < tasks.count; i++)
    gomp_tools->make_task (&request,
			   (uint64_t[]){ gomp_first_value (&tasks, i),
					 i + 1 < tasks.count
					   ? gomp_first_value (&tasks, i + 1)
					   : tasks.end });
  gomp_tools->work_ends (ompt_work_taskloop);
  if (grouped)
    {
      gomp_tools->wait_begins (ompt_sync_region_taskgroup);
      if (begun)
	GOMP_taskgroup_end ();
      gomp_tools->wait_ends (ompt_sync_region_taskgroup);
    }
  gomp_tools->returning ();
}

void
GOMP_taskloop (void (*fn) (void *), void *data, void (*copy) (void *, void *),
	       long size, long align, unsigned flags, unsigned long number,
	       int priority, long start, long end, long step)
{
  if (!(flags & GOMP_TASK_FLAG_UP))
    step = downward_step (start, step);
  if (gomp_has_tools ())
    return run_for_tools (GOMP_THIS_CALL, REQUEST, number,
			  gomp_space_of_long (start, end, step));
  if (is_serial (copy, flags, priority))
    return run_serially (fn, data, flags, number, start, end, step, true);
  gomp_run_taskloop (begin (fn, data, copy, size, align, flags, number,
			    priority, gomp_space_of_long (start, end, step)));
}

void
GOMP_taskloop_ull (void (*fn) (void *), void *data,
		   void (*copy) (void *, void *), long size, long align,
		   unsigned flags, unsigned long number, int priority,
		   unsigned long long start, unsigned long long end,
		   unsigned long long step)
{
  if (gomp_has_tools ())
    return run_for_tools (
      GOMP_THIS_CALL, REQUEST, number,
      gomp_space_of_ull (flags & GOMP_TASK_FLAG_UP, start, end, step));
  if (is_serial (copy, flags, priority))
    return run_serially (fn, data, flags, number, start, end, step, false);
  gomp_run_taskloop (
    begin (fn, data, copy, size, align, flags, number, priority,
	   gomp_space_of_ull (flags & GOMP_TASK_FLAG_UP, start, end, step)));
}
