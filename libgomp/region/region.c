/* The start and the end of a parallel region.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The primary thread describes the region in the team and orders the workers,
   down the barrier's tree.  Each sets itself up.  The region ends with a barrier
   like any other, which the primary thread may leave before a worker has seen it
   open.  So it then changes nothing that a thread at a gate reads, unless it has
   let the crew settle.  */

#define _GNU_SOURCE
#include "task_schedule/task.h"
#include "team/roster.h"
#include "region/team.h"
#include "topology/binding.h"
#include <sched.h>
#include <string.h>

enum
{
  /* An unbound team is seated again once this part of it has strayed, but then stays
     for this many times what that took, and at least for some time slices.  */
  STRAYS_PART = 8,
  SEATING_PAYBACK = 200,
  SEATED_NS = 50000000
};

/* Make THR thread ID of TEAM's region, which runs FN.  */

static inline void
enter (struct gomp_thread *thr, struct gomp_team *team, unsigned id,
       void (*fn) (void *))
{
  const struct gomp_region *region = &team->region;
  struct gomp_member *member = team->members[id];

  thr->ts = (struct gomp_team_state){ .team = team,
				      .member = member,
				      .work_share = &team->work_shares[0],
				      .team_id = id,
				      .level = region->level,
				      .active_level = region->active_level,
				      .place_partition_off
				      = thr->ts.place_partition_off,
				      .place_partition_len
				      = thr->ts.place_partition_len,
				      .def_allocator = region->def_allocator };
  member->loops.region = fn;
  member->loops.leads = id == 0;
  __atomic_store_n (&member->tasks.present, true, __ATOMIC_RELAXED);
  thr->task = &member->implicit_task;
  gomp_init_implicit_task (thr->task, member, &region->icv);
  thr->task->taskgroup = region->taskgroup;
}

/* Note that MEMBER, the caller, is on CPU, which may not be where its team thinks.  */

static void
note_stray (struct gomp_member *member, int cpu)
{
  struct gomp_location here = gomp_cpu_location (gomp_topology (), cpu);
  bool strayed
    = here.in[GOMP_LEVEL_CACHE] != member->location.in[GOMP_LEVEL_CACHE];
  if (strayed != member->strayed)
    __atomic_add_fetch (&member->team->strayed, strayed ? 1 : -1,
			__ATOMIC_RELAXED);
  member->strayed = strayed;
}

/* Give SELF the floating-point modes of REGION's primary thread.  Its own outlast an
   outermost region, as on stock libgomp, unless that thread's have changed too.  */

static inline void
take_on_modes (struct gomp_worker *self, const struct gomp_region *region)
{
  if (gomp_unlikely (
	region->modes
	!= (region->level > 1 ? gomp_float_modes () : self->modes)))
    gomp_set_float_modes (region->modes);
  /* A nested worker may move to an outermost team, where it counts as new.  */
  self->modes = region->level > 1 ? GOMP_NO_FLOAT_MODES : region->modes;
}

/* Do the part of the worker SELF in the region of ORDER.  */

static void
work (struct gomp_worker *self, const struct gomp_order *order)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_team *team = order->team;
  void (*fn) (void *) = order->fn;
  enter (thr, team, self->id, fn);
  take_on_modes (self, &team->region);
  thr->thread_pool = team->region.pool;
  thr->num_teams = team->region.num_teams;
  thr->team_num = team->region.team_num;
  gomp_placement_record (thr, thr->ts.member->placement);

  if (gomp_observing ())
    gomp_listener->region (fn);
  GOMP_TELL (implicit_begins, __builtin_dwarf_cfa ());
  fn (order->data);
  gomp_team_barrier_wait_final (&team->barrier);
  __atomic_store_n (&thr->ts.member->tasks.present, false, __ATOMIC_RELAXED);
  GOMP_TELL (implicit_ends);
  gomp_activity_ends (GOMP_REGION);
  if (team->follows_threads)
    {
      __atomic_store_n (&self->cpu, sched_getcpu (), __ATOMIC_RELAXED);
      note_stray (thr->ts.member, self->cpu);
    }

  /* Destructors of the program's own thread data may yet use OpenMP.  */
  thr->ts
    = (struct gomp_team_state){ .place_partition_len = gomp_places_list_len };
  thr->task = NULL;
  thr->thread_pool = NULL;
}

const struct gomp_duties gomp_region_duties = { work, gomp_free_teams };

/* Describe in TEAM the region that THR starts with FLAGS and TASKGROUP.  */

static void
describe (struct gomp_team *team, const struct gomp_thread *thr, unsigned flags,
	  struct gomp_taskgroup *taskgroup)
{
  /* Copied as bytes, so that the padding compares equal too.  */
  union
  {
    struct gomp_region region;
    char bytes[sizeof (struct gomp_region)];
  } new;
  struct gomp_region *region = &new.region;

  memcpy (&region->icv, gomp_icv (false), sizeof region->icv);
  region->taskgroup = taskgroup;
  region->pool = thr->thread_pool;
  region->def_allocator = thr->ts.def_allocator;
  region->modes = team->nthreads > 1 ? gomp_float_modes () : 0;
  region->level = thr->ts.level + 1;
  region->active_level = thr->ts.active_level + (team->nthreads > 1);
  region->bind_clause = gomp_innermost_clause (thr, flags);
  region->num_teams = thr->num_teams;
  region->team_num = thr->team_num;
  if (region->level < gomp_nthreads_var_list_len)
    region->icv.nthreads_var = gomp_nthreads_var_list[region->level];
  region->icv.bind_var
    = gomp_region_bind_var (region->icv.bind_var, region->level);

  if (memcmp ((const char *) &team->region, new.bytes, sizeof new) != 0)
    memcpy (&team->region, new.bytes, sizeof new);
}

/* Return whether so many threads of the seated TEAM have moved that it should follow. */

static inline bool
has_scattered (const struct gomp_team *team)
{
  return team->follows_threads
	 && __atomic_load_n (&team->strayed, __ATOMIC_RELAXED)
	      >= team->nthreads / STRAYS_PART
	 && gomp_rough_clock () > team->seated_until;
}

/* Seat TEAM for a region with FLAGS, unless it is already.  */

static void
seat (struct gomp_team *team, unsigned flags)
{
  struct gomp_binding binding = { 0 };
  if (!gomp_binding_is_off () && team->nthreads > 1)
    gomp_binding_init (&binding, team->nthreads, flags);

  if (gomp_unlikely (team->members == NULL
		     || !gomp_binding_equal (&binding, &team->binding)
		     || has_scattered (team)))
    {
      int64_t start = gomp_rough_clock ();
      if (team->members)
	gomp_crew_settle (team->crew);
      gomp_unseat_team (team);
      gomp_seat_team (team, &binding);
      team->seated_until
	= start + SEATED_NS + SEATING_PAYBACK * (gomp_rough_clock () - start);
    }
}

/* Print where thread ID of the caller's team is, whose handle is HANDLE.  */

static void
display_affinity (unsigned id, pthread_t handle)
{
  struct gomp_team_state state = gomp_thread ()->ts;
  state.team_id = id;
  gomp_display_affinity_thread (handle, &state,
				state.team->members[id]->placement.seat);
}

/* Put the workers in TEAM's seats, as its crew last served another team.  */

static void
move_workers (struct gomp_team *team)
{
  if (gomp_display_affinity_var)
    display_affinity (0, pthread_self ());
  for (unsigned id = 1; id < team->nthreads; id++)
    {
      struct gomp_worker *worker = team->crew->workers[id];
      if (worker->seat != team->members[id]->placement.seat)
	{
	  worker->seat = team->members[id]->placement.seat;
	  gomp_seat_apply (worker->handle, worker->seat);
	}
      if (gomp_display_affinity_var)
	display_affinity (id, worker->handle);
    }
  team->crew->last_started = team;
}

void
gomp_team_start (void (*fn) (void *), void *data, unsigned nthreads,
		 unsigned flags, struct gomp_team *team,
		 struct gomp_taskgroup *taskgroup)
{
  struct gomp_thread *thr = gomp_thread ();

  bool binds_first = !gomp_binding_is_off () && thr->place == 0;
  gomp_bind_on_first_use (thr);
  seat (team, flags);
  describe (team, thr, flags, taskgroup);
  GOMP_TELL (fork, team);
  team->prev_ts = thr->ts;
  team->encountering_task = thr->task;
  enter (thr, team, 0, fn);
  if (nthreads > 1 && !gomp_binding_is_off ())
    gomp_place_self (team->members[0]->placement);
  if (gomp_observing ())
    gomp_listener->region (fn);
  GOMP_TELL (implicit_begins, __builtin_dwarf_cfa ());
  if (nthreads == 1)
    {
      if (gomp_unlikely (gomp_display_affinity_var) && binds_first)
	gomp_display_affinity_thread (pthread_self (), &thr->ts, thr->place);
      return;
    }

  if (gomp_unlikely (team->crew->last_started != team))
    move_workers (team);
  gomp_crew_pass_on (
    &(struct gomp_order){ team, fn, data, ++team->crew->serial }, 0);
}

/* Undo what the threads of TEAM left half done in a cancelled region.  */

static void
clear_cancellation (struct gomp_team *team)
{
  *team->barrier.singles = 0;
  for (unsigned id = 0; id < team->nthreads; id++)
    gomp_sem_init (&team->members[id]->ordered_turn, 0);
  team->team_cancelled = 0;
}

void
gomp_team_end (void)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_team *team = thr->ts.team;

  gomp_team_barrier_wait_final (&team->barrier);
  GOMP_TELL (implicit_ends);
  gomp_activity_ends (GOMP_REGION);
  gomp_end_work_shares (team, thr->ts.work_share);
  if (thr->ts.single_count)
    *team->barrier.singles = 0;
  /* A static ordered loop with no iterations leaves its first turn untaken.  */
  gomp_sem_init (&thr->ts.member->ordered_turn, 0);

  thr->ts = team->prev_ts;
  thr->task = team->encountering_task;
  gomp_hier_region_end (team);
  gomp_crew_release (team->crew);
  if (gomp_unlikely (team->team_cancelled))
    clear_cancellation (team);
  if (team->binding.parent.seat && !team->tasks.forked)
    gomp_place_self (team->binding.parent);
  GOMP_TELL (join);
}
