/* Where the threads of a team run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* To start a team, its primary thread

     1. calls gomp_binding_init, before it saves or changes its team state;
     2. drops what the team keeps by location, unless gomp_binding_equal says
	that the team's last region had the same binding;
     3. calls gomp_place_self with gomp_binding_placement (BINDING, 0), after it
	has saved its team state;
     4. calls gomp_seat_apply for each other thread to which its seat is new.
	That thread calls gomp_placement_record.

   When the region ends, it calls gomp_place_self with BINDING->parent.  If
   gomp_binding_is_off, a zeroed binding and zeroed threads need none of this.

   The structures are in hooks.h.  */

#ifndef GOMP_TOPOLOGY_BINDING_H
#define GOMP_TOPOLOGY_BINDING_H 1

#include "libgomp.h"
#include "topology/topology.h"

#pragma GCC visibility push(hidden)

/* Make POLICY the one that holds if no variable asks for or forbids binding.
   This must come before gomp_binding_read_environment.  */
extern void gomp_binding_set_default (omp_proc_bind_t policy);

/* Return the policy that pins the threads of a team that is started at the
   nesting LEVEL, or omp_proc_bind_false.  */
extern omp_proc_bind_t gomp_inner_policy (unsigned level);

/* Fill *BINDING for a team of NTHREADS that the caller starts with the FLAGS of
   GOMP_parallel.  This is the caller's first use, if it has had none.  */
extern void gomp_binding_init (struct gomp_binding *binding, unsigned nthreads,
			       unsigned flags);

/* Return the placement of THREAD in a team with BINDING.  This is pure, and
   takes constant time unless pins must share cores.  */
extern struct gomp_placement
gomp_binding_placement (const struct gomp_binding *binding, unsigned thread);

/* Return the domains that hold the whole of SEAT, which may be zero.  */
extern struct gomp_location gomp_seat_location (gomp_seat_t seat);

/* Move the thread HANDLE to SEAT.  If the kernel refuses, warn once and leave
   it.  On a simulated machine, or for a zero SEAT, do nothing.  */
extern void gomp_seat_apply (pthread_t handle, gomp_seat_t seat);

/* Give the caller PLACEMENT, and move it if the seat is new.  */
extern void gomp_place_self (struct gomp_placement placement);

/* In the child of a fork, give the caller the CPUs that the process had before we
   bound it.  Its next region binds it again.  */
extern void gomp_binding_after_fork (void);

/* Return whether a team of NTHREADS is unbound, and gains by knowing where its threads
   are.  */
extern bool gomp_follows_threads (unsigned nthreads);

/* Return the index of the node that the caller is on, never GOMP_UNKNOWN.  */
extern int gomp_current_node (void);

#pragma GCC visibility pop

/* Return whether no thread of this process is ever bound.  */

static inline bool
gomp_binding_is_off (void)
{
  return __builtin_expect (gomp_places_list == NULL, 1);
}

/* Bind THR, the caller, if it is an initial thread that is yet to be.  */

static inline void
gomp_bind_on_first_use (const struct gomp_thread *thr)
{
  if (!gomp_binding_is_off () && thr->place == 0)
    gomp_init_affinity ();
}

/* Return the proc_bind clause of a region with FLAGS that THR starts, or else of the
   innermost around it that has one, or zero.  */

static inline unsigned
gomp_innermost_clause (const struct gomp_thread *thr, unsigned flags)
{
  unsigned clause = flags & 7;
  return clause || thr->ts.level == 0 ? clause
				      : thr->ts.team->region.bind_clause;
}

/* Return the policy of that region, if it is met with BIND_VAR.  What true means is ours
   to choose: as in stock libgomp, it is any clause around it.  */

static inline omp_proc_bind_t
gomp_region_policy (const struct gomp_thread *thr, char bind_var,
		    unsigned flags)
{
  unsigned clause = bind_var == omp_proc_bind_true
		      ? gomp_innermost_clause (thr, flags)
		      : flags & 7;
  return bind_var != omp_proc_bind_false && clause ? clause
						   : (unsigned) bind_var;
}

/* Return the bind-var of that region's tasks, which are at nesting LEVEL.  A clause
   does not change it.  */

static inline char
gomp_region_bind_var (char bind_var, unsigned level)
{
  if (level < gomp_bind_var_list_len)
    return gomp_bind_var_list[level];
  return bind_var;
}

/* Return whether A and B put every thread in the same place.  */

static inline bool
gomp_binding_equal (const struct gomp_binding *a, const struct gomp_binding *b)
{
  return a->nthreads == b->nthreads && a->outer == b->outer
	 && a->inner == b->inner && a->parent.seat == b->parent.seat
	 && a->parent.partition_off == b->parent.partition_off
	 && a->parent.partition_len == b->parent.partition_len;
}

/* Make the OpenMP routines report PLACEMENT in THR.  Return whether its seat
   has changed.  */

static inline bool
gomp_placement_record (struct gomp_thread *thr, struct gomp_placement placement)
{
  bool moved = thr->place != placement.seat;
  thr->place = placement.seat;
  thr->ts.place_partition_off = placement.partition_off;
  thr->ts.place_partition_len = placement.partition_len;
  return moved;
}

/* Return where THREAD of a team with BINDING is.  If the team is not bound,
   that is GOMP_NOWHERE and the topology is not read.  */

static inline struct gomp_location
gomp_binding_location (const struct gomp_binding *binding, unsigned thread)
{
  return gomp_seat_location (gomp_binding_placement (binding, thread).seat);
}

#endif /* GOMP_TOPOLOGY_BINDING_H */
