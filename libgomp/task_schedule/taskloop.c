/* The taskloop construct.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "support/space.h"
#include "task_schedule/create.h"
#include <string.h>

/* How the compiler's arguments for a taskloop begin.  */

struct bounds
{
  uint64_t start, end;
  uintptr_t *reductions;
};

/* The division of a loop into tasks: the first EXTRA have SIZE + 1 iterations,
   and the rest SIZE or what is left.  */

struct division
{
  uint64_t tasks, size, extra;
};

/* Return the division of COUNT iterations under FLAGS, where NUMBER is the value
   of the grainsize or num_tasks clause, or zero.  */

static struct division
divide (uint64_t count, unsigned flags, uint64_t number)
{
  uint64_t tasks = number ? number : (uint64_t) omp_get_num_threads ();
  if (flags & GOMP_TASK_FLAG_GRAINSIZE)
    {
      uint64_t grain = gomp_max (number, 1);
      if (flags & GOMP_TASK_FLAG_STRICT)
	return (struct division){ (count - 1) / grain + 1, grain, 0 };
      tasks = gomp_max (count / grain, 1);
    }
  tasks = gomp_min (tasks, count);
  return (struct division){ tasks, count / tasks, count % tasks };
}

/* Store the bounds of task INDEX of DIVISION of SPACE at the start of ARGS.  */

static void
set_bounds (void *args, const struct gomp_space *space,
	    struct division division, uint64_t index)
{
  uint64_t first = index * division.size + gomp_min (index, division.extra);
  uint64_t last = index + 1 == division.tasks
		    ? space->count
		    : first + division.size + (index < division.extra);
  uint64_t bounds[2]
    = { gomp_space_value (space, first), gomp_space_value (space, last) };
  memcpy (args, bounds, sizeof bounds);
}

/* Arguments that were constructed before their task was made.  */

struct constructed
{
  void (*fn) (void *);
  void *args;
  struct constructed *next;
};

static void
run_constructed (void *data)
{
  struct constructed *constructed = *(struct constructed **) data;
  constructed->fn (constructed->args);
  free (constructed);
}

const void *
gomp_task_function (void (*fn) (void *), const void *data)
{
  return fn == run_constructed ? (*(struct constructed *const *) data)->fn : fn;
}

/* Make the tasks of DIVISION of SPACE from REQUEST, whose arguments need
   constructing.  All are constructed before any task can change the originals. */

static __attribute__ ((noinline)) void
create_constructed (struct gomp_task_request *request,
		    const struct gomp_space *space, struct division division)
{
  struct constructed *list = NULL, **tail = &list;
  for (uint64_t i = 0; i < division.tasks; i++)
    {
      struct constructed *one
	= gomp_malloc (sizeof *one + request->size + request->align);
      *one
	= (struct constructed){ request->fn,
				gomp_align_up (one + 1, request->align), NULL };
      request->copy (one->args, request->data);
      set_bounds (one->args, space, division, i);
      *tail = one;
      tail = &one->next;
    }

  request->fn = run_constructed;
  request->copy = NULL;
  request->size = request->align = sizeof (void *);
  request->features = GOMP_TASK_MUST_RUN;
  while (list)
    {
      struct constructed *one = list;
      list = one->next;
      request->data = &one;
      gomp_create_task (gomp_thread (), request);
    }
}

/* Run a taskloop over SPACE.  REQUEST describes each task, but with the flags of
   the whole construct.  NUMBER is as for divide.  */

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

  struct division division = divide (space->count, flags, number);
  request->deferrable = flags & GOMP_TASK_FLAG_IF;
  request->flags = (flags & (GOMP_TASK_FLAG_UNTIED | GOMP_TASK_FLAG_FINAL))
		   | GOMP_TASK_FLAG_PRIORITY;
  if (request->copy)
    create_constructed (request, space, division);
  else
    for (uint64_t i = 0; i < division.tasks; i++)
      {
	set_bounds (request->data, space, division, i);
	gomp_create_task (thr, request);
      }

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
