/* What upstream's files know of the hierarchical schedule.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* libgomp.h includes this before it defines its own structures.  */

#ifndef GOMP_HIER_HOOKS_H
#define GOMP_HIER_HOOKS_H 1

#include "team/loop_state.h"

struct gomp_member;
struct gomp_task_icv;
struct gomp_team;
struct gomp_thread;

/* The schedule's number in omp_sched_t and for GOMP_loop_start.  */
#define GFS_HIERARCHICAL 5

/* Read our environment variables.  Return whether OMP_SCHEDULE is dealt with,
   as it is when it names our schedule.  */
extern bool gomp_hier_read_environment (void);

/* Return whether upstream is to leave ENTRY, a string of the environment that sets a
   schedule, to that function.  */
extern bool gomp_hier_takes_schedule (const char *entry);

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
