/* What the library tells GOMP_STATS and GOMP_TRACE.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each thread says when it begins and ends an activity, and these nest.  Every
   call here is made only if gomp_observing says so.  On the hottest paths even
   that test would show, so they report from slow paths that they have anyway.

   A library built with -DGOMP_UNOBSERVED makes none of these calls.  "make
   bench" measures the cost of the tests against one.  */

#ifndef GOMP_OBSERVE_OBSERVE_H
#define GOMP_OBSERVE_OBSERVE_H 1

#include "support/space.h"

struct gomp_observed_team;

/* In the order in which they nest directly.  */

enum gomp_activity
{
  GOMP_REGION,
  GOMP_LOOP,
  GOMP_TASK,
  GOMP_WAIT
};

enum gomp_wait_reason
{
  GOMP_WAIT_BARRIER,
  GOMP_WAIT_LOCK,
  GOMP_WAIT_TASKS,
  GOMP_WAIT_ORDERED,
  /* In a hierarchical loop, for something to steal.  */
  GOMP_WAIT_WORK
};

#pragma GCC visibility push(hidden)

/* Set as the library loads, and on a line that nothing writes later.  */

extern struct gomp_observe_switches
{
  bool any GOMP_OWN_LINE;
  /* Tasks must leave their fast paths: to be observed, or to be cancelled.  */
  bool slow_tasks;
  bool stats, trace;
} gomp_observe;

/* Read our variables, after OMP_CANCELLATION, and print them for
   OMP_DISPLAY_ENV.  */
extern void gomp_observe_read_environment (void);
extern void gomp_observe_display_environment (void);

/* Free SHARED, which may be null, as its team is gone.  */
extern void gomp_observe_free (struct gomp_observed_team *shared);

#define GOMP_REPORT __attribute__ ((cold))

/* The program, at the return address CALLER, asks for a region that runs FN.  */
extern void gomp_observe_request (void (*fn) (void *),
				  const void *caller) GOMP_REPORT;

/* The caller is now a thread of a region that runs FN.  The primary thread says
   so before it starts the others.  */
extern void gomp_observe_region (void (*fn) (void *)) GOMP_REPORT;

/* The caller begins the loop that asked for work at the return address CALLER.
   The loop of a combined construct needs no such call.  */
extern void gomp_observe_loop (const void *caller) GOMP_REPORT;

/* The loop is hierarchical.  If SPACE is not null it has those iterations, and
   reports its own chunks.  */
extern void
gomp_observe_hierarchical (const struct gomp_space *space) GOMP_REPORT;

/* The caller is to run SPAN of such a loop, which is AT_HOME or not.  */
extern void gomp_observe_chunk (struct gomp_span span,
				bool at_home) GOMP_REPORT;

/* It got only as far as LAST.  */
extern void gomp_observe_chunk_cut (uint64_t last) GOMP_REPORT;

/* It has nothing to run, until its next chunk or the loop's end.  */
extern void gomp_observe_no_chunk (void) GOMP_REPORT;

/* It has taken SPAN, which began in the group of thread OWNER.  */
extern void gomp_observe_loop_steal (unsigned owner,
				     struct gomp_span span) GOMP_REPORT;

/* The caller has asked its work share for a chunk, of a loop over long if
   IS_SIGNED.  If it got ONE, ISTART and IEND point to the bounds.  Return ONE. */
extern bool gomp_observe_shared_chunk (bool one, const void *istart,
				       const void *iend,
				       bool is_signed) GOMP_REPORT;

/* The caller begins a task that runs FN, which is null if it only moves a device's data.  */
extern void gomp_observe_task (const void *fn) GOMP_REPORT;

/* The caller has taken COUNT tasks that run FN from thread VICTIM.  */
extern void gomp_observe_task_steal (unsigned victim, const void *fn,
				     unsigned count) GOMP_REPORT;

/* The caller begins to wait for REASON.  */
extern void gomp_observe_wait (enum gomp_wait_reason reason) GOMP_REPORT;

/* The caller ends its innermost ACTIVITY.  */
extern void gomp_observe_end (enum gomp_activity activity) GOMP_REPORT;

#pragma GCC visibility pop

static inline bool
gomp_observing (void)
{
#ifdef GOMP_UNOBSERVED
  return false;
#else
  return gomp_unlikely (gomp_observe.any);
#endif
}

/* Bracket a wait for REASON.  */

static inline void
gomp_wait_begins (enum gomp_wait_reason reason)
{
  if (gomp_observing ())
    gomp_observe_wait (reason);
}

static inline void
gomp_activity_ends (enum gomp_activity activity)
{
  if (gomp_observing ())
    gomp_observe_end (activity);
}

#endif /* GOMP_OBSERVE_OBSERVE_H */
