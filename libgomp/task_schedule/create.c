/* Making tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/create.h"
#include "task_schedule/affinity.h"
#include "task_schedule/depend.h"
#include "task_schedule/detach.h"
#include "task_schedule/search.h"
#include "task_schedule/taskwait.h"
#include <string.h>

enum
{
  /* A task this deep runs its children at once, at a third of the cost, while
     its thread has this many older and so larger tasks for thieves.  Shallower
     tasks always defer, as they make the work that the team shares.  Found with
     the tree and N-queens of "make bench".  */
  EAGER_DEPTH = 2,
  EAGER_BACKLOG = 6
};

/* Give TASK a copy of the SIZE bytes at DATA with alignment ALIGN, made by COPY
   if that is not null.  */

static inline void
copy_arguments (struct gomp_task *task, void *data,
		void (*copy) (void *, void *), long size, long align)
{
  struct gomp_block *block = gomp_block_of (task);
  char *args = gomp_align_up (block->args, align);
  if (gomp_unlikely (args - block->args + size > GOMP_BLOCK_ARGS))
    {
      block->heap_args = gomp_malloc (size + align);
      args = gomp_align_up (block->heap_args, align);
      task->features |= GOMP_TASK_HAS_HEAP_ARGS;
    }
  task->fn_data = args;

  if (gomp_unlikely (copy != NULL))
    {
      copy (args, data);
      task->features |= GOMP_TASK_MUST_RUN;
    }
  else if (gomp_likely (size % 8 == 0 && size <= 32))
    /* Word by word, so that the loads are fed from the caller's stores.  */
    for (long offset = 0; offset < size; offset += 8)
      {
	uint64_t word;
	memcpy (&word, (char *) data + offset, 8);
	__asm__("" : "+r"(word));
	memcpy (args + offset, &word, 8);
      }
  else
    memcpy (args, data, size);
}

/* Run FN on DATA at once, as a child of THR's task that is FINAL or not.  If
   REQUEST is not null, its arguments are constructed first.  */

static inline void
run_undeferred (struct gomp_thread *thr, void (*fn) (void *), void *data,
		bool final, const struct gomp_task_request *request)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *parent = thr->task, *task = gomp_block_take (member);

  gomp_init_child_task (task, parent, final);
  if (request && request->copy)
    {
      copy_arguments (task, data, request->copy, request->size, request->align);
      data = task->fn_data;
    }
  gomp_enter_task (thr, member, task);
  fn (data);
  thr->task = parent;

  gomp_end_body (member, task);
  if (gomp_likely (gomp_counts (task) == 0
		   && !(task->features & GOMP_TASK_HAS_HEAP_ARGS)))
    gomp_block_give (member, task);
  else
    gomp_leave_subtree (member, task);
}

/* Likewise for THR in no team, with the memory at TASK.  */

static inline void
run_alone (struct gomp_thread *thr, struct gomp_task *task, void (*fn) (void *),
	   void *data, bool final)
{
  struct gomp_task *parent = gomp_current_task ();
  gomp_init_child_task (task, parent, final || parent->final_task);
  task->member = NULL;
  task->mark = 0;
  thr->task = task;
  fn (data);

  /* A target construct in it may have given the thread a team.  */
  if (gomp_unlikely (thr->ts.member != NULL))
    {
      gomp_wait_for_descendants (thr, task);
      gomp_end_body (thr->ts.member, task);
    }
  thr->task = task->parent;
}

/* Likewise with the task on the stack.  */

static __attribute__ ((noinline)) void
run_without_team (struct gomp_thread *thr, void (*fn) (void *), void *data,
		  bool final)
{
  struct gomp_task task;
  run_alone (thr, &task, fn, data, final);
}

/* Forget the affinity clause of the task that MEMBER is making, before the task
   or a constructor of its arguments can make another.  */

static inline void
forget_affinity (struct gomp_member *member)
{
  member->tasks.next_data = (struct gomp_task_data){ 0 };
}

/* Run the task of REQUEST to its end, as THR.  */

static void
run_request (struct gomp_thread *thr, const struct gomp_task_request *request)
{
  bool final = request->flags & GOMP_TASK_FLAG_FINAL;
  struct gomp_task *event = NULL;

  if ((request->flags & GOMP_TASK_FLAG_DEPEND) && thr->task
      && thr->task->depend_hash)
    gomp_task_maybe_wait_for_dependencies (request->depend);
  if (request->flags & GOMP_TASK_FLAG_DETACH)
    gomp_publish_event (request, event = gomp_new_awaited_event ());

  if (gomp_observing ())
    gomp_listener->task (gomp_task_function (request->fn, request->data));
  if (thr->ts.member)
    run_undeferred (thr, request->fn, request->data,
		    final || thr->task->final_task, request);
  else
    {
      /* With REQUEST on the stack already, a task there too would make a level
	 of recursion larger than it is with stock libgomp.  */
      struct gomp_task *task = gomp_malloc (
	sizeof *task + (request->copy ? request->size + request->align : 0));
      void *args = request->data;
      if (request->copy)
	request->copy (args = gomp_align_up (task + 1, request->align),
		       request->data);
      run_alone (thr, task, request->fn, args, final);
      free (task);
    }

  gomp_activity_ends (GOMP_TASK);

  if (event)
    gomp_await_event (thr, event);
}

/* Return a new deferred child of PARENT, whose thread is MEMBER.  */

static inline struct gomp_task *
new_task (struct gomp_member *member, struct gomp_task *parent,
	  void (*fn) (void *), unsigned flags)
{
  if (gomp_unlikely (!gomp_phase_has_tasks (member)
		     || member->tasks.deque.slots == NULL))
    gomp_begin_deferring (member);

  struct gomp_task *task = gomp_block_take (member);
  gomp_init_child_task (task, parent, flags & GOMP_TASK_FLAG_FINAL);
  task->scope = gomp_current_scope (parent);
  task->fn = fn;
  task->priority = 0;
  if (flags & GOMP_TASK_FLAG_UNTIED)
    task->features = GOMP_TASK_IS_UNTIED;
  return task;
}

static inline void
count_task (struct gomp_task *task)
{
  task->parent->own_count += GOMP_COUNT_CHILD;
  task->scope->own_count += GOMP_COUNT_SUBTREE;
}

struct gomp_task *
gomp_new_task (struct gomp_thread *thr, void (*fn) (void *), unsigned flags,
	       unsigned features)
{
  struct gomp_task *task = new_task (thr->ts.member, thr->task, fn, flags);
  task->features |= features;
  task->holds = 1;
  gomp_block_of (task)->destination = thr->task->placement;
  if (thr->task->placement.kind != GOMP_TO_ANYWHERE)
    task->features |= GOMP_TASK_IS_PLACED;
  return task;
}

bool
gomp_admit_task (struct gomp_member *member, struct gomp_task *task,
		 void **depend)
{
  count_task (task);
  return depend == NULL || gomp_depend_enter (member, task, depend);
}

/* Return whether MEMBER should run a new child of PARENT at once.  */

static inline bool
has_enough_queued (const struct gomp_member *member,
		   const struct gomp_task *parent)
{
  const struct gomp_deque *deque = &member->tasks.deque;
  return gomp_may_nest (member)
	 && ((parent->depth >= EAGER_DEPTH
	      && gomp_deque_count_below (deque, parent->mark) >= EAGER_BACKLOG)
	     || gomp_deque_is_full (deque));
}

/* Queue THR's new and ready TASK, or run it if too many are before it.  */

static void
queue_or_run (struct gomp_thread *thr, struct gomp_task *task)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_destination destination = gomp_block_of (task)->destination;
  if (!gomp_may_nest (member))
    gomp_queue_task (member, task, destination);
  else if (!gomp_try_queue_task (member, task, destination))
    {
      uintptr_t floor = gomp_begin_nesting (member);
      gomp_run_task (thr, task, thr->task);
      member->tasks.stack_floor = floor;
    }
}

/* Make and queue the task of REQUEST as THR, which is in a team.  */

static __attribute__ ((noinline)) void
defer_request (struct gomp_thread *thr, const struct gomp_task_request *request)
{
  struct gomp_member *member = thr->ts.member;
  void **depend
    = request->flags & GOMP_TASK_FLAG_DEPEND ? request->depend : NULL;
  struct gomp_task *task
    = gomp_new_task (thr, request->fn, request->flags, request->features);
  struct gomp_block *block = gomp_block_of (task);

  block->data = member->tasks.next_data;
  forget_affinity (member);
  if (request->flags & GOMP_TASK_FLAG_PRIORITY)
    task->priority
      = (int) gomp_min (request->priority > 0 ? request->priority : 0,
			gomp_max_task_priority_var);
  if (request->flags & GOMP_TASK_FLAG_DETACH)
    {
      gomp_make_detachable (task);
      gomp_publish_event (request, task);
    }
  if (depend && block->data.count == 0 && gomp_follows_data (member))
    gomp_depend_written_data (depend, &block->data);
  if (block->data.count > 0)
    task->features |= GOMP_TASK_HAS_DATA;
  copy_arguments (task, request->data, request->copy, request->size,
		  request->align);

  if (gomp_admit_task (member, task, depend))
    queue_or_run (thr, task);
  gomp_throttle (thr);
}

void
gomp_create_task (struct gomp_thread *thr,
		  const struct gomp_task_request *request)
{
  struct gomp_member *member = thr->ts.member;
  if (member == NULL)
    {
      run_request (thr, request);
      return;
    }

  if (!(request->features & GOMP_TASK_MUST_RUN)
      && gomp_tasks_cancelled (member->team, thr->task->taskgroup))
    {
      forget_affinity (member);
      if (request->flags & GOMP_TASK_FLAG_DETACH)
	gomp_publish_event (request, gomp_abandoned_event ());
    }
  else if (!request->deferrable || thr->task->final_task)
    {
      forget_affinity (member);
      run_request (thr, request);
    }
  else if (!(request->flags & (GOMP_TASK_FLAG_DEPEND | GOMP_TASK_FLAG_DETACH))
	   && request->priority <= 0 && member->tasks.next_data.count == 0
	   && thr->task->placement.kind == GOMP_TO_ANYWHERE
	   && has_enough_queued (member, thr->task))
    {
      uintptr_t floor = gomp_begin_nesting (member);
      run_request (thr, request);
      member->tasks.stack_floor = floor;
    }
  else
    defer_request (thr, request);
}

/* GOMP_task for every task but the plainest.  */

static __attribute__ ((noinline)) void
create_any_task (void (*fn) (void *), void *data, void (*copy) (void *, void *),
		 long size, long align, bool deferrable, unsigned flags,
		 void **depend, int priority, void *detach)
{
  /* Old programs pass fewer arguments, and no flag for those they lack.  */
  struct gomp_task_request request
    = { fn,
	data,
	copy,
	size,
	align,
	flags,
	flags & GOMP_TASK_FLAG_PRIORITY ? priority : 0,
	depend,
	detach,
	deferrable,
	0 };
  gomp_create_task (gomp_thread (), &request);
}

void
GOMP_task (void (*fn) (void *), void *data, void (*copy) (void *, void *),
	   long size, long align, bool deferrable, unsigned flags,
	   void **depend, int priority, void *detach)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *parent = thr->task;
  bool final = flags & GOMP_TASK_FLAG_FINAL;
  bool plain = copy == NULL && !gomp_events.slow_tasks
	       && !(flags
		    & (GOMP_TASK_FLAG_DEPEND | GOMP_TASK_FLAG_DETACH
		       | GOMP_TASK_FLAG_PRIORITY));

  if (gomp_unlikely (member == NULL && plain))
    run_without_team (thr, fn, data, final);
  else if (gomp_unlikely (!plain || member->tasks.next_data.count
			  || parent->placement.kind != GOMP_TO_ANYWHERE))
    /* NOLINTNEXTLINE(bugprone-branch-clone): the tests' order matters.  */
    create_any_task (fn, data, copy, size, align, deferrable, flags, depend,
		     priority, detach);
  else if (!deferrable || parent->final_task)
    run_undeferred (thr, fn, data, final || parent->final_task, NULL);
  else if (has_enough_queued (member, parent))
    {
      uintptr_t floor = gomp_begin_nesting (member);
      run_undeferred (thr, fn, data, final, NULL);
      member->tasks.stack_floor = floor;
    }
  else if (gomp_unlikely (gomp_deque_is_full (&member->tasks.deque)))
    create_any_task (fn, data, copy, size, align, deferrable, flags, depend,
		     priority, detach);
  else
    {
      struct gomp_task *task = new_task (member, parent, fn, flags);
      copy_arguments (task, data, NULL, size, align);
      count_task (task);
      gomp_push_task (member, task);
    }
}

int
omp_in_final (void)
{
  const struct gomp_task *task = gomp_thread ()->task;
  return task && task->final_task;
}

ialias (omp_in_final)
