/* Threads, teams and their members.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* libgomp.h includes this in place of upstream's definitions.  The fields that
   upstream's files use keep upstream's names.

   A team outlives its region.  The next region of the same size takes it again,
   and writes only what has changed, so that the workers find the rest in their
   caches.  */

#ifndef GOMP_TEAM_TYPES_H
#define GOMP_TEAM_TYPES_H 1

#include "support/float_modes.h"
#include "sync/barrier.h"
#include "team/reduction_state.h"
#include "team/task_state.h"

/* One thread's part of a team, in that thread's node's memory.  */

struct gomp_member
{
  /* Fixed while the team is seated.  */
  struct gomp_team *team GOMP_OWN_LINE;
  unsigned id;
  struct gomp_placement placement;
  struct gomp_location location;

  /* Its own.  */
  struct gomp_barrier_path path GOMP_OWN_LINE;
  /* It has been counted among its team's strays.  */
  bool strayed;
  /* The phase of its last reduction.  */
  uint64_t reduced_in;
  struct gomp_member_loops loops;
  struct gomp_task implicit_task GOMP_OWN_LINE;

  /* Posted by the thread before it in an ordered loop.  */
  gomp_sem_t ordered_turn GOMP_OWN_LINE;

  struct gomp_member_tasks tasks;
  struct gomp_partial partial;
};

/* What a region's threads inherit from the one that starts it.  */

struct gomp_region
{
  struct gomp_task_icv icv;
  struct gomp_taskgroup *taskgroup;
  struct gomp_thread_pool *pool;
  uintptr_t def_allocator;
  gomp_float_modes_t modes;
  unsigned level, active_level, num_teams, team_num;
  /* The innermost proc_bind clause of this region and those around it, or zero.  */
  uint64_t bind_clause;
};

struct gomp_team
{
  /* Seldom written, and read by all.  */
  unsigned nthreads;
  struct gomp_member **members;
  gomp_sem_t **ordered_release;
  /* The crew whose workers it uses, or NULL for a team that stands in for none.
   */
  struct gomp_crew *crew;
  struct gomp_binding binding;
  gomp_barrier_t barrier;
  struct gomp_region region;
  /* Made by the first thread to need it.  */
  struct gomp_hierarchy *hierarchy;
  bool hierarchy_begun;
  /* Not zero once a thread has changed its run-sched-var to or from ours in this
     region: then it names the phase in which that happened.  */
  uint64_t schedule_changed;
  /* The last phase in which a notice was posted.  */
  uint64_t noticed;
  int work_share_cancelled, team_cancelled;
  /* It is not bound, and is seated by where its threads were found.  */
  bool follows_threads;
  /* It is that of the light threads, of which tools are not told.  */
  bool is_private;
  /* For GOMP_STATS and GOMP_TRACE, if it has several threads.  */
  struct gomp_observed_team *observed;

  /* With cancellation on: how many threads have come to the region's end, and
     the barrier by which they all had.  */
  unsigned finished GOMP_OWN_LINE;
  unsigned ended_at;

  /* How many threads have since been found in another cache.  */
  unsigned strayed GOMP_OWN_LINE;

  struct gomp_team_tasks tasks;

  /* Those of even and of odd phases.  */
  gomp_mutex_t notices_lock GOMP_OWN_LINE;
  struct gomp_notice notices[2][GOMP_SWITCHES];

  /* Written by the primary thread in each region.  */
  struct gomp_team_state prev_ts GOMP_OWN_LINE;
  struct gomp_task *encountering_task;
  /* What tools see of the region.  */
  struct gomp_told_region *told;
  /* Strays do not make it be seated again before this time.  */
  int64_t seated_until;
  /* The crew's next most recently used team.  */
  struct gomp_team *next_kept;

  /* Upstream's work.c keeps these.  */
  unsigned work_share_chunk GOMP_OWN_LINE;
  struct gomp_work_share *work_shares_to_free;
  struct gomp_work_share *work_share_list_alloc, *work_share_list_free;
  struct gomp_work_share work_shares[8];
};

/* This is in static TLS, and must be no larger than stock libgomp's, or a
   program that can load that with dlopen might fail to load us.  */

struct gomp_thread
{
  struct gomp_team_state ts;
  struct gomp_task *task;
  struct gomp_thread_pool *thread_pool;
  /* Null until it first changes stacks.  */
  struct gomp_carrier *carrier;
  /* Where it is bound, or zero.  */
  gomp_seat_t place;
  /* omp_get_num_teams () - 1, and omp_get_team_num ().  */
  unsigned num_teams, team_num;
  struct gomp_wait_history wait_history;
#if !defined __GLIBC__ || !defined USING_INITIAL_EXEC_TLS
#error numa-gcc needs Linux with glibc
#endif
};

/* What the threads that descend from one initial thread share.  */

struct gomp_thread_pool
{
  /* How many are in regions, where OMP_THREAD_LIMIT needs to know.  */
  unsigned long threads_busy;
  /* The crew of the initial thread's outermost regions.  */
  struct gomp_crew *crew;
  /* Under the roster's lock: all the crews and their workers, as of this many forks. */
  struct gomp_crew *crews;
  unsigned nworkers, generation;
};

/* Read the variables of the sync, team, task, observe and tooling layers, and print them for
   OMP_DISPLAY_ENV.  */
extern void gomp_team_read_environment (void);
extern void gomp_team_display_environment (void);

/* Upstream's rule for the size of a team, before threads are found for it.  */
extern unsigned gomp_requested_num_threads (unsigned specified, unsigned count);

/* Return the size of a team for which none was asked.  The first of these calls fixes
   it, but for a peek.  */
extern unsigned long gomp_default_num_threads (void);
extern unsigned long gomp_peek_default_num_threads (void);
extern void gomp_note_first_use (void);

/* Note that the program has called omp_set_dynamic.  */
extern void gomp_note_dynamic_set (void);

/* Return ICV's nthreads-var.  That is zero unless the user has set it, so that
   a program that starts no team reads no control group.  */

static inline unsigned long
gomp_nthreads_var (const struct gomp_task_icv *icv)
{
  return icv->nthreads_var ? icv->nthreads_var : gomp_default_num_threads ();
}

/* Give the caller, which is in no team, a team of its own until it exits.  */
extern void gomp_team_for_lone_thread (void);

/* What our compiler calls for the reductions of a loop or a region.  */
#pragma GCC visibility push(default)
extern bool GOMP_NUMA_reduce (const struct gomp_reduction_item *items,
			      size_t count);
/* And what it calls before a static loop with nowait, and before one that may follow such.  */
extern void GOMP_NUMA_static_nowait (void);
extern void GOMP_NUMA_follow_nowait (void);
#pragma GCC visibility pop

/* Free the critical sections that threads lost in a fork may have held.  */
extern void gomp_critical_after_fork (void);

/* The team's barrier, as upstream's files call it.  The state between the two
   halves says at how many meetings the caller was last, and whether at all.  */

typedef struct
{
  unsigned won;
  bool last;
} gomp_barrier_state_t;

extern gomp_barrier_state_t gomp_barrier_wait_start (gomp_barrier_t *);
extern void gomp_team_barrier_wait_end (gomp_barrier_t *, gomp_barrier_state_t);
extern bool gomp_team_barrier_wait_cancel_end (gomp_barrier_t *,
					       gomp_barrier_state_t);
extern void gomp_team_barrier_wait (gomp_barrier_t *);
extern bool gomp_team_barrier_wait_cancel (gomp_barrier_t *);

#define gomp_barrier_wait_cancel_start gomp_barrier_wait_start

static inline bool
gomp_barrier_last_thread (gomp_barrier_state_t state)
{
  return state.last;
}

static inline struct gomp_team *
gomp_team_of_barrier (gomp_barrier_t *barrier)
{
  return (struct gomp_team *) ((char *) barrier
			       - offsetof (struct gomp_team, barrier));
}

static inline bool
gomp_team_barrier_cancelled (gomp_barrier_t *barrier)
{
  return gomp_unlikely (__atomic_load_n (
    &gomp_team_of_barrier (barrier)->team_cancelled, __ATOMIC_RELAXED));
}

/* The barrier at the end of a region.  */
extern void gomp_team_barrier_wait_final (gomp_barrier_t *);

/* Return whether the caller, a member of TEAM, is the first to come to its next
   single construct.  */
extern bool gomp_team_take_single (struct gomp_team *team);

#endif /* GOMP_TEAM_TYPES_H */
