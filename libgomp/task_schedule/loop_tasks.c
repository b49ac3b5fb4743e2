/* Running some tasks of a taskloop one after another.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Siblings that leave nothing behind differ only in what the last may have set for
   itself, so they take turns in one descriptor.  */

#include "task_schedule/loop_tasks.h"
#include "task_schedule/undeferred.h"
#include <string.h>

enum
{
  /* Reading the clock takes as long as an empty task, so this many share it.  */
  CLOCK_PERIOD = 4
};

/* Run the body of the task INDEX of TASKS, whose first value is VALUE, on ARGS as for
   gomp_run_loop_tasks.  Return the first value of the next.  */

static inline __attribute__ ((always_inline)) uint64_t
run_body (const struct gomp_loop_tasks *tasks, char *args, uint64_t index,
	  uint64_t value)
{
  /* A step beyond the last iteration might not fit the variable's type.  */
  uint64_t next
    = index + 1 == tasks->count
	? tasks->end
	: value + (tasks->size + (index < tasks->extra)) * tasks->incr;
  args += index * tasks->stride;
  memcpy (args, &value, sizeof value);
  memcpy (args + sizeof value, &next, sizeof next);
  if (gomp_observing ())
    gomp_listener->task (tasks->fn);
  tasks->fn (args);
  gomp_activity_ends (GOMP_TASK);
  return next;
}

/* Do as gomp_run_loop_tasks does, for a caller in a team.  */

static __attribute__ ((noinline)) uint64_t
run_in_team (const struct gomp_loop_tasks *tasks, void *args, uint64_t index,
	     uint64_t end, int64_t until)
{
  struct gomp_thread *thr = gomp_thread ();
  if (gomp_loop_is_dropped (thr, tasks))
    return end;

  struct gomp_task *task
    = gomp_begin_undeferred (thr, tasks->final || thr->task->final_task);
  for (uint64_t value = gomp_first_value (tasks, index);;)
    {
      value = run_body (tasks, args, index++, value);
      if (gomp_loop_is_dropped (thr, tasks))
	index = end;
      if (index == end
	  || (until && index % CLOCK_PERIOD == 0
	      && gomp_deque_size (&task->member->tasks.deque) <= 0
	      && gomp_rough_clock () > until))
	break;

      if (gomp_likely (gomp_left_nothing (task)))
	{
	  gomp_inherit_settings (task, task->parent);
	  task->mark = gomp_deque_bottom (&task->member->tasks.deque);
	}
      else
	{
	  bool final = task->final_task;
	  gomp_end_undeferred (thr, task);
	  task = gomp_begin_undeferred (thr, final);
	}
    }
  gomp_end_undeferred (thr, task);
  return index;
}

/* Likewise for a caller in none, although a task may give it one.  */

static __attribute__ ((noinline)) uint64_t
run_alone (const struct gomp_loop_tasks *tasks, void *args, uint64_t index,
	   uint64_t end)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_task task;
  gomp_ensure_task ();
  gomp_begin_alone (thr, &task, tasks->final);
  for (uint64_t value = gomp_first_value (tasks, index);;)
    {
      value = run_body (tasks, args, index++, value);
      if (index == end || thr->ts.member)
	break;
      gomp_inherit_settings (&task, task.parent);
    }
  gomp_end_alone (thr, &task);
  return index < end ? run_in_team (tasks, args, index, end, 0) : end;
}

uint64_t
gomp_run_loop_tasks (const struct gomp_loop_tasks *tasks, void *args,
		     uint64_t first, uint64_t end, int64_t until)
{
  return gomp_thread ()->ts.member
	   ? run_in_team (tasks, args, first, end, until)
	   : run_alone (tasks, args, first, end);
}
