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
#include "task_schedule/detach.h"
#include "task_schedule/eager.h"
#include "task_schedule/queue.h"
#include "task_schedule/throttle.h"
#include "task_schedule/undeferred.h"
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

struct gomp_taskloop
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
  bool deferrable, final;
  bool nogroup;
  /* With no taskgroup, the loop is one child of its parent, which ends as if by an
     event when no task is LEFT.  That counts the child's own body too.  */
  struct gomp_task *root;
  /* How many tasks to run without a look at the clock.  It is only a hint.  */
  uint64_t batch;
  uint64_t left;
  /* Each task in turn, for a thread in no team.  */
  struct gomp_task alone;
};

/* The tasks of LOOP from FIRST up to END.  */

struct range
{
  struct gomp_taskloop *loop;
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
is_dropped (const struct gomp_thread *thr, const struct gomp_taskloop *loop)
{
  /* Arguments that were constructed are destroyed only by running the task.  */
  return gomp_unlikely (gomp_cancel_var) && loop->stride == 0 && thr->ts.team
	 && gomp_tasks_cancelled (thr->ts.team, thr->task->taskgroup);
}

/* Run the task INDEX of LOOP as THR.  COPY is the range's arguments.  */

static inline __attribute__ ((always_inline)) void
run_one (struct gomp_thread *thr, struct gomp_taskloop *loop, void *copy,
	 uint64_t index)
{
  void *args = loop->stride ? loop->args + index * loop->stride : copy;
  set_bounds (args, &loop->space, loop->division, index);
  if (gomp_observing ())
    gomp_listener->task (loop->fn);
  if (thr->ts.member == NULL)
    gomp_run_alone (thr, &loop->alone, loop->fn, args, loop->final);
  else
    gomp_run_undeferred (thr, loop->fn, args,
			 loop->final || thr->task->final_task);
  gomp_activity_ends (GOMP_TASK);
}

/* Note that COUNT of the tasks of LOOP have ended, after which it may be freed.  */

static void
count_off (struct gomp_taskloop *loop, uint64_t count)
{
  /* Carries what the tasks wrote to whoever ends the loop.  */
  if (loop->root
      && __atomic_sub_fetch (&loop->left, count, __ATOMIC_ACQ_REL) == 0)
    {
      struct gomp_task *root = loop->root;
      free (loop);
      omp_fulfill_event ((omp_event_handle_t) (uintptr_t) root);
    }
}

/* Return a new task of THR that calls FN on RANGE.  */

static struct gomp_task *
new_range (struct gomp_thread *thr, void (*fn) (void *), struct range range)
{
  struct gomp_task *task
    = gomp_new_task (thr, fn, 0, GOMP_TASK_IS_RANGE | GOMP_TASK_MUST_RUN);
  task->fn_data = memcpy (gomp_block_of (task)->args, &range, sizeof range);
  gomp_admit_task (thr->ts.member, task, NULL);
  return task;
}

/* Queue THR's new TASK with the priority and the place of LOOP.  */

static void
direct (struct gomp_thread *thr, struct gomp_task *task,
	const struct gomp_taskloop *loop)
{
  task->priority = loop->priority;
  gomp_block_of (task)->destination = loop->placement;
  if (loop->placement.kind != GOMP_TO_ANYWHERE)
    task->features |= GOMP_TASK_IS_PLACED;
  gomp_queue_or_run (thr, task);
}

/* Let LOOP, whose batch was BATCH, learn that COUNT of its tasks took NS.  Return
   the new batch.  */

static uint64_t
learn_batch (struct gomp_taskloop *loop, uint64_t batch, uint64_t count,
	     uint64_t ns)
{
  uint64_t fitting = gomp_max (
    gomp_min (count * BATCH_NS / (ns + 1), count * BATCH_GROWTH), 1);
  /* A batch that was short of tasks says nothing against a longer one.  */
  if (fitting < 2 * batch && (fitting > batch / 2 || ns < BATCH_NS))
    return batch;
  __atomic_store_n (&loop->batch, fitting, __ATOMIC_RELAXED);
  return fitting;
}

/* Return a copy of the arguments of LOOP in ROOM, if its tasks need one.  */

static inline void *
copy_args (const struct gomp_taskloop *loop, void *room)
{
  return loop->stride
	   ? NULL
	   : memcpy (gomp_align_up (room, loop->align), loop->args, loop->size);
}

static inline size_t
room_for_args (const struct gomp_taskloop *loop)
{
  return loop->stride ? 1 : loop->size + loop->align;
}

/* Run all the tasks of the range in DATA, one after another.  */

static void
run_whole_range (void *data)
{
  const struct range *range = data;
  struct gomp_taskloop *loop = range->loop;
  void *copy = copy_args (loop, __builtin_alloca (room_for_args (loop)));
  struct gomp_thread *thr = gomp_thread ();
  for (uint64_t i = range->first; i < range->end && !is_dropped (thr, loop);
       i++)
    run_one (thr, loop, copy, i);
  count_off (loop, range->end - range->first);
}

static void split_range (void *data);

/* Queue upper halves of the tasks of LOOP from FIRST up to END, as THR, until at most BATCH tasks are left, and return the
   end of those.  It is apart so that recursion does not carry its frame.  */

static __attribute__ ((noinline)) uint64_t
split_down (struct gomp_thread *thr, struct gomp_taskloop *loop, uint64_t first,
	    uint64_t end, uint64_t batch)
{
  while (end - first > batch)
    {
      uint64_t middle = first + (end - first) / 2;
      gomp_queue_task (
	thr->ts.member,
	new_range (thr, split_range, (struct range){ loop, middle, end }),
	(struct gomp_destination){ GOMP_TO_ANYWHERE, 0 });
      end = middle;
    }
  return end;
}

/* Share the tasks of the range in DATA with the team.  */

static void
split_range (void *data)
{
  struct gomp_thread *thr = gomp_thread ();
  const struct gomp_deque *deque = &thr->ts.member->tasks.deque;
  struct range range = *(struct range *) data;
  struct gomp_taskloop *loop = range.loop;
  void *copy = copy_args (loop, __builtin_alloca (room_for_args (loop)));
  uint64_t batch = __atomic_load_n (&loop->batch, __ATOMIC_RELAXED);

  while (range.first < range.end && !is_dropped (thr, loop))
    {
      range.end = split_down (thr, loop, range.first, range.end, batch);
      uint64_t first = range.first;
      int64_t start = gomp_rough_clock ();
      do
	run_one (thr, loop, copy, range.first++);
      while (range.first < range.end && gomp_deque_size (deque) > 0
	     && !is_dropped (thr, loop));
      batch = learn_batch (loop, batch, range.first - first,
			   gomp_rough_clock () - start);
    }
  count_off (loop, range.end - ((struct range *) data)->first);
}

/* See that ALL the tasks of a loop, which may be deferred, are run.  */

static void
share (struct gomp_thread *thr, struct range *all)
{
  struct gomp_taskloop *loop = all->loop;
  if (loop->priority == 0 && loop->placement.kind == GOMP_TO_ANYWHERE)
    (thr->ts.team->nthreads > 1 ? split_range : run_whole_range) (all);
  else
    for (uint64_t i = 0; i < loop->division.tasks; i++)
      direct (
	thr, new_range (thr, run_whole_range, (struct range){ loop, i, i + 1 }),
	loop);
}

struct gomp_taskloop *
gomp_new_taskloop (const struct gomp_task_request *request,
		   const struct gomp_space *space, uint64_t number)
{
  /* The arguments follow it.  All are constructed before any task can change the
     originals.  */
  struct division division = divide (space->count, request->flags, number);
  size_t align = request->align, bytes = request->size;
  size_t stride = request->copy ? (bytes + align - 1) & -align : 0;
  if (stride && __builtin_mul_overflow (stride, division.tasks + 1, &bytes))
    gomp_fatal ("Out of memory for the arguments of a taskloop");

  struct gomp_taskloop *loop = gomp_malloc (sizeof *loop + align + bytes);
  /* Member by member, so as not to clear the task in it.  */
  loop->fn = request->fn;
  loop->args = gomp_align_up (loop + 1, align);
  loop->size = request->size;
  loop->align = align;
  loop->stride = stride;
  loop->space = *space;
  loop->division = division;
  loop->priority = (int) gomp_min (
    request->priority > 0 ? request->priority : 0, gomp_max_task_priority_var);
  loop->deferrable = request->flags & GOMP_TASK_FLAG_IF;
  loop->final = request->flags & GOMP_TASK_FLAG_FINAL;
  loop->nogroup = request->flags & GOMP_TASK_FLAG_NOGROUP;
  loop->root = NULL;
  loop->batch = 1;
  if (stride == 0)
    memcpy (loop->args, request->data, request->size);
  for (uint64_t i = 0; stride && i < division.tasks; i++)
    request->copy (loop->args + i * stride, request->data);
  return loop;
}

/* Be the parent of all the ranges of the loop in the range DATA, which has no
   taskgroup.  */

static void
run_ungrouped (void *data)
{
  struct gomp_taskloop *loop = ((struct range *) data)->loop;
  share (gomp_thread (), data);
  count_off (loop, 1);
}

/* Return whether THR, which would run all of a loop in any case, has too many tasks
   queued to add that.  */

static bool
is_better_run (const struct gomp_thread *thr)
{
  struct gomp_member *member = thr->ts.member;
  return member->team->nthreads == 1 && gomp_deque_is_full (member)
	 && gomp_may_nest_deeply (member);
}

void
gomp_run_taskloop (struct gomp_taskloop *loop)
{
  struct gomp_thread *thr = gomp_thread ();
  if (loop == NULL)
    return;

  struct range all = { loop, 0, loop->division.tasks };
  if (thr->ts.member == NULL || !loop->deferrable || thr->task->final_task
      || thr->ts.team->tasks.defers_nothing)
    run_whole_range (&all);
  else
    {
      loop->placement = thr->task->placement;
      if (loop->nogroup && !is_better_run (thr))
	{
	  loop->left = all.end + 1;
	  loop->root = new_range (thr, run_ungrouped, all);
	  gomp_make_detachable (loop->root);
	  direct (thr, loop->root, loop);
	  gomp_throttle (thr);
	  return;
	}
      uintptr_t nested = thr->ts.member->tasks.nested_from;
      if (loop->nogroup)
	{
	  gomp_begin_nesting (thr->ts.member);
	  run_whole_range (&all);
	}
      else
	share (thr, &all);
      gomp_end_nesting (thr->ts.member, nested);
    }
  /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): with no root, no range frees it.  */
  if (!loop->nogroup)
    GOMP_taskgroup_end ();
  free (loop);
}
