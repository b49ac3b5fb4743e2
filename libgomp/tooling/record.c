/* The threads, regions and tasks that tools see.  See record.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "tooling/record.h"
#include "tooling/constructs.h"
#include "tooling/dependences.h"
#include "tooling/tool.h"

static pthread_key_t key;
static unsigned workers;

/* The key has been cleared, but the tool may yet ask for the thread's DATA.  */

static void
thread_exits (void *data)
{
  pthread_setspecific (key, data);
  gomp_told_end_thread ();
}

void
gomp_told_prepare (void)
{
  if (pthread_key_create (&key, thread_exits) != 0)
    gomp_fatal ("could not register the handler for thread exit");
}

struct gomp_told_thread *
gomp_told_known_thread (void)
{
  return pthread_getspecific (key);
}

struct gomp_told_thread *
gomp_told_thread (ompt_thread_t type)
{
  struct gomp_told_thread *thread = gomp_told_known_thread ();
  if (thread)
    return thread;
  gomp_start_tool ();
  /* The tool may have used OpenMP as it started.  */
  if ((thread = gomp_told_known_thread ()))
    return thread;
  thread = gomp_malloc_cleared (sizeof *thread);
  thread->is_worker = type == ompt_thread_worker;
  __atomic_add_fetch (&workers, thread->is_worker, __ATOMIC_RELAXED);
  pthread_setspecific (key, thread);
  GOMP_CALL_BACK (thread_begin, thread_begin, type, &thread->data);
  return thread;
}

void
gomp_told_end_thread (void)
{
  struct gomp_told_thread *thread = gomp_told_known_thread ();
  if (thread == NULL)
    return;
  gomp_told_initial_ends ();
  gomp_told_enter (NULL);
  GOMP_CALL_BACK (thread_end, thread_end, &thread->data);
  pthread_setspecific (key, NULL);
  __atomic_sub_fetch (&workers, thread->is_worker, __ATOMIC_RELEASE);
  free (thread);
}

unsigned
gomp_told_workers (void)
{
  return __atomic_load_n (&workers, __ATOMIC_ACQUIRE);
}

void
gomp_told_catch_up (void)
{
  struct gomp_told_thread *thread = gomp_told_known_thread ();
  if (thread == NULL)
    return;
  struct gomp_told_task *task = gomp_told_self ();
  GOMP_CALL_BACK (thread_begin, thread_begin, ompt_thread_initial,
		  &thread->data);
  GOMP_CALL_BACK (implicit_task, implicit_task, ompt_scope_begin,
		  &task->region->data, &task->data, 1, 1, task->flags);
}

struct gomp_told_region *
gomp_told_new_region (unsigned size)
{
  struct gomp_told_region *region = gomp_malloc (sizeof *region);
  *region = (struct gomp_told_region){ .holds = 1, .size = size };
  return region;
}

void
gomp_told_drop_region (struct gomp_told_region *region)
{
  if (__atomic_sub_fetch (&region->holds, 1, __ATOMIC_ACQ_REL) == 0)
    free (region);
}

struct gomp_told_task *
gomp_told_new_task (int flags, struct gomp_told_task *parent,
		    struct gomp_told_region *region)
{
  struct gomp_told_task *task = gomp_malloc (sizeof *task);
  __atomic_add_fetch (&region->holds, 1, __ATOMIC_RELAXED);
  *task = (struct gomp_told_task){ .holds = 1,
				   .flags = flags,
				   .region = region,
				   .parent = gomp_told_hold (parent),
				   .barrier = ompt_sync_region_barrier,
				   .pending = GOMP_TOLD_BODY };
  task->state = gomp_told_working (task);
  return task;
}

struct gomp_told_task *
gomp_told_hold (struct gomp_told_task *task)
{
  if (task)
    __atomic_add_fetch (&task->holds, 1, __ATOMIC_RELAXED);
  return task;
}

void
gomp_told_drop (struct gomp_told_task *task)
{
  while (task && __atomic_sub_fetch (&task->holds, 1, __ATOMIC_ACQ_REL) == 0)
    {
      struct gomp_told_task *parent = task->parent;
      gomp_told_free_dependences (task);
      gomp_told_drop_region (task->region);
      free (task);
      task = parent;
    }
}

void
gomp_told_enter (struct gomp_told_task *task)
{
  struct gomp_told_thread *thread = gomp_told_thread (ompt_thread_initial);
  struct gomp_told_task *old = thread->current;
  /* A signal's handler must find one that is whole.  */
  __atomic_store_n (&thread->current, gomp_told_hold (task), __ATOMIC_RELEASE);
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
  gomp_told_drop (old);
}

void
gomp_told_begin_initial (struct gomp_told_task *parent, unsigned count,
			 unsigned index)
{
  struct gomp_told_region *region = gomp_told_new_region (1);
  region->encountering = parent;
  if (parent)
    region->data = parent->inner->data;
  struct gomp_told_task *task
    = gomp_told_new_task (ompt_task_initial, parent, region);
  gomp_told_drop_region (region);
  gomp_thread ()->task->told = task;
  /* That of a target region on the host interrupts another.  */
  task->prior
    = gomp_told_hold (gomp_told_thread (ompt_thread_initial)->current);
  gomp_told_enter (task);
  GOMP_CALL_BACK (implicit_task, implicit_task, ompt_scope_begin, &region->data,
		  &task->data, count, index, task->flags);
}

void
gomp_told_end_implicit (void)
{
  struct gomp_told_task *task = gomp_told_self ();
  bool initial = task->flags & ompt_task_initial;
  gomp_told_end_work (task);
  GOMP_CALL_BACK (
    implicit_task, implicit_task, ompt_scope_end, NULL, &task->data, 0,
    initial ? (task->parent ? gomp_thread ()->team_num : 1) : task->thread_num,
    task->flags);
  gomp_told_forget_children (task);
  __atomic_store_n (&task->pending, 0, __ATOMIC_RELAXED);
  gomp_thread ()->task->told = NULL;
  gomp_told_enter (initial		   ? task->prior
		   : task->thread_num == 0 ? task->parent
					   : NULL);
  gomp_told_drop (task->prior);
  gomp_told_drop (task);
}

struct gomp_told_task *
gomp_told_self (void)
{
  const struct gomp_told_thread *thread
    = gomp_told_thread (ompt_thread_initial);
  const struct gomp_thread *thr = gomp_thread ();
  gomp_icv (true);
  if (thr->task->told == NULL)
    gomp_told_begin_initial (NULL, 1, 1);

  /* It has been parked, and others have run.  Light threads have nothing in common.  */
  struct gomp_told_task *self = thr->task->told,
			*other = gomp_told_hold (thread->current);
  if (other != self)
    {
      gomp_told_enter (self);
      if (other && other->region == self->region)
	GOMP_CALL_BACK (task_schedule, task_schedule, &other->data,
			other->yields ? ompt_task_yield : ompt_task_switch,
			&self->data);
    }
  gomp_told_drop (other);
  return self;
}
