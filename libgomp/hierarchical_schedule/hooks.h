/* What upstream's files know of the hierarchical schedule.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* libgomp.h includes this before it defines its own structures.  */

#ifndef GOMP_HIER_HOOKS_H
#define GOMP_HIER_HOOKS_H 1

#include "hierarchical_schedule/turn.h"

struct gomp_member;
struct gomp_task_icv;
struct gomp_team;
struct gomp_thread;

/* The schedule's number in omp_sched_t and for GOMP_loop_start.  */
#define GFS_HIERARCHICAL 5

typedef void (*gomp_partitioner_t) (long, long, long *, long *);
typedef void (*gomp_steal_callback_t) (int, long, long);

/* What run-sched-var holds.  When it is hierarchical, upstream's own fields
   say dynamic, so that every loop that must be monotonic falls back to that
   without knowing about us.  */

enum gomp_run_sched
{
  GOMP_RUN_SCHED_UPSTREAM,
  GOMP_RUN_SCHED_ADAPTIVE,
  GOMP_RUN_SCHED_CHUNKED
};

/* What omp_set_hierarchical_static has said of the next loop.  */

enum gomp_next_static
{
  GOMP_NEXT_AS_USUAL,
  GOMP_NEXT_NOT_STATIC,
  GOMP_NEXT_STATIC
};

/* Our part of a task's internal control variables.  Zero is the default.  */

struct gomp_hier_icv
{
  gomp_partitioner_t partitioner;
  gomp_steal_callback_t on_steal;
  /* The nesting levels at which the settings for the next loop were made.  */
  unsigned short partitioner_level, static_level;
  unsigned char next_static;
  bool no_stealing;
  unsigned char run_sched;
};

/* Those that pass from one thread to its team.  The first two last for one loop.  */

enum gomp_switch
{
  GOMP_SWITCH_PARTITIONER,
  GOMP_SWITCH_STATIC,
  GOMP_SWITCH_CALLBACK,
  GOMP_SWITCH_NO_STEALING,
  GOMP_SWITCHES
};

/* A switch that some thread has set, and how many loops of the phase it had met.  */

struct gomp_notice
{
  struct gomp_turn turn;
  uintptr_t value;
};

/* Our part of a team's member, which only that thread uses.  */

struct gomp_member_loops
{
  /* The turn of its next loop.  */
  struct gomp_turn next;
  /* The region's function, and the code that last started a loop.  */
  void (*region) (void *);
  const void *caller;
  /* In this phase: how many loops have used up switches, a bit for each switch that it has
     set itself, and after how many loops it did so.  */
  uint64_t uses, switched_at[GOMP_SWITCHES];
  unsigned char switched;
  /* It began this phase before all others.  */
  bool leads;
};

/* Read our environment variables.  Return whether OMP_SCHEDULE is dealt with,
   as it is when it names our schedule.  */
extern bool gomp_hier_read_environment (void);

/* Print our variables, and OMP_SCHEDULE's value, for OMP_DISPLAY_ENV.  */
extern void gomp_hier_display_environment (void);
extern void gomp_hier_display_schedule (void);

/* If KIND is ours, make it ICV's run-sched-var with CHUNK and return true.  */
extern bool gomp_hier_set_schedule (struct gomp_task_icv *icv, unsigned kind,
				    int chunk);

/* Note that the caller has set its run-sched-var, to any kind.  */
extern void gomp_hier_schedule_changed (void);

/* Turn *KIND and *CHUNK, as upstream reports ICV's run-sched-var, into what
   the user set.  */
extern void gomp_hier_get_schedule (const struct gomp_task_icv *icv,
				    unsigned *kind, int *chunk);

/* Return whether a loop for which GOMP_loop_start got SCHED is ours, and start
   such a loop.  Every thread of the team must ask.  */
extern bool gomp_hier_serves (long sched);
extern bool gomp_hier_loop_start (long start, long end, long incr, long sched,
				  long chunk, long *istart, long *iend,
				  uintptr_t *reductions, void **mem);
extern bool gomp_hier_loop_ull_start (bool up, unsigned long long start,
				      unsigned long long end,
				      unsigned long long incr, long sched,
				      unsigned long long chunk,
				      unsigned long long *istart,
				      unsigned long long *iend,
				      uintptr_t *reductions, void **mem);

/* Return the chunk size of a monotonic runtime loop with these bounds, which runs as dynamic.  */
extern long gomp_hier_runtime_chunk (long start, long end, long incr);
extern unsigned long long gomp_hier_ull_runtime_chunk (bool up,
						       unsigned long long start,
						       unsigned long long end,
						       unsigned long long incr);

/* Store in *FIRST and *LAST which of COUNT iterations, more than zero, the
   caller's group would start on.  */
extern void gomp_hier_default_share (uint64_t count, uint64_t *first,
				     uint64_t *last);

/* Take THR out of the loop that it is in, after which it WAITS at a barrier or not.  */
extern void gomp_hier_leave_loop (struct gomp_thread *thr, bool waits);

/* Have MEMBER, which has just left a barrier, take on the switches that others set
   before it.  */
extern void gomp_hier_read_notices (struct gomp_member *member);

/* Called by the primary thread of TEAM when it is back in the enclosing task,
   and the other threads have finished.  */
extern void gomp_hier_region_end (struct gomp_team *team);

/* Free what TEAM holds for hierarchical loops.  */
extern void gomp_hier_free (struct gomp_team *team);

#endif /* GOMP_HIER_HOOKS_H */
