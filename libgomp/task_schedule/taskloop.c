/* The tasks of a taskloop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The loop's own tasks are never queued.  A range stands for some of them.  It
   queues its upper half as another range until a batch is left, and runs those at
   once.  So the loop spreads as a tree, and each thread queues only a few tasks.
   In a large and idle team, the first halves are dealt out instead: see deal.h.

   A batch is one task, unless the loop has many and they have been seen to be tiny.  It
   is cut short when it is overdue and thieves have emptied the deque, so that a task
   which turns out long hides the others for no more than a few such lengths.  */

#include "task_schedule/taskloop.h"
#include "task_schedule/deal.h"
#include "task_schedule/detach.h"
#include "task_schedule/eager.h"
#include "task_schedule/loop_tasks.h"
#include "task_schedule/search.h"
#include "task_schedule/throttle.h"
#include <limits.h>
#include <string.h>

enum
{
  /* A steal costs about a tenth of this.  */
  BATCH_NS = 4000,
  /* A batch grows by at most this factor, as a few tasks are a poor sample.  */
  BATCH_GROWTH = 8,
  /* A loop of many tasks that are not to be halved has this many ranges for each thread. */
  RANGES_PER_THREAD = 8,
  /* Up to this many tasks take less to make than a root does.  */
  FEW_TASKS = 4
};

/* What the ranges of a loop share.  */

struct gomp_taskloop
{
  struct gomp_loop_tasks tasks;
  /* The arguments of the first task.  If the tasks have no stride, each range makes its
     own copy of them.  */
  char *args;
  size_t size, align;
  struct gomp_destination placement;
  int priority;
  bool deferrable, nogroup;
  /* If nobody waits to free it, that is done when no task is LEFT.  Such a loop may be one
     child of its parent, the ROOT, which then ends as if by an event.  */
  bool frees_itself;
  struct gomp_task *root;
  /* How many tasks to run without a look at the clock.  It is only a hint, and zero
     if the loop is not halved.  */
  uint64_t batch;
  uint64_t left;
};

/* Some tasks of LOOP.  */

struct range
{
  struct gomp_taskloop *loop;
  struct gomp_hand hand;
};

/* Return the range of the tasks of LOOP from FIRST up to END, which are not to be dealt. */

static inline struct range
range_of (struct gomp_taskloop *loop, uint64_t first, uint64_t end)
{
  return (struct range){ loop, { .first = first, .end = end } };
}

const void *
gomp_task_function (const struct gomp_task *task)
{
  return task->features & GOMP_TASK_IS_RANGE
	   ? ((const struct range *) task->fn_data)->loop->tasks.fn
	   : task->fn;
}

/* Return where TEAM keeps the last batch of LOOP.  */

static unsigned short *
kept_batch (struct gomp_team *team, const struct gomp_taskloop *loop)
{
  return &team->tasks.batches[gomp_hash ((uintptr_t) loop->tasks.fn)
			      >> (64 - GOMP_BATCH_BITS)];
}

/* Return whether LOOP has so many tasks that stock libgomp would not share it in TEAM.  */

static inline bool
is_long (const struct gomp_team *team, const struct gomp_taskloop *loop)
{
  return loop->tasks.count > (uint64_t) GOMP_DEQUE_SHARE * team->nthreads;
}

/* Free LOOP, all of whose tasks have ended.  */

static void
end_loop (struct gomp_taskloop *loop)
{
  struct gomp_team *team = gomp_thread ()->ts.team;
  uint64_t batch
    = gomp_min (__atomic_load_n (&loop->batch, __ATOMIC_RELAXED), USHRT_MAX);
  if (team && batch
      && __atomic_load_n (kept_batch (team, loop), __ATOMIC_RELAXED) != batch)
    __atomic_store_n (kept_batch (team, loop), batch, __ATOMIC_RELAXED);
  free (loop);
}

/* Note that COUNT of the tasks of LOOP have ended, after which it may be freed.  */

static void
count_off (struct gomp_taskloop *loop, uint64_t count)
{
  /* Carries what the tasks wrote to whoever ends the loop.  */
  if (loop->frees_itself
      && __atomic_sub_fetch (&loop->left, count, __ATOMIC_ACQ_REL) == 0)
    {
      struct gomp_task *root = loop->root;
      end_loop (loop);
      if (root)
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

/* Return the arguments of LOOP for a range: a copy in ROOM, if its tasks need one.  */

static inline void *
own_args (const struct gomp_taskloop *loop, void *room)
{
  return loop->tasks.stride
	   ? loop->args
	   : memcpy (gomp_align_up (room, loop->align), loop->args, loop->size);
}

static inline size_t
room_for_args (const struct gomp_taskloop *loop)
{
  return loop->tasks.stride ? 1 : loop->size + loop->align;
}

/* Run all the tasks of the range in DATA, one after another.  */

static void
run_whole_range (void *data)
{
  const struct range *range = data;
  struct gomp_taskloop *loop = range->loop;
  gomp_run_loop_tasks (&loop->tasks,
		       own_args (loop, __builtin_alloca (room_for_args (loop))),
		       range->hand.first, range->hand.end, 0);
  count_off (loop, range->hand.end - range->hand.first);
}

static void split_range (void *data);

/* Queue RANGE where THR, the caller, and thieves will find it.  */

static void
queue_range (struct gomp_thread *thr, struct range range)
{
  gomp_queue_task (thr->ts.member, new_range (thr, split_range, range),
		   (struct gomp_destination){ GOMP_TO_ANYWHERE, 0 });
}

/* Deal RANGE out as THR, until what is left is for one cell.  Like the next function, it
   is apart so that recursion does not carry its frame.  */

static __attribute__ ((noinline)) void
deal (struct gomp_thread *thr, struct range *range)
{
  struct gomp_member *member = thr->ts.member;
  while (gomp_hand_is_to_cut (&range->hand))
    {
      struct range part = { .loop = range->loop };
      struct gomp_member *taker
	= gomp_cut_hand (member, &range->hand, &part.hand);
      if (taker)
	gomp_post_task (member, taker, new_range (thr, split_range, part));
      else
	queue_range (thr, range_of (part.loop, part.hand.first, part.hand.end));
    }
}

/* Queue upper halves of the tasks of LOOP from FIRST up to END, as THR, until at most
   BATCH tasks are left, and return the end of those.  */

static __attribute__ ((noinline)) uint64_t
split_down (struct gomp_thread *thr, struct gomp_taskloop *loop, uint64_t first,
	    uint64_t end, uint64_t batch)
{
  /* A deep recursion would otherwise queue some for each of its levels.  */
  bool deep = thr->task->depth > GOMP_SHORTEN_DEPTH;
  while (end - first > batch && !(deep && gomp_deque_is_full (thr->ts.member)))
    {
      uint64_t middle = first + (end - first) / 2;
      queue_range (thr, range_of (loop, middle, end));
      end = middle;
    }
  return end;
}

/* Share the tasks of the range in DATA with the team.  */

static void
split_range (void *data)
{
  struct gomp_thread *thr = gomp_thread ();
  struct range *range = data;
  struct gomp_taskloop *loop = range->loop;
  if (gomp_unlikely (gomp_hand_is_to_cut (&range->hand)))
    deal (thr, range);

  void *args = own_args (loop, __builtin_alloca (room_for_args (loop)));
  uint64_t batch = __atomic_load_n (&loop->batch, __ATOMIC_RELAXED);
  uint64_t next = range->hand.first, end = range->hand.end;
  while (next < end && !gomp_loop_is_dropped (thr, &loop->tasks))
    {
      end = split_down (thr, loop, next, end,
			is_long (thr->ts.team, loop) ? batch : 1);
      uint64_t first = next;
      int64_t start = gomp_rough_clock ();
      next = gomp_run_loop_tasks (&loop->tasks, args, first, end,
				  (start + BATCH_NS) | 1);
      batch
	= learn_batch (loop, batch, next - first, gomp_rough_clock () - start);
    }
  count_off (loop, end - range->hand.first);
}

/* Return whether the program has said when or where the tasks of LOOP are to run.  */

static inline bool
is_directed (const struct gomp_taskloop *loop)
{
  return loop->priority > 0 || loop->placement.kind != GOMP_TO_ANYWHERE;
}

/* Queue all the tasks of LOOP as children of THR's task, in ranges that are not halved. */

static void
scatter (struct gomp_thread *thr, struct gomp_taskloop *loop)
{
  const struct gomp_team *team = thr->ts.team;
  const uint64_t count = loop->tasks.count;
  uint64_t size = team->nthreads == 1 ? count : 1;
  if (team->nthreads > 1 && is_long (team, loop))
    size = count / RANGES_PER_THREAD / team->nthreads;

  /* The last may free the loop.  */
  for (uint64_t first = 0, end; first < count; first = end)
    {
      end = first + gomp_min (size, count - first);
      direct (thr,
	      new_range (thr, run_whole_range, range_of (loop, first, end)),
	      loop);
      gomp_throttle (thr);
    }
}

struct gomp_taskloop *
gomp_new_taskloop (const struct gomp_task_request *request,
		   const struct gomp_space *space, uint64_t number)
{
  /* The arguments follow it.  All are constructed before any task can change the
     originals.  */
  struct gomp_loop_tasks tasks
    = gomp_divide_loop (request->fn, space, request->flags, number);
  size_t align = request->align, bytes = request->size;
  tasks.stride = request->copy ? (bytes + align - 1) & -align : 0;
  if (tasks.stride
      && __builtin_mul_overflow (tasks.stride, tasks.count + 1, &bytes))
    gomp_fatal ("Out of memory for the arguments of a taskloop");

  struct gomp_taskloop *loop = gomp_malloc (sizeof *loop + align + bytes);
  *loop = (struct gomp_taskloop){
    .tasks = tasks,
    .args = gomp_align_up (loop + 1, align),
    .size = request->size,
    .align = align,
    .priority = gomp_task_priority (request->priority),
    .deferrable = request->flags & GOMP_TASK_FLAG_IF,
    .nogroup = request->flags & GOMP_TASK_FLAG_NOGROUP
  };
  if (tasks.stride == 0)
    memcpy (loop->args, request->data, request->size);
  for (uint64_t i = 0; tasks.stride && i < tasks.count; i++)
    request->copy (loop->args + i * tasks.stride, request->data);
  return loop;
}

/* Return the range of all the tasks of LOOP, which THR is about to halve.  */

static struct range
begin_halving (struct gomp_thread *thr, struct gomp_taskloop *loop)
{
  loop->batch = gomp_max (
    __atomic_load_n (kept_batch (thr->ts.team, loop), __ATOMIC_RELAXED), 1);
  return (struct range){
    loop, gomp_begin_deal (thr->ts.member, loop->tasks.count, loop->batch)
  };
}

/* Run queued descendants of THR's task while it has over MOST children.  */

static void
catch_up (struct gomp_thread *thr, unsigned most)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_search search = gomp_search_within_task (thr);
  struct gomp_task *task;
  if (!gomp_may_nest_deeply (member))
    return;

  uintptr_t nested = gomp_begin_nesting (member);
  while (gomp_children (thr->task) > most && !member->tasks.barred
	 && (task = gomp_find_task (member, &search)))
    gomp_run_task (thr, task, thr->task);
  gomp_end_nesting (member, nested);
}

/* Queue the tasks of LOOP, which has no taskgroup, as THR.  */

static __attribute__ ((noinline)) void
defer_ungrouped (struct gomp_thread *thr, struct gomp_taskloop *loop)
{
  const unsigned nthreads = thr->ts.team->nthreads;
  const uint64_t count = loop->tasks.count;
  /* The loop is as one task, but holds constructed arguments for all.  */
  if (loop->tasks.stride)
    catch_up (thr,
	      gomp_max ((uint64_t) GOMP_DEQUE_SHARE * nthreads / count, 1));

  loop->frees_itself = true;
  loop->left = count;
  if (is_directed (loop) || nthreads == 1 || count <= FEW_TASKS)
    scatter (thr, loop);
  else
    {
      loop->root = new_range (thr, split_range, begin_halving (thr, loop));
      gomp_make_detachable (loop->root);
      direct (thr, loop->root, loop);
      gomp_throttle (thr);
    }
}

void
gomp_run_taskloop (struct gomp_taskloop *loop)
{
  struct gomp_thread *thr = gomp_thread ();
  if (loop == NULL)
    return;

  struct range all = range_of (loop, 0, loop->tasks.count);
  bool defers = loop->deferrable && gomp_may_defer (thr);
  if (defers)
    loop->placement = thr->task->placement;

  if (defers && loop->nogroup)
    {
      defer_ungrouped (thr, loop);
      return;
    }
  if (defers && is_directed (loop))
    scatter (thr, loop);
  else if (defers && thr->ts.team->nthreads > 1)
    {
      all = begin_halving (thr, loop);
      split_range (&all);
    }
  else
    run_whole_range (&all);
  /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): no range frees this one.  */
  if (!loop->nogroup)
    GOMP_taskgroup_end ();
  end_loop (loop);
}
