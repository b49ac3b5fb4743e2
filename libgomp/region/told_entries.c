/* The entry points that only tools hear of.  See events/entries.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/create.h"

#ifndef GOMP_UNOBSERVED

static void
end_call (const bool *unused)
{
  (void) unused;
  gomp_tools->returning ();
}

/* Define the exported NAME, which returns TYPE by RETURN.  With tools, the body that follows does the
   work in its place.  */

#define DEFINE(TYPE, RETURN, NAME, PARAMETERS, ARGUMENTS)              \
  static __attribute__ ((noinline, cold)) TYPE told_##NAME PARAMETERS; \
  GOMP_EXPORT (NAME)                                                   \
  TYPE outer_##NAME PARAMETERS                                         \
  {                                                                    \
    if (!gomp_has_tools ())                                            \
      RETURN NAME ARGUMENTS;                                           \
    else                                                               \
      {                                                                \
	bool in_call __attribute__ ((cleanup (end_call), unused));     \
	gomp_tools->called (GOMP_THIS_CALL);                           \
	RETURN told_##NAME ARGUMENTS;                                  \
      }                                                                \
  }                                                                    \
  static TYPE told_##NAME PARAMETERS

/* Likewise for a NAME with no arguments, that does as the other arguments say first.  */

#define DEFINE_AFTER(TYPE, RETURN, NAME, ...) \
  DEFINE (TYPE, RETURN, NAME, (void), ())     \
  {                                           \
    __VA_ARGS__;                              \
    RETURN NAME ();                           \
  }

typedef void body_t (void *);

/* clang-format off */
DEFINE_AFTER (void, , GOMP_barrier, )
DEFINE_AFTER (bool, return, GOMP_barrier_cancel, )
DEFINE_AFTER (void, , GOMP_loop_end, gomp_tools->work_ends (ompt_work_loop))
DEFINE_AFTER (bool, return, GOMP_loop_end_cancel, gomp_tools->work_ends (ompt_work_loop))
DEFINE_AFTER (void, , GOMP_loop_end_nowait, gomp_tools->work_ends (ompt_work_loop))
DEFINE_AFTER (void, , GOMP_sections_end, gomp_tools->work_ends (ompt_work_sections))
DEFINE_AFTER (bool, return, GOMP_sections_end_cancel, gomp_tools->work_ends (ompt_work_sections))
DEFINE_AFTER (void, , GOMP_sections_end_nowait, gomp_tools->work_ends (ompt_work_sections))
DEFINE_AFTER (void, , GOMP_taskyield, gomp_tools->yields ())
DEFINE_AFTER (void, , GOMP_taskgroup_start, gomp_tools->group_begins ())
/* clang-format on */

DEFINE (void, , GOMP_parallel_sections,
	(body_t * fn, void *data, unsigned threads, unsigned count,
	 unsigned flags),
	(fn, data, threads, count, flags))
{
  gomp_tools->request (threads, ompt_work_sections, count);
  GOMP_parallel_sections (fn, data, threads, count, flags);
}

DEFINE (unsigned, return, GOMP_parallel_reductions,
	(body_t * fn, void *data, unsigned threads, unsigned flags),
	(fn, data, threads, flags))
{
  gomp_tools->request (threads, 0, 0);
  return GOMP_parallel_reductions (fn, data, threads, flags);
}

struct team_body
{
  body_t *fn;
  void *data;
};

static void
run_team (void *data)
{
  const struct team_body *body = data;
  gomp_tools->run_team (body->fn, body->data);
}

DEFINE (void, , GOMP_teams_reg,
	(body_t * fn, void *data, unsigned teams, unsigned limit,
	 unsigned flags),
	(fn, data, teams, limit, flags))
{
  GOMP_teams_reg (run_team, &(struct team_body){ fn, data }, teams, limit,
		  flags);
}

DEFINE (unsigned, return, GOMP_sections_start, (unsigned count), (count))
{
  gomp_tools->work_begins (ompt_work_sections, count);
  return GOMP_sections_start (count);
}

DEFINE (unsigned, return, GOMP_sections2_start,
	(unsigned count, uintptr_t *reductions, void **mem),
	(count, reductions, mem))
{
  gomp_tools->work_begins (ompt_work_sections, count);
  return GOMP_sections2_start (count, reductions, mem);
}

/* Tell of a single construct that the caller EXECUTES or not, and return that.  */

static bool
tell_single (bool executes)
{
  gomp_tools->work_begins (
    executes ? ompt_work_single_executor : ompt_work_single_other, 1);
  if (!executes)
    gomp_tools->work_ends (ompt_work_single_other);
  return executes;
}

DEFINE (bool, return, GOMP_single_start, (void), ())
{
  return tell_single (GOMP_single_start ());
}

DEFINE (void *, return, GOMP_single_copy_start, (void), ())
{
  void *data = GOMP_single_copy_start ();
  tell_single (data == NULL);
  return data;
}

DEFINE (void, , GOMP_single_copy_end, (void *data), (data))
{
  GOMP_single_copy_end (data);
}

DEFINE (void, , GOMP_workshare_task_reduction_unregister, (bool cancelled),
	(cancelled))
{
  GOMP_workshare_task_reduction_unregister (cancelled);
}

static void
tell_ordered (enum gomp_lock_step step)
{
  const struct gomp_thread *thr = gomp_thread ();
  gomp_tools->lock (step, ompt_mutex_ordered, thr->ts.work_share, 0);
}

DEFINE (void, , GOMP_ordered_start, (void), ())
{
  tell_ordered (GOMP_LOCK_WANTED);
  GOMP_ordered_start ();
  tell_ordered (GOMP_LOCK_TAKEN);
}

DEFINE (void, , GOMP_ordered_end, (void), ())
{
  tell_ordered (GOMP_LOCK_LEAVING);
  GOMP_ordered_end ();
  tell_ordered (GOMP_LOCK_LEFT);
}

DEFINE (void, , GOMP_doacross_post, (long *counts), (counts))
{
  gomp_tools->source (counts);
  GOMP_doacross_post (counts);
}

DEFINE (void, , GOMP_doacross_ull_post, (unsigned long long *counts), (counts))
{
  gomp_tools->source (counts);
  GOMP_doacross_ull_post (counts);
}

DEFINE (bool, return, GOMP_cancel, (int which, bool activates),
	(which, activates))
{
  bool cancelled = GOMP_cancel (which, activates);
  if (cancelled)
    gomp_tools->cancelled (which, activates);
  return cancelled;
}

DEFINE (bool, return, GOMP_cancellation_point, (int which), (which))
{
  return told_GOMP_cancel (which, false);
}

DEFINE (void, , GOMP_taskgroup_end, (void), ())
{
  gomp_tools->wait_begins (ompt_sync_region_taskgroup);
  GOMP_taskgroup_end ();
  gomp_tools->wait_ends (ompt_sync_region_taskgroup);
}

static void
do_nothing (void *unused)
{
  (void) unused;
}

/* OpenMP defines a taskwait with DEPEND as an empty task, which is DEFERRABLE or not.  */

static void
make_empty_task (void **depend, bool deferrable)
{
  gomp_tools->make_task (
    &(struct gomp_task_request){ .fn = do_nothing,
				 .align = 1,
				 .flags = GOMP_TASK_FLAG_DEPEND
					  | GOMP_TASK_FLAG_MERGEABLE,
				 .depend = depend,
				 .deferrable = deferrable },
    NULL);
}

DEFINE (void, , GOMP_taskwait_depend, (void **depend), (depend))
{
  make_empty_task (depend, false);
}

DEFINE (void, , GOMP_taskwait_depend_nowait, (void **depend), (depend))
{
  make_empty_task (depend, true);
}

#endif
