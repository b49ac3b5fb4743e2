/* What the library does as threads and processes come and go.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "context/valgrind.h"
#include "observe/listener.h"
#include "support/process.h"
#include "sync/user_lock.h"
#include "task_schedule/detach.h"
#include "task_schedule/setup.h"
#include "task_schedule/yield.h"
#include "team/roster.h"
#include "team/worker.h"
#include "region/team.h"
#include "tooling/tool.h"
#include "topology/binding.h"
#include <unistd.h>

void
gomp_team_for_lone_thread (void)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_team *team = gomp_make_team (NULL, 1);
  gomp_seat_team (team, &(struct gomp_binding){ 0 });
  gomp_begin_work_shares (team);

  /* The tasks that the thread is in go on as they are, in the new team.  */
  gomp_ensure_task ();
  for (struct gomp_task *task = thr->task; task; task = task->parent)
    task->member = team->members[0];
  pthread_setspecific (gomp_thread_destructor, thr);

  thr->ts.team = team;
  thr->ts.member = team->members[0];
  thr->ts.single_count = 0;
  if (thr->ts.work_share == NULL)
    thr->ts.work_share = &team->work_shares[0];
}

/* End the threads that the initial thread THR keeps, and JOIN them or not.  */

static void
free_pool (struct gomp_thread *thr, bool join)
{
  struct gomp_thread_pool *pool = thr->thread_pool;
  if (pool)
    gomp_crew_dismiss (&pool->crew, join);
  thr->thread_pool = NULL;
  free (pool);
}

/* Take THR, which is exiting, out of the regions that it is in.  Return false if other
   threads, or events to come, may still need them.  */

static bool
abandon_regions (struct gomp_thread *thr)
{
  while (thr->ts.level > 0)
    {
      struct gomp_team *team = thr->ts.team;
      if (thr->ts.active_level > 0
	  || __atomic_load_n (&team->tasks.detached, __ATOMIC_RELAXED))
	return false;
      gomp_end_work_shares (team, thr->ts.work_share);
      thr->ts = team->prev_ts;
      thr->task = team->encountering_task;
    }
  return true;
}

void
gomp_free_thread (void *unused)
{
  struct gomp_thread *thr = gomp_thread ();
  (void) unused;
  if (!abandon_regions (thr))
    return;

  struct gomp_team *team = thr->ts.team;
  if (team)
    {
      gomp_team_barrier_wait (&team->barrier);
      gomp_end_work_shares (team, thr->ts.work_share);
      gomp_free_teams (team);
      thr->ts.team = NULL;
      thr->ts.member = NULL;
      thr->ts.work_share = NULL;
    }
  GOMP_TELL (initial_ends);
  /* Its workers' destructors may need what the thread that joins it holds.  */
  free_pool (thr, false);
  if (thr->task && thr->task->kind == GOMP_TASK_IMPLICIT)
    free (thr->task);
  thr->task = NULL;
}

int
gomp_pause_host (void)
{
  struct gomp_thread *thr = gomp_thread ();
  if (thr->ts.level > 0)
    return -1;
  free_pool (thr, true);
  return 0;
}

/* Valgrind takes the data of a thread that is alive at exit for a leak.  So there, and only there, the
   library spends the time to end its threads and free its memory.  */

static __attribute__ ((destructor (101))) void
tidy_for_valgrind (void)
{
  enum
  {
    NAP_US = 10000,
    NAPS = 50
  };
  struct gomp_thread *thr = gomp_thread ();
  if (!gomp_tell_valgrind (GOMP_VALGRIND_IS_RUNNING, 0, 0) || thr->ts.level > 0
      || gomp_carries_others (thr->carrier, 0))
    return;
  if (thr->thread_pool)
    gomp_crew_dismiss (&thr->thread_pool->crew, true);
  /* The workers of threads that have exited end by themselves.  */
  for (int naps = 0; gomp_thread_count () != 1; naps++)
    if (naps == NAPS || usleep (NAP_US) != 0)
      return;
  /* A team of its own may have tasks that will never end.  */
  if (thr->ts.team == NULL || gomp_counts (thr->task) == 0)
    gomp_free_thread (NULL);
  gomp_forget_carriers ();
  gomp_forget_topology ();
  gomp_forget_allowed_cpus ();
}

/* In the child of a fork only the caller is left.  Its next region makes new
   threads, and the barriers of any region that it is in wait for nobody.  */

static void
after_fork (void)
{
  gomp_wait_after_fork ();
  gomp_roster_after_fork ();
  gomp_binding_after_fork ();
  gomp_critical_after_fork ();
  for (struct gomp_team_state *state = &gomp_thread ()->ts; state->team;
       state = &state->team->prev_ts)
    {
      state->member->path.length = 0;
      gomp_tasks_after_fork (state->team);
    }
}

void
gomp_team_read_environment (void)
{
  if (pthread_key_create (&gomp_thread_destructor, gomp_free_thread) != 0
      || pthread_atfork (NULL, NULL, after_fork) != 0)
    gomp_fatal ("could not register the handlers for thread exit and fork");
  gomp_lone_team_maker = gomp_team_for_lone_thread;
  gomp_turn_givers.parked_tasks = gomp_give_parked_a_turn;
  gomp_turn_givers.new_task = gomp_start_beside_waiter;
  gomp_size_read_environment ();
  gomp_wait_read_environment ();
  gomp_crew_read_environment ();
  gomp_worker_choose_stack ();
  gomp_lock_read_environment ();
  gomp_barrier_read_environment ();
  gomp_affinity_read_environment ();
  gomp_observe_read_environment ();
  gomp_tools_read_environment ();
}

void
gomp_team_display_environment (void)
{
  gomp_crew_display_environment ();
  gomp_lock_display_environment ();
  gomp_barrier_display_environment ();
  gomp_affinity_display_environment ();
  gomp_observe_display_environment ();
  gomp_tools_display_environment ();
}
