/* What tools are told of explicit tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The scheduler gets a stand-in for each of the program's tasks.  Its copy function makes the
   record, and its body runs the program's between the events.  So the scheduler's many ways of
   running a task need no hooks, and the arguments are in new memory, which the sanitizer cannot take
   for another task's.  A task with a copy function is never discarded, so the body does that.  */

#include "tooling/tasks.h"
#include "context/carrier.h"
#include "task_schedule/create.h"
#include "tooling/constructs.h"
#include "tooling/dependences.h"
#include "tooling/tool.h"
#include <string.h>

/* What a stand-in is made from.  */

struct order
{
  /* The scheduler stores a detachable task's event here.  */
  struct gomp_task *event;
  const struct gomp_task_request *request;
  const uint64_t *bounds;
  struct gomp_told_task *parent;
  int flags;
  /* Its record, if that was made before the wait for its dependences and is not yet taken.  */
  struct gomp_told_task *early;
};

/* Return a new child of PARENT with FLAGS and the dependences DEPEND, which may be null.  */

static struct gomp_told_task *
announce (struct gomp_told_task *parent, int flags, void **depend)
{
  struct gomp_told_task *task
    = gomp_told_new_task (flags, parent, parent->region);
  task->group = parent->group;
  task->phase = parent->phase;
  GOMP_CALL_BACK (task_create, task_create, &parent->data, &parent->frame,
		  &task->data, flags, depend != NULL, parent->caller);
  if (depend)
    gomp_told_add_dependences (task, depend);
  gomp_comes_before (&task->made);
  return task;
}

/* Make the task of the order in DATA, and store its record in ARGS.  */

static void
copy_stand_in (void *args, void *data)
{
  struct order *order = data;
  const struct gomp_task_request *request = order->request;
  bool detachable = request->flags & GOMP_TASK_FLAG_DETACH;
  void *copy = gomp_aligned_alloc (gomp_max (request->align, sizeof (void *)),
				   request->size + 1);
  if (detachable && request->data)
    *(void **) request->data = order->event;
  if (request->copy)
    request->copy (copy, request->data);
  else if (request->size > 0)
    memcpy (copy, request->data, request->size);
  if (order->bounds)
    memcpy (copy, order->bounds, 2 * sizeof *order->bounds);

  struct gomp_told_task *task
    = order->early
	?: announce (order->parent, order->flags,
		     request->flags & GOMP_TASK_FLAG_DEPEND ? request->depend
							    : NULL);
  order->early = NULL;
  task->fn = request->fn;
  task->args = copy;
  task->size = request->size;
  task->must_run = request->copy || detachable;
  task->has_event = detachable;
  if (detachable)
    {
      task->pending |= GOMP_TOLD_EVENT;
      order->event->told = gomp_told_hold (task);
    }
  *(struct gomp_told_task **) args = task;
}

static void
run_stand_in (void *args)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_told_task *task = *(struct gomp_told_task **) args;
  /* One with an event has it already, for whoever fulfils that.  */
  if (!task->has_event)
    thr->task->told = task;
  task->frame.exit_frame_flags = ompt_frame_runtime | ompt_frame_cfa;
  task->frame.exit_frame.ptr = __builtin_dwarf_cfa ();
  /* The scheduler has seen only this function.  */
  if (thr->carrier)
    gomp_carrier_expect (thr->carrier, task->fn);
  gomp_told_task_begins ();
  bool discarded = !task->must_run
		   && gomp_tasks_cancelled (thr->ts.team, thr->task->taskgroup);
  if (!discarded)
    task->fn (task->args);
  gomp_told_task_ends (discarded);
}

void
gomp_told_make_task (const struct gomp_task_request *request,
		     const uint64_t *bounds)
{
  struct order order
    = { NULL, request, bounds, gomp_told_self (), ompt_task_explicit, NULL };
  const struct gomp_thread *thr = gomp_thread ();
  if (!request->deferrable || !gomp_may_defer (thr))
    order.flags |= ompt_task_undeferred;
  if (request->flags & GOMP_TASK_FLAG_UNTIED)
    order.flags |= ompt_task_untied;
  if ((request->flags & GOMP_TASK_FLAG_FINAL) || thr->task->final_task)
    order.flags |= ompt_task_final;
  if (request->flags & GOMP_TASK_FLAG_MERGEABLE)
    order.flags |= ompt_task_mergeable;

  struct gomp_task_request stand_in = *request;
  stand_in.fn = run_stand_in;
  stand_in.data = &order;
  stand_in.copy = copy_stand_in;
  stand_in.size = stand_in.align = sizeof (struct gomp_told_task *);
  if ((order.flags & ompt_task_undeferred)
      && (request->flags & GOMP_TASK_FLAG_DEPEND))
    order.early = announce (order.parent, order.flags, request->depend);
  gomp_create_task (&stand_in);
  /* The scheduler has found it cancelled.  */
  if (order.early)
    {
      __atomic_store_n (&order.early->pending, 0, __ATOMIC_RELAXED);
      GOMP_CALL_BACK (task_schedule, task_schedule, &order.early->data,
		      ompt_task_cancel, &order.parent->data);
      gomp_told_drop (order.early);
    }
}

void
gomp_told_target_made (struct gomp_task *task, void **depend)
{
  task->told = announce (gomp_told_self (), ompt_task_target, depend);
}

/* Return what stands for the task that the caller left for TASK, where that is not known.  */

static struct gomp_told_task *
task_beneath (const struct gomp_told_task *task)
{
  const struct gomp_member *member = gomp_thread ()->ts.member;
  return member && member->implicit_task.told ? member->implicit_task.told
					      : task->parent;
}

void
gomp_told_task_begins (void)
{
  const struct gomp_thread *thr = gomp_thread ();
  struct gomp_told_task *task = thr->task->told;
  struct gomp_told_task *prior
    = gomp_told_thread (ompt_thread_initial)->current;
  /* Another light thread, or a task of another region, may have run during this wait.  */
  if (prior == NULL || prior->region != task->region)
    prior = task_beneath (task);
  task->prior = gomp_told_hold (prior);
  task->thread_num = thr->ts.team_id;
  gomp_comes_after (&task->made);
  gomp_told_follow_predecessors (task);
  gomp_told_enter (task);
  GOMP_CALL_BACK (task_schedule, task_schedule, &prior->data,
		  prior->yields ? ompt_task_yield : ompt_task_switch,
		  &task->data);
}

/* Note that the PART of TASK has ended, and return whether that completes it.  Tell the sanitizer of
   all that may wait for it.  */

static bool
end_part (struct gomp_told_task *task, unsigned part)
{
  gomp_comes_before (&task->parent->children);
  gomp_comes_before (&task->region->barriers[task->phase]);
  if (task->group)
    gomp_comes_before (task->group);
  gomp_told_precede_successors (task);
  return __atomic_and_fetch (&task->pending, ~part, __ATOMIC_ACQ_REL) == 0;
}

/* Return the task that the caller goes back to from TASK.  The one that it came from may have been
   parked, and have ended since.  */

static struct gomp_told_task *
successor_of (const struct gomp_told_task *task)
{
  return __atomic_load_n (&task->prior->pending, __ATOMIC_RELAXED)
	     & GOMP_TOLD_BODY
	   ? task->prior
	   : task_beneath (task);
}

void
gomp_told_task_ends (bool discarded)
{
  struct gomp_told_task *task = gomp_told_self (), *next = successor_of (task);
  task->frame.exit_frame.ptr = NULL;
  if (discarded)
    GOMP_CALL_BACK (
      cancel, cancel, &task->data,
      ompt_cancel_discarded_task
	| (gomp_team_barrier_cancelled (&gomp_thread ()->ts.team->barrier)
	     ? ompt_cancel_parallel
	     : ompt_cancel_taskgroup),
      NULL);
  gomp_told_forget_children (task);
  gomp_told_enter (next);

  /* The tool must hear of the two endings in the order in which they count.  */
  gomp_mutex_lock (&task->ending);
  ompt_task_status_t status
    = !end_part (task, GOMP_TOLD_BODY)	 ? ompt_task_detach
      : discarded || task->was_cancelled ? ompt_task_cancel
					 : ompt_task_complete;
  GOMP_CALL_BACK (task_schedule, task_schedule, &task->data, status,
		  &next->data);
  gomp_mutex_unlock (&task->ending);
  gomp_aligned_free (task->args);
  gomp_told_drop (task->prior);
  gomp_told_drop (task);
}

void
gomp_told_fulfils (struct gomp_task *event)
{
  struct gomp_told_task *task = event->told;
  gomp_mutex_lock (&task->ending);
  ompt_task_status_t status = end_part (task, GOMP_TOLD_EVENT)
				? ompt_task_late_fulfill
				: ompt_task_early_fulfill;
  GOMP_CALL_BACK (task_schedule, task_schedule, &task->data, status, NULL);
  gomp_mutex_unlock (&task->ending);
  gomp_told_drop (task);
}

void
gomp_told_group_begins (void)
{
  struct gomp_told_task *self = gomp_told_self ();
  struct gomp_told_group *group = gomp_malloc (sizeof *group);
  group->outer = self->group;
  self->group = group;
  gomp_told_sync (self, ompt_callback_sync_region, ompt_sync_region_taskgroup,
		  ompt_scope_begin);
}

void
gomp_told_wait_begins (ompt_sync_region_t kind)
{
  struct gomp_told_task *self = gomp_told_self ();
  if (kind == ompt_sync_region_taskwait)
    gomp_told_sync (self, ompt_callback_sync_region, kind, ompt_scope_begin);
  else if (self->work_group == self->group)
    gomp_told_end_work (self);
  gomp_told_sync (self, ompt_callback_sync_region_wait, kind, ompt_scope_begin);
  self->state = kind == ompt_sync_region_taskwait ? ompt_state_wait_taskwait
						  : ompt_state_wait_taskgroup;
}

void
gomp_told_wait_ends (ompt_sync_region_t kind)
{
  struct gomp_told_task *self = gomp_told_self ();
  struct gomp_told_group *group = self->group;
  if (kind == ompt_sync_region_taskwait)
    {
      gomp_comes_after (&self->children);
      gomp_told_children_ended (self);
    }
  /* A tool that is ended takes the initial task's groups with it.  */
  else if (group)
    {
      gomp_comes_after (group);
      self->group = group->outer;
      free (group);
    }
  self->state = gomp_told_working (self);
  gomp_told_sync (self, ompt_callback_sync_region_wait, kind, ompt_scope_end);
  gomp_told_sync (self, ompt_callback_sync_region, kind, ompt_scope_end);
}

void
gomp_told_yields (void)
{
  gomp_told_self ()->yields = true;
}
