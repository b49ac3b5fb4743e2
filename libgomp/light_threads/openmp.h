/* OpenMP within a light thread.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* To OpenMP each light thread is an initial thread, with its own variables, and its regions
   have one thread.  That state lives in the kernel thread's data while the light thread
   runs, and on its stack while it does not.  Code in a construct keeps the address of that
   data, so a thread that waits in one stays on its CPU.  */

#ifndef GOMP_LIGHT_THREADS_OPENMP_H
#define GOMP_LIGHT_THREADS_OPENMP_H 1

#include "libgomp.h"

struct gomp_light_openmp
{
  struct gomp_team_state ts;
  struct gomp_task *task;
  struct gomp_thread_pool *pool;
  unsigned num_teams, team_num;
  void *activities;
};

#pragma GCC visibility push(hidden)

/* Move the state of THR to *STATE, leaving that of a new thread, and move it back.  */
extern void gomp_light_save_openmp (struct gomp_thread *thr,
				    struct gomp_light_openmp *state);
extern void gomp_light_restore_openmp (struct gomp_thread *thr,
				       const struct gomp_light_openmp *state);

/* Free the state of THR, the caller, whose light thread ends.  */
extern void gomp_light_leave_openmp (struct gomp_thread *thr);

/* Call FN with DATA.  If the caller is a light thread, it stays on its CPU meanwhile.  */
extern void gomp_call_in_place (void (*fn) (void *), void *data);

#pragma GCC visibility pop

/* Return whether the state of THR is not that of a new thread.  */

static inline bool
gomp_light_uses_openmp (const struct gomp_thread *thr)
{
  return ((uintptr_t) thr->task | (uintptr_t) thr->thread_pool
	  | (uintptr_t) thr->ts.work_share | thr->ts.def_allocator
	  | thr->num_teams)
	 != 0;
}

/* Return whether THR is in a construct.  */

static inline bool
gomp_light_is_in_openmp (const struct gomp_thread *thr)
{
  return thr->ts.team || thr->ts.work_share || thr->num_teams
	 || (thr->task && thr->task->parent);
}

#endif /* GOMP_LIGHT_THREADS_OPENMP_H */
