/* Making tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/create.h"
#include "task_schedule/affinity.h"
#include "task_schedule/depend.h"
#include "task_schedule/detach.h"
#include "task_schedule/eager.h"
#include "task_schedule/queue.h"
#include "task_schedule/throttle.h"
#include "task_schedule/undeferred.h"
#include <string.h>

enum
{
  /* Larger arguments take far longer to copy than to allocate.  */
  STACK_ARGS = 16384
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

/* Do as gomp_run_alone does, with the task on the stack.  */

static __attribute__ ((noinline)) void
run_without_team (struct gomp_thread *thr, void (*fn) (void *), void *data,
		  bool final)
{
  struct gomp_task task;
  gomp_run_alone (thr, &task, fn, data, final);
}

/* Run FN on DATA to its end as a child of THR's task, with FLAGS.  */

static __attribute__ ((noinline)) void
run_child (struct gomp_thread *thr, void (*fn) (void *), void *data,
	   unsigned flags)
{
  bool final = flags & GOMP_TASK_FLAG_FINAL;
  if (gomp_observing ())
    gomp_listener->task (fn);
  if (thr->ts.member && (flags & GOMP_TASK_FLAG_UNTIED)
      && !thr->task->final_task)
    gomp_run_untied (thr, fn, data, final);
  else if (thr->ts.member)
    gomp_run_undeferred (thr, fn, data, final || thr->task->final_task);
  else
    {
      /* With the callers' frames, a task on the stack would make a level of recursion
	 larger than it is with stock libgomp.  */
      struct gomp_task *task = gomp_malloc (sizeof *task);
      gomp_ensure_task ();
      gomp_run_alone (thr, task, fn, data, final);
      free (task);
    }
  gomp_activity_ends (GOMP_TASK);
}

/* Forget the affinity clause of the task that MEMBER is making, before the task
   or a constructor of its arguments can make another.  */

static inline void
forget_affinity (struct gomp_member *member)
{
  member->tasks.next_data = (struct gomp_task_data){ 0 };
}

/* Wait as THR for what the task of REQUEST depends on.  */

static inline void
await_dependences (struct gomp_thread *thr,
		   const struct gomp_task_request *request)
{
  if ((request->flags & GOMP_TASK_FLAG_DEPEND) && thr->task
      && thr->task->depend_hash)
    gomp_depend_await (thr, request->depend);
}

/* Run the task of REQUEST, which has no event, to its end as THR.  */

static inline void
run_request (struct gomp_thread *thr, const struct gomp_task_request *request)
{
  void *args = request->data, *heap = NULL;
  await_dependences (thr, request);
  if (request->copy)
    {
      size_t size = request->size + request->align - 1;
      args = gomp_align_up (size <= STACK_ARGS ? __builtin_alloca (size)
					       : (heap = gomp_malloc (size)),
			    request->align);
      request->copy (args, request->data);
    }
  run_child (thr, request->fn, args,
	     request->flags
	       & (request->deferrable ? ~0U : GOMP_TASK_FLAG_FINAL));
  if (gomp_unlikely (heap != NULL))
    free (heap);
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
  task->family = parent->family | gomp_family_bit (task);
  task->scope = gomp_current_scope (parent);
  task->fn = fn;
  task->priority = 0;
  if (flags & GOMP_TASK_FLAG_UNTIED)
    task->features = GOMP_TASK_IS_UNTIED;
  return task;
}

/* Count a new child of PARENT.  */

static inline void
count_child (struct gomp_task *parent)
{
  gomp_current_scope (parent)->own_count += GOMP_COUNT_SUBTREE;
  parent->own_count += GOMP_COUNT_CHILD;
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
  count_child (task->parent);
  return depend == NULL || gomp_depend_enter (member, task, depend);
}

/* What becomes of a new task that could go to its thread's deque.  */

enum fate
{
  DEFERRED,
  TIMED,
  RUN_AT_ONCE,
  /* The deque is full, and so is the stack.  */
  OVERFLOWS
};

/* Return the fate of a new task of MEMBER's that is not taken to be brief, and that is
   made with FLAGS, behind a BACKLOG or not.  */

static inline enum fate
fate_if_long (struct gomp_member *member, unsigned flags, bool backlog)
{
  if (gomp_likely (!gomp_deque_is_full (member)) || gomp_extend_deque (member)
      || gomp_has_room_for_untied (member, flags & GOMP_TASK_FLAG_UNTIED))
    return backlog ? TIMED : DEFERRED;
  return gomp_may_nest_deeply (member) ? RUN_AT_ONCE : OVERFLOWS;
}

/* Return the fate of a new child of PARENT that runs FN with FLAGS, for MEMBER.  */

static inline enum fate
fate_of (struct gomp_member *member, const struct gomp_task *parent,
	 void (*fn) (void *), unsigned flags)
{
  bool backlog = gomp_has_backlog (member, parent);
  return backlog && gomp_take_as_brief (member, fn)
	   ? RUN_AT_ONCE
	   : fate_if_long (member, flags, backlog);
}

void
gomp_queue_or_run (struct gomp_thread *thr, struct gomp_task *task)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_destination destination = gomp_block_of (task)->destination;
  if (gomp_try_queue_task (member, task, destination))
    return;
  if (gomp_may_nest_deeply (member))
    {
      uintptr_t nested = gomp_begin_nesting (member);
      gomp_run_task (thr, task, thr->task);
      gomp_end_nesting (member, nested);
    }
  else
    {
      /* Only its own deque keeps a tree from spreading to its whole width.  */
      task->priority = 0;
      task->features &= ~GOMP_TASK_HAS_DATA;
      gomp_queue_task (member, task,
		       (struct gomp_destination){ GOMP_TO_ANYWHERE, 0 });
    }
}

/* Run the task of REQUEST, which has an event, as THR until its body ends.  It is
   counted like a deferred task, for whatever waits for its event.  */

static __attribute__ ((noinline)) void
run_detachable (struct gomp_thread *thr,
		const struct gomp_task_request *request)
{
  if (thr->ts.member == NULL)
    {
      gomp_lone_team_maker ();
      thr->ts.team->tasks.defers_nothing = true;
    }
  await_dependences (thr, request);

  struct gomp_task *task
    = gomp_new_task (thr, request->fn, request->flags & ~GOMP_TASK_FLAG_UNTIED,
		     GOMP_TASK_MUST_RUN);
  task->final_task |= thr->task->final_task;
  gomp_make_detachable (task);
  gomp_publish_event (request, task);
  copy_arguments (task, request->data, request->copy, request->size,
		  request->align);
  /* Only a child of a fork can have left a predecessor unfinished.  */
  if (gomp_admit_task (thr->ts.member, task,
		       request->flags & GOMP_TASK_FLAG_DEPEND ? request->depend
							      : NULL))
    gomp_run_special_task (thr, task, thr->task);
}

/* Make and queue the task of REQUEST as THR, which is in a team, with FEATURES.  */

static __attribute__ ((noinline)) void
defer_request (struct gomp_thread *thr, const struct gomp_task_request *request,
	       unsigned features)
{
  struct gomp_member *member = thr->ts.member;
  void **depend
    = request->flags & GOMP_TASK_FLAG_DEPEND ? request->depend : NULL;
  struct gomp_task *task
    = gomp_new_task (thr, request->fn, request->flags, features);
  struct gomp_block *block = gomp_block_of (task);

  block->data = member->tasks.next_data;
  forget_affinity (member);
  task->priority = gomp_task_priority (request->priority);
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
    gomp_queue_or_run (thr, task);
  gomp_throttle (thr);
}

/* Return whether the task of REQUEST, which THR may defer, would go to its deque.  */

static inline bool
goes_to_deque (const struct gomp_thread *thr,
	       const struct gomp_task_request *request)
{
  struct gomp_member *member = thr->ts.member;
  /* It is worth asking whether a task is ready only if it would then run at once.  */
  if ((request->flags & GOMP_TASK_FLAG_DEPEND)
      && (gomp_follows_data (member) || !gomp_deque_is_full (member)
	  || gomp_depend_would_block (thr->task, request->depend)))
    return false;
  return !(request->flags & GOMP_TASK_FLAG_DETACH)
	 && gomp_task_priority (request->priority) == 0
	 && member->tasks.next_data.count == 0
	 && thr->task->placement.kind == GOMP_TO_ANYWHERE;
}

/* Make the task of REQUEST as THR, and see that it runs.  */

static inline __attribute__ ((always_inline)) void
create_task (struct gomp_thread *thr, const struct gomp_task_request *request)
{
  struct gomp_member *member = thr->ts.member;
  bool detachable = request->flags & GOMP_TASK_FLAG_DETACH;
  uintptr_t nested = member ? member->tasks.nested_from : 0;

  if (member && gomp_tasks_cancelled (member->team, thr->task->taskgroup))
    {
      forget_affinity (member);
      if (detachable)
	gomp_publish_event (request, gomp_abandoned_event ());
      return;
    }
  if (request->deferrable && gomp_may_defer (thr))
    {
      enum fate fate
	= goes_to_deque (thr, request)
	    ? fate_of (member, thr->task, request->fn, request->flags)
	    : DEFERRED;
      if (fate != RUN_AT_ONCE)
	{
	  defer_request (thr, request, fate == TIMED ? GOMP_TASK_IS_TIMED : 0);
	  return;
	}
      gomp_begin_nesting (member);
    }
  else if (member && gomp_unlikely (member->tasks.next_data.count))
    forget_affinity (member);

  if (gomp_unlikely (detachable))
    run_detachable (thr, request);
  else
    run_request (thr, request);
  if (member)
    gomp_end_nesting (member, nested);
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
	deferrable };
  if (gomp_has_tools ())
    {
      /* GOMP_task has jumped here, so this is the program's call.  */
      gomp_tools->called (GOMP_THIS_CALL);
      gomp_tools->make_task (&request, NULL);
      gomp_tools->returning ();
    }
  else
    create_task (gomp_thread (), &request);
}

__attribute__ ((cold)) void
gomp_create_task (const struct gomp_task_request *request)
{
  create_task (gomp_thread (), request);
}

/* The plain ways of GOMP_task.  Each is apart, so that it saves only its own registers
   and GOMP_task none.  */

static __attribute__ ((noinline)) void
run_included (void (*fn) (void *), void *data, bool final)
{
  struct gomp_thread *thr = gomp_thread ();
  if (gomp_likely (thr->ts.member->tasks.ready != NULL))
    gomp_run_undeferred (thr, fn, data, final);
  else
    run_child (thr, fn, data, final ? GOMP_TASK_FLAG_FINAL : 0);
}

static __attribute__ ((noinline)) void
run_by_choice (void (*fn) (void *), void *data, unsigned flags)
{
  struct gomp_thread *thr = gomp_thread ();
  uintptr_t nested = gomp_begin_nesting (thr->ts.member);
  if (flags & GOMP_TASK_FLAG_UNTIED)
    gomp_run_untied (thr, fn, data, flags & GOMP_TASK_FLAG_FINAL);
  else
    gomp_run_undeferred (thr, fn, data, flags & GOMP_TASK_FLAG_FINAL);
  gomp_end_nesting (thr->ts.member, nested);
}

static __attribute__ ((noinline)) void
run_constructed (void (*fn) (void *), void *data, void (*copy) (void *, void *),
		 long size, long align, bool final)
{
  struct gomp_thread *thr = gomp_thread ();
  void *args = gomp_align_up (__builtin_alloca (size + align - 1), align);
  copy (args, data);
  if (thr->ts.member)
    gomp_run_undeferred (thr, fn, args, final || thr->task->final_task);
  else
    run_without_team (thr, fn, args, final);
}

static __attribute__ ((noinline)) void
defer_plain (void (*fn) (void *), void *data, long size, long align,
	     unsigned flags, bool backlog)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *parent = thr->task;
  enum fate fate = fate_if_long (member, flags, backlog);

  if (fate == RUN_AT_ONCE || gomp_unlikely (member->team->tasks.defers_nothing))
    run_by_choice (fn, data, flags);
  else if (gomp_unlikely (fate == OVERFLOWS))
    create_any_task (fn, data, NULL, size, align, true,
		     flags & (GOMP_TASK_FLAG_UNTIED | GOMP_TASK_FLAG_FINAL),
		     NULL, 0, NULL);
  else
    {
      struct gomp_task *task = new_task (member, parent, fn, flags);
      if (gomp_unlikely (fate == TIMED))
	task->features |= GOMP_TASK_IS_TIMED;
      copy_arguments (task, data, NULL, size, align);
      count_child (parent);
      gomp_push_task (member, task);
    }
}

/* The last arguments are volatile so that they stay on the stack.  Otherwise every task
   would save three registers to hold them.  */

void
GOMP_task (void (*fn) (void *), void *data, void (*copy) (void *, void *),
	   long size, long align, bool deferrable, unsigned flags,
	   void **volatile depend, volatile int priority, void *volatile detach)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  const struct gomp_task *parent = thr->task;
  const unsigned clauses
    = GOMP_TASK_FLAG_DEPEND | GOMP_TASK_FLAG_DETACH | GOMP_TASK_FLAG_PRIORITY;

  /* With no sibling to wait for, a task that runs at once needs no dependences.  */
  bool plain = gomp_likely (!(flags & clauses))
	       || (!(flags & GOMP_TASK_FLAG_DETACH)
		   && (member == NULL
		       || ((!deferrable || parent->final_task)
			   && parent->depend_hash == NULL)));

  if (gomp_likely (
	plain && !gomp_events.slow_tasks
	&& (member ? member->tasks.next_data.count == 0 : parent != NULL)))
    {
      bool included = member == NULL || !deferrable || parent->final_task;
      if (gomp_unlikely (copy != NULL))
	{
	  if (included && size <= STACK_ARGS)
	    return run_constructed (fn, data, copy, size, align,
				    flags & GOMP_TASK_FLAG_FINAL);
	}
      else if (member == NULL)
	return run_without_team (thr, fn, data, flags & GOMP_TASK_FLAG_FINAL);
      else if (included)
	return run_included (
	  fn, data, (flags & GOMP_TASK_FLAG_FINAL) || parent->final_task);
      else if (gomp_likely (parent->placement.kind == GOMP_TO_ANYWHERE))
	{
	  bool backlog = gomp_has_backlog (member, parent);
	  return backlog && gomp_take_as_brief (member, fn)
		   ? run_by_choice (fn, data, flags)
		   : defer_plain (fn, data, size, align, flags, backlog);
	}
    }
  create_any_task (fn, data, copy, size, align, deferrable, flags, depend,
		   priority, detach);
}

ialias (GOMP_task)
