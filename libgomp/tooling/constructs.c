/* What tools are told of regions, worksharing and locks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* events/tools.h describes each hook.  */

#include "tooling/constructs.h"
#include "sync/user_lock.h"
#include "tooling/dependences.h"
#include "tooling/tasks.h"
#include "tooling/tool.h"

static void
called (struct gomp_call call)
{
  struct gomp_told_task *self = gomp_told_self ();
  if (self->calls++ > 0)
    return;
  self->caller = call.caller;
  self->frame.enter_frame_flags = ompt_frame_runtime | ompt_frame_cfa;
  self->frame.enter_frame.ptr = call.frame;
}

static void
returning (void)
{
  struct gomp_told_task *self = gomp_told_self ();
  self->yields = false;
  /* The tool may have been ended meanwhile, and the task with it.  */
  if (self->calls == 0 || --self->calls > 0)
    return;
  self->caller = NULL;
  self->frame.enter_frame.ptr = NULL;
  self->barrier = ompt_sync_region_barrier;
}

void
gomp_told_end_work (struct gomp_told_task *task)
{
  if (task->work)
    GOMP_CALL_BACK (work, work, task->work, ompt_scope_end, &task->region->data,
		    &task->data, task->count, task->caller);
  task->work = 0;
}

static void
work_begins (ompt_work_t work, uint64_t count)
{
  struct gomp_told_task *self = gomp_told_self ();
  const void *caller = self->caller ?: self->region->caller;
  if (work != ompt_work_taskloop)
    {
      gomp_told_end_work (self);
      self->work = work;
      self->count = count;
      self->work_group = self->group;
    }
  GOMP_CALL_BACK (work, work, work, ompt_scope_begin, &self->region->data,
		  &self->data, count, caller);
}

static void
work_ends (ompt_work_t work)
{
  struct gomp_told_task *self = gomp_told_self ();
  /* A taskloop may lie within the others.  */
  if (work == ompt_work_taskloop)
    GOMP_CALL_BACK (work, work, work, ompt_scope_end, &self->region->data,
		    &self->data, 0, self->caller);
  else
    {
      gomp_told_end_work (self);
      self->barrier = ompt_sync_region_barrier_implicit_workshare;
    }
}

static void
request (unsigned threads, ompt_work_t work, uint64_t count)
{
  struct gomp_told_task *self = gomp_told_self ();
  self->requested = threads ?: gomp_nthreads_var (gomp_icv (false));
  self->requested_work = work;
  self->requested_count = count;
}

/* Begin a region of SIZE with FLAGS for SELF, which asked for REQUESTED.  */

static struct gomp_told_region *
begin_region (struct gomp_told_task *self, unsigned size, unsigned requested,
	      int flags)
{
  struct gomp_told_region *region = self->inner = gomp_told_new_region (size);
  region->flags = flags;
  region->caller = self->caller;
  region->encountering = self;
  GOMP_CALL_BACK (parallel_begin, parallel_begin, &self->data, &self->frame,
		  &region->data, requested, flags, self->caller);
  gomp_comes_before (&region->started);
  return region;
}

/* Return whether the caller's team is the library's own.  */

static bool
is_hidden (void)
{
  return gomp_thread ()->ts.team->is_private;
}

static void
fork_region (struct gomp_team *team)
{
  if (team->is_private)
    return;
  struct gomp_told_task *self = gomp_told_self ();
  gomp_renew_finalization ();
  /* Programs from before GCC 4.9 make no request, and call the region's function themselves.  */
  int invoker = self->requested ? ompt_parallel_invoker_runtime
				: ompt_parallel_invoker_program;
  team->told
    = begin_region (self, team->nthreads, self->requested ?: team->nthreads,
		    (int) ompt_parallel_team | invoker);
  team->told->work = self->requested_work;
  team->told->count = self->requested_count;
  self->requested = self->requested_work = 0;
}

static void
join_region (void)
{
  struct gomp_told_task *self = gomp_told_self ();
  struct gomp_told_region *region = self->inner;
  self->inner = NULL;
  GOMP_CALL_BACK (parallel_end, parallel_end, &region->data, &self->data,
		  region->flags, region->caller);
  gomp_told_drop_region (region);
}

static void
implicit_begins (void *frame)
{
  if (is_hidden ())
    return;
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_told_region *region = thr->ts.team->told;
  gomp_told_thread (ompt_thread_worker);
  struct gomp_told_task *self
    = gomp_told_new_task (ompt_task_implicit, region->encountering, region);
  self->thread_num = thr->ts.team_id;
  thr->task->told = self;
  gomp_comes_after (&region->started);
  gomp_told_enter (self);
  self->frame.exit_frame_flags = ompt_frame_runtime | ompt_frame_stackaddress;
  self->frame.exit_frame.ptr = frame;
  GOMP_CALL_BACK (implicit_task, implicit_task, ompt_scope_begin, &region->data,
		  &self->data, region->size, self->thread_num, self->flags);
  if (region->work)
    work_begins (region->work, region->count);
}

static void
body_ends (void)
{
  struct gomp_told_task *self = gomp_told_self ();
  self->frame.exit_frame.ptr = NULL;
  self->caller = self->thread_num == 0 ? self->region->caller : NULL;
  self->barrier = ompt_sync_region_barrier_implicit_parallel;
}

static void
run_team (void (*fn) (void *), void *data)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_told_task *self = gomp_told_self ();
  unsigned count = thr->num_teams + 1, index = thr->team_num;
  if (index == 0)
    begin_region (self, count, count,
		  ompt_parallel_league | ompt_parallel_invoker_runtime);
  gomp_told_begin_initial (self, count, index);
  fn (data);
  gomp_told_end_implicit ();
  thr->task->told = self;
  if (index + 1 == count)
    join_region ();
}

void
gomp_told_initial_ends (void)
{
  const struct gomp_task *task = gomp_thread ()->task;
  if (task && task->told && task->told->parent == NULL)
    gomp_told_end_implicit ();
}

void
gomp_told_sync (struct gomp_told_task *task, ompt_callbacks_t event,
		ompt_sync_region_t kind, ompt_scope_endpoint_t end)
{
  ompt_callback_sync_region_t callback
    = (ompt_callback_sync_region_t) gomp_tool_callback (event);
  /* After a region's last barrier, the tool may already have been told of its end.  */
  bool is_over = end == ompt_scope_end
		 && task->barrier == ompt_sync_region_barrier_implicit_parallel
		 && kind == ompt_sync_region_barrier_implicit;
  if (callback)
    callback (kind, end, is_over ? NULL : &task->region->data, &task->data,
	      task->caller);
}

/* Return what OpenMP 5.0 calls the barrier that SELF is in.  */

static ompt_sync_region_t
barrier_kind (const struct gomp_told_task *self)
{
  return self->barrier == ompt_sync_region_barrier
	   ? self->barrier
	   : ompt_sync_region_barrier_implicit;
}

static void
barrier_begins (void)
{
  if (is_hidden ())
    return;
  struct gomp_told_task *self = gomp_told_self ();
  gomp_told_end_work (self);
  gomp_comes_before (&self->region->barriers[self->phase]);
  gomp_told_sync (self, ompt_callback_sync_region, barrier_kind (self),
		  ompt_scope_begin);
  gomp_told_sync (self, ompt_callback_sync_region_wait, barrier_kind (self),
		  ompt_scope_begin);
  self->state = self->barrier == ompt_sync_region_barrier
		  ? ompt_state_wait_barrier
		: self->barrier == ompt_sync_region_barrier_implicit_parallel
		  ? ompt_state_wait_barrier_implicit_parallel
		  : ompt_state_wait_barrier_implicit_workshare;
}

static void
barrier_ends (void)
{
  if (is_hidden ())
    return;
  struct gomp_told_task *self = gomp_told_self ();
  gomp_comes_after (&self->region->barriers[self->phase]);
  self->phase ^= 1;
  self->state = gomp_told_working (self);
  gomp_told_children_ended (self);
  gomp_told_sync (self, ompt_callback_sync_region_wait, barrier_kind (self),
		  ompt_scope_end);
  gomp_told_sync (self, ompt_callback_sync_region, barrier_kind (self),
		  ompt_scope_end);
}

/* Return the address that stands for the iteration with the COUNT NUMBERS.  Iterations
   may share one, which can only hide a race.  */

static const void *
iteration_address (const ompt_dependence_t *numbers, unsigned count)
{
  static char addresses[1 << 12];
  uint64_t hash = (uintptr_t) gomp_thread ()->ts.work_share;
  for (unsigned i = 0; i < count; i++)
    hash = gomp_hash (hash + numbers[i].variable.value);
  return &addresses[(hash >> 32) % sizeof addresses];
}

/* Return how many numbers an iteration of the caller's doacross loop has, or zero if it has no others to
   wait for.  */

static unsigned
dimensions (void)
{
  const struct gomp_doacross_work_share *doacross
    = gomp_thread ()->ts.work_share->doacross;
  return doacross && doacross->array ? doacross->ncounts : 0;
}

static void
source (const void *counts)
{
  const unsigned count = dimensions ();
  if (count == 0)
    return;
  ompt_dependence_t numbers[count];
  for (unsigned i = 0; i < count; i++)
    numbers[i] = (ompt_dependence_t){ { ((const uint64_t *) counts)[i] },
				      ompt_dependence_type_source };
  gomp_comes_before (iteration_address (numbers, count));
  GOMP_CALL_BACK (dependences, dependences, &gomp_told_self ()->data, numbers,
		  (int) count);
}

static void
sink (struct gomp_sink *sink)
{
  const unsigned count = dimensions ();
  if (count == 0)
    return;
  ompt_dependence_t numbers[count];
  for (unsigned i = 0; i < count; i++)
    {
      /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller has begun it.  */
      uint64_t value = i ? va_arg (sink->rest, uint64_t) : sink->first;
      numbers[i] = (ompt_dependence_t){ { value }, ompt_dependence_type_sink };
    }
  gomp_comes_after (iteration_address (numbers, count));
  GOMP_CALL_BACK (dependences, dependences, &gomp_told_self ()->data, numbers,
		  (int) count);
}

/* Return the state of a task that waits for a lock of KIND.  */

static ompt_state_t
waiting_for (ompt_mutex_t kind)
{
  return kind == ompt_mutex_critical  ? ompt_state_wait_critical
	 : kind == ompt_mutex_atomic  ? ompt_state_wait_atomic
	 : kind == ompt_mutex_ordered ? ompt_state_wait_ordered
				      : ompt_state_wait_lock;
}

static void
lock (enum gomp_lock_step step, ompt_mutex_t kind, const void *address,
      unsigned hint)
{
  struct gomp_told_task *self = gomp_told_self ();
  ompt_wait_id_t id = (uintptr_t) address;
  unsigned type = kind == ompt_mutex_ordered ? GOMP_LOCK_FUTEX
		  : step == GOMP_LOCK_MADE || step == GOMP_LOCK_WANTED
		    ? gomp_lock_type_of (address)
		    : 0;
  /* A signal's handler must not find a wait without its lock.  */
  self->state = gomp_told_working (self);
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
  self->awaited = step == GOMP_LOCK_WANTED ? id : ompt_wait_id_none;
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
  if (step == GOMP_LOCK_WANTED)
    self->state = waiting_for (kind);
  switch (step)
    {
    case GOMP_LOCK_MADE:
      GOMP_CALL_BACK (lock_init, mutex_acquire, kind, hint, type, id,
		      self->caller);
      break;
    case GOMP_LOCK_DESTROYED:
      GOMP_CALL_BACK (lock_destroy, mutex, kind, id, self->caller);
      break;
    case GOMP_LOCK_WANTED:
      GOMP_CALL_BACK (mutex_acquire, mutex_acquire, kind, hint, type, id,
		      self->caller);
      break;
    case GOMP_LOCK_REFUSED:
      break;
    case GOMP_LOCK_TAKEN:
      gomp_comes_after (address);
      GOMP_CALL_BACK (mutex_acquired, mutex, kind, id, self->caller);
      break;
    case GOMP_LOCK_TAKEN_AGAIN:
    case GOMP_LOCK_STILL_HELD:
      GOMP_CALL_BACK (nest_lock, nest_lock,
		      step == GOMP_LOCK_TAKEN_AGAIN ? ompt_scope_begin
						    : ompt_scope_end,
		      id, self->caller);
      break;
    case GOMP_LOCK_LEAVING:
      gomp_comes_before (address);
      break;
    case GOMP_LOCK_LEFT:
      GOMP_CALL_BACK (mutex_released, mutex, kind, id, self->caller);
      break;
    }
}

static void
cancelled (int which, bool activated)
{
  struct gomp_told_task *self = gomp_told_self ();
  int flags = which == GOMP_CANCEL_LOOP	       ? ompt_cancel_loop
	      : which == GOMP_CANCEL_SECTIONS  ? ompt_cancel_sections
	      : which == GOMP_CANCEL_TASKGROUP ? ompt_cancel_taskgroup
					       : ompt_cancel_parallel;
  self->was_cancelled = true;
  GOMP_CALL_BACK (
    cancel, cancel, &self->data,
    flags | (activated ? ompt_cancel_activated : ompt_cancel_detected),
    self->caller);
}

const struct gomp_tool_hooks gomp_told_hooks = {
  .called = called,
  .returning = returning,
  .request = request,
  .fork = fork_region,
  .join = join_region,
  .implicit_begins = implicit_begins,
  .body_ends = body_ends,
  .implicit_ends = gomp_told_end_implicit,
  .run_team = run_team,
  .initial_ends = gomp_told_initial_ends,
  .work_begins = work_begins,
  .work_ends = work_ends,
  .barrier_begins = barrier_begins,
  .barrier_ends = barrier_ends,
  .source = source,
  .sink = sink,
  .lock = lock,
  .cancelled = cancelled,
  .make_task = gomp_told_make_task,
  .target_made = gomp_told_target_made,
  .task_begins = gomp_told_task_begins,
  .task_ends = gomp_told_task_ends,
  .fulfils = gomp_told_fulfils,
  .depended = gomp_told_depended,
  .group_begins = gomp_told_group_begins,
  .wait_begins = gomp_told_wait_begins,
  .wait_ends = gomp_told_wait_ends,
  .yields = gomp_told_yields,
};
