/* The tasks of a taskloop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The loop's own tasks are never queued.  A range stands for some of them.  It
   queues its upper half as another range until a batch is left, and runs those at
   once.  So the loop spreads as a tree, and each thread queues only a few tasks.

   A batch is one task until the tasks are seen to be tiny.  It is cut short when
   thieves have emptied the deque, so that a task which turns out long hides the
   others for no more than its own length.  */

#include "task_schedule/taskloop.h"
#include "task_schedule/queue.h"
#include "task_schedule/taskwait.h"
#include "task_schedule/throttle.h"
#include <string.h>

enum
{
  /* A steal costs about a tenth of this.  */
  BATCH_NS = 4000,
  /* A batch grows by at most this factor, as a few tasks are a poor sample.  */
  BATCH_GROWTH = 8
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

/* What the ranges of a loop share.  */

struct loop
{
  void (*fn) (void *);
  /* The arguments of the first task, and how far on those of the next are.  With no
     STRIDE, each range makes its own copy of the first.  */
  char *args;
  size_t size, align, stride;
  struct gomp_space space;
  struct division division;
  struct gomp_destination placement;
  int priority;
  bool final;
  /* With no taskgroup, each range waits for those that it made.  */
  bool nogroup;
  /* How many tasks to run without a look at the clock.  It is only a hint.  */
  uint64_t batch;
};

/* The tasks of LOOP from FIRST up to END.  */

struct range
{
  struct loop *loop;
  uint64_t first, end;
};

const void *
gomp_task_function (const struct gomp_task *task)
{
  return task->features & GOMP_TASK_IS_RANGE
	   ? ((const struct range *) task->fn_data)->loop->fn
	   : task->fn;
}

/* Return whether THR may drop the tasks of LOOP that it has yet to run.  */

static inline bool
is_dropped (const struct gomp_thread *thr, const struct loop *loop)
{
  /* Arguments that were constructed are destroyed only by running the task.  */
  return gomp_unlikely (gomp_cancel_var) && loop->stride == 0 && thr->ts.team
	 && gomp_tasks_cancelled (thr->ts.team, thr->task->taskgroup);
}

/* Run the task INDEX of LOOP as THR.  COPY is the range's arguments.  */

static inline void
run_one (struct gomp_thread *thr, const struct loop *loop, void *copy,
	 uint64_t index)
{
  void *args = loop->stride ? loop->args + index * loop->stride : copy;
  set_bounds (args, &loop->space, loop->division, index);
  gomp_run_child (thr, loop->fn, args, loop->final);
}

/* Make a task as THR that calls FN on RANGE, and queue it.  If it is DIRECTED, it
   has the loop's priority and place, and is run at once if that place is full.  */

static void
queue_range (struct gomp_thread *thr, void (*fn) (void *), struct range range,
	     bool directed)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_destination destination = { GOMP_TO_ANYWHERE, 0 };
  struct gomp_task *task
    = gomp_new_task (thr, fn, 0, GOMP_TASK_IS_RANGE | GOMP_TASK_MUST_RUN);
  task->fn_data = memcpy (gomp_block_of (task)->args, &range, sizeof range);
  if (directed)
    {
      task->priority = range.loop->priority;
      destination = range.loop->placement;
      if (destination.kind != GOMP_TO_ANYWHERE)
	task->features |= GOMP_TASK_IS_PLACED;
    }

  gomp_admit_task (member, task, NULL);
  if (!directed)
    gomp_queue_task (member, task, destination);
  else if (!gomp_try_queue_task (member, task, destination))
    gomp_run_task (thr, task, thr->task);
}

/* Let LOOP, whose batch was BATCH, learn that COUNT of its tasks took NS.  Return
   the new batch.  */

static uint64_t
learn_batch (struct loop *loop, uint64_t batch, uint64_t count, uint64_t ns)
{
  uint64_t fitting
    = gomp_max (gomp_min (count * BATCH_NS / (ns + 1), count * BATCH_GROWTH), 1);
  /* A batch that was short of tasks says nothing against a longer one.  */
  if (fitting < 2 * batch && (fitting > batch / 2 || ns < BATCH_NS))
    return batch;
  __atomic_store_n (&loop->batch, fitting, __ATOMIC_RELAXED);
  return fitting;
}

/* Return a copy of the arguments of LOOP in ROOM, if its tasks need one.  */

static inline void *
copy_args (const struct loop *loop, void *room)
{
  return loop->stride
	   ? NULL
	   : memcpy (gomp_align_up (room, loop->align), loop->args, loop->size);
}

static inline size_t
room_for_args (const struct loop *loop)
{
  return loop->stride ? 1 : loop->size + loop->align;
}

/* Run all the tasks of the range in DATA, one after another.  */

static void
run_whole_range (void *data)
{
  const struct range *range = data;
  const struct loop *loop = range->loop;
  void *copy = copy_args (loop, __builtin_alloca (room_for_args (loop)));
  struct gomp_thread *thr = gomp_thread ();
  for (uint64_t i = range->first; i < range->end && !is_dropped (thr, loop); i++)
    run_one (thr, loop, copy, i);
}

/* Share the tasks of the range in DATA with the team.  */

static void
split_range (void *data)
{
  struct gomp_thread *thr = gomp_thread ();
  const struct gomp_deque *deque = &thr->ts.member->tasks.deque;
  struct range range = *(struct range *) data;
  struct loop *loop = range.loop;
  void *copy = copy_args (loop, __builtin_alloca (room_for_args (loop)));
  uint64_t batch = __atomic_load_n (&loop->batch, __ATOMIC_RELAXED);

  while (range.first < range.end && !is_dropped (thr, loop))
    {
      while (range.end - range.first > batch)
	{
	  uint64_t middle = range.first + (range.end - range.first) / 2;
	  queue_range (thr, split_range, (struct range){ loop, middle, range.end },
		       false);
	  range.end = middle;
	}

      uint64_t first = range.first;
      int64_t start = gomp_rough_clock ();
      do
	run_one (thr, loop, copy, range.first++);
      while (range.first < range.end && gomp_deque_size (deque) > 0 && !is_dropped (thr, loop));
      batch = learn_batch (loop, batch, range.first - first,
			   gomp_rough_clock () - start);
    }
  if (loop->nogroup)
    GOMP_taskwait ();
}

/* See that the tasks of LOOP, which may be deferred, are run.  */

static void
share (struct gomp_thread *thr, struct loop *loop)
{
  if (loop->priority == 0 && loop->placement.kind == GOMP_TO_ANYWHERE)
    split_range (&(struct range){ loop, 0, loop->division.tasks });
  else
    for (uint64_t i = 0; i < loop->division.tasks; i++)
      queue_range (thr, run_whole_range, (struct range){ loop, i, i + 1 }, true);
}

/* Return the loop that REQUEST, SPACE and DIVISION describe, with its arguments, in
   one allocation.  All are constructed before any task can change the originals.  */

static struct loop *
new_loop (const struct gomp_task_request *request,
	  const struct gomp_space *space, struct division division)
{
  size_t align = request->align, bytes = request->size;
  size_t stride = request->copy ? (bytes + align - 1) & -align : 0;
  if (stride && __builtin_mul_overflow (stride, division.tasks + 1, &bytes))
    gomp_fatal ("Out of memory for the arguments of a taskloop");

  struct loop *loop = gomp_malloc (sizeof *loop + align + bytes);
  *loop = (struct loop){
    .fn = request->fn,
    .args = gomp_align_up (loop + 1, align),
    .size = request->size,
    .align = align,
    .stride = stride,
    .space = *space,
    .division = division,
    .priority = (int) gomp_min (request->priority > 0 ? request->priority : 0,
				gomp_max_task_priority_var),
    .final = request->flags & GOMP_TASK_FLAG_FINAL,
    .nogroup = request->flags & GOMP_TASK_FLAG_NOGROUP,
    .batch = 1
  };
  if (stride == 0)
    memcpy (loop->args, request->data, request->size);
  for (uint64_t i = 0; stride && i < division.tasks; i++)
    request->copy (loop->args + i * stride, request->data);
  return loop;
}

/* Be the parent of all the ranges of the loop in the range DATA, which has no
   taskgroup, and free it after them.  */

static void
run_ungrouped (void *data)
{
  struct loop *loop = ((struct range *) data)->loop;
  share (gomp_thread (), loop);
  GOMP_taskwait ();
  free (loop);
}

void
gomp_create_loop_tasks (struct gomp_thread *thr,
			const struct gomp_task_request *request,
			const struct gomp_space *space, uint64_t number)
{
  struct loop *loop
    = new_loop (request, space, divide (space->count, request->flags, number));
  struct range all = { loop, 0, loop->division.tasks };

  if (thr->ts.member == NULL || !(request->flags & GOMP_TASK_FLAG_IF)
      || thr->task->final_task || thr->ts.team->tasks.defers_nothing)
    {
      run_whole_range (&all);
      free (loop);
      return;
    }

  loop->placement = thr->task->placement;
  if (loop->nogroup)
    {
      queue_range (thr, run_ungrouped, all, true);
      gomp_throttle (thr);
      return;
    }
  share (thr, loop);
  gomp_wait_for_descendants (thr, gomp_current_scope (thr->task));
  free (loop);
}
