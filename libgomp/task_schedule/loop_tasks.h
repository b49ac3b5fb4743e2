/* The tasks into which a taskloop is divided.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_LOOP_TASKS_H
#define GOMP_TASK_SCHEDULE_LOOP_TASKS_H 1

#include "support/space.h"
#include "task_schedule/task.h"

struct gomp_loop_tasks
{
  void (*fn) (void *);
  /* Those of the loop's space.  */
  uint64_t start, incr, end;
  /* Of the COUNT tasks, the first EXTRA have SIZE + 1 iterations, and the rest SIZE or
     what is left.  */
  uint64_t count, size, extra;
  /* How far each task's arguments lie beyond the last's.  If zero, they use the same in
     turn.  */
  size_t stride;
  bool final;
};

#pragma GCC visibility push(hidden)

/* Run those of TASKS from FIRST up to END, which are some, one after another, or drop them
   if they are cancelled.  ARGS are the arguments of task 0.  Unless UNTIL is zero, stop
   soon after the caller has no task queued and the rough clock has passed it.  Return the first
   that is left.  */
extern uint64_t gomp_run_loop_tasks (const struct gomp_loop_tasks *tasks,
				     void *args, uint64_t first, uint64_t end,
				     int64_t until);

#pragma GCC visibility pop

/* Return the tasks that run FN over SPACE, which is not empty, under the construct's
   FLAGS.  NUMBER is the value of its grainsize or num_tasks clause, or zero.  */

static inline struct gomp_loop_tasks
gomp_divide_loop (void (*fn) (void *), const struct gomp_space *space,
		  unsigned flags, uint64_t number)
{
  const struct gomp_team *team = gomp_thread ()->ts.team;
  struct gomp_loop_tasks tasks = { .fn = fn,
				   .start = space->start,
				   .incr = space->incr,
				   .end = space->end,
				   .size = gomp_max (number, 1),
				   .final = flags & GOMP_TASK_FLAG_FINAL };
  if (!(flags & GOMP_TASK_FLAG_GRAINSIZE))
    tasks.count = gomp_min (number ? number
			    : team ? team->nthreads
				   : 1,
			    space->count);
  else if (!(flags & GOMP_TASK_FLAG_STRICT))
    tasks.count = gomp_max (space->count / tasks.size, 1);
  else
    {
      tasks.count = (space->count - 1) / tasks.size + 1;
      return tasks;
    }
  tasks.size = space->count / tasks.count;
  tasks.extra = space->count % tasks.count;
  return tasks;
}

/* Return the first value of the task INDEX of TASKS.  */

static inline uint64_t
gomp_first_value (const struct gomp_loop_tasks *tasks, uint64_t index)
{
  return tasks->start
	 + (index * tasks->size + gomp_min (index, tasks->extra)) * tasks->incr;
}

/* Return whether THR may drop those of TASKS that it has yet to run.  */

static inline bool
gomp_loop_is_dropped (const struct gomp_thread *thr,
		      const struct gomp_loop_tasks *tasks)
{
  /* Arguments that were constructed are destroyed only by running the task.  */
  return gomp_unlikely (gomp_cancel_var) && tasks->stride == 0 && thr->ts.team
	 && gomp_tasks_cancelled (thr->ts.team, thr->task->taskgroup);
}

#endif /* GOMP_TASK_SCHEDULE_LOOP_TASKS_H */
