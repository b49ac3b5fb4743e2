/* OpenMP within a light thread.  See openmp.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/openmp.h"
#include "light_threads/state.h"

void
gomp_light_save_openmp (struct gomp_thread *thr,
			struct gomp_light_openmp *state)
{
  *state = (struct gomp_light_openmp){
    thr->ts,	      thr->task,
    thr->thread_pool, thr->num_teams,
    thr->team_num,    gomp_observing () ? gomp_listener->set_aside (true) : NULL
  };
  thr->ts
    = (struct gomp_team_state){ .place_partition_len = gomp_places_list_len };
  thr->task = NULL;
  thr->thread_pool = NULL;
  thr->num_teams = thr->team_num = 0;
}

void
gomp_light_restore_openmp (struct gomp_thread *thr,
			   const struct gomp_light_openmp *state)
{
  thr->ts = state->ts;
  thr->task = state->task;
  thr->thread_pool = state->pool;
  thr->num_teams = state->num_teams;
  thr->team_num = state->team_num;
  if (state->activities)
    gomp_listener->take_up (state->activities);
}

void
gomp_light_leave_openmp (struct gomp_thread *thr)
{
  if (thr->ts.level > 0 || (thr->task && thr->task->parent))
    gomp_fatal ("mthr_exit was called inside an OpenMP construct");
  struct gomp_light_openmp rest;
  gomp_free_thread (NULL);
  gomp_light_save_openmp (thr, &rest);
  free (rest.activities);
}

void
gomp_call_in_place (void (*fn) (void *), void *data)
{
  const struct gomp_light_cpu *cpu = gomp_light_cpu ();
  struct mthr *self = cpu && !cpu->current->in_library ? cpu->current : NULL;
  if (self)
    self->in_library = true;
  fn (data);
  if (self)
    self->in_library = false;
}
