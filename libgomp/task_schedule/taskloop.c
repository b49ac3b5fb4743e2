/* The tasks of a taskloop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/taskloop.h"
#include <string.h>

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

void
gomp_create_loop_tasks (struct gomp_thread *thr,
			struct gomp_task_request *request,
			const struct gomp_space *space, uint64_t number)
{
  unsigned flags = request->flags;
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
}
