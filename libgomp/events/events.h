/* The events that any layer may report.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each thread says when it begins and ends an activity, and these nest.  Every
   call here is made only if gomp_observing says so.  On the hottest paths even
   that test would show, so they report from slow paths that they have anyway.

   A library built with -DGOMP_UNOBSERVED makes none of these calls.  "make
   bench" measures the cost of the tests against one.  */

#ifndef GOMP_EVENTS_EVENTS_H
#define GOMP_EVENTS_EVENTS_H 1

#include "support/machine.h"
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

/* The clause of a loop that a variable could make hierarchical.  */

enum gomp_loop_clause
{
  GOMP_CLAUSE_OTHER,
  GOMP_CLAUSE_DYNAMIC,
  GOMP_CLAUSE_RUNTIME
};

/* Whoever listens has a function for each event.  */

struct gomp_listener
{
  /* The program, at the return address CALLER, asks for a region that runs FN.  */
  void (*request) (void (*fn) (void *), const void *caller);

  /* The caller is now a thread of a region that runs FN.  The primary thread says
   so before it starts the others.  */
  void (*region) (void (*fn) (void *));

  /* The caller begins the loop that asked for work at the return address CALLER.
   The loop of a combined construct needs no such call.  */
  void (*loop) (const void *caller);

  /* The loop is hierarchical.  If SPACE is not null it has those iterations, and
   reports its own chunks.  */
  void (*hierarchical) (const struct gomp_space *space);

  /* The caller is to run SPAN of such a loop, which is AT_HOME or not.  */
  void (*chunk) (struct gomp_span span, bool at_home);

  /* It got only as far as LAST.  */
  void (*chunk_cut) (uint64_t last);

  /* It has nothing to run, until its next chunk or the loop's end.  */
  void (*no_chunk) (void);

  /* It has taken SPAN, which began in the group of thread OWNER.  */
  void (*loop_steal) (unsigned owner, struct gomp_span span);

  /* The caller is about to ask its work share for a chunk of a loop with CLAUSE.  */
  void (*chunk_request) (enum gomp_loop_clause clause);

  /* The caller has asked its work share for a chunk, of a loop over long if
   IS_SIGNED.  If it got ONE, ISTART and IEND point to the bounds.  Return ONE. */
  bool (*shared_chunk) (bool one, const void *istart, const void *iend,
			bool is_signed);

  /* The caller begins a task that runs FN, which is null if it only moves a device's data.  */
  void (*task) (const void *fn);

  /* The caller has taken COUNT tasks that run FN from thread VICTIM.  */
  void (*task_steal) (unsigned victim, const void *fn, unsigned count);

  /* The caller is about to arrive at its team's barrier.  */
  void (*barrier) (void);

  /* The caller begins to wait for REASON.  */
  void (*wait) (enum gomp_wait_reason reason);

  /* The caller ends its innermost ACTIVITY.  */
  void (*end) (enum gomp_activity activity);

  /* The caller leaves its stack.  End the tasks and waits that it is in, or ALL its
   activities, and return what take_up needs to go on with them.  */
  void *(*set_aside) (bool all);
  void (*take_up) (void *activities);

  /* The team is gone for which the listener kept SHARED.  */
  void (*team_freed) (struct gomp_observed_team *shared);
};

#pragma GCC visibility push(hidden)

/* Set as the library loads, and on a line that nothing writes later.  */

extern struct gomp_event_switches
{
  bool any GOMP_OWN_LINE;
  /* Tasks and barriers must leave their fast paths: to be watched, or to be cancelled.  */
  bool slow_tasks;
  /* A tool or the sanitizer may be listening, and either that or ANY.  */
  bool tools, watched;
  /* There was sign of an OMPT tool as the library loaded.  */
  bool may_have_tool;
  /* The program has ThreadSanitizer, and we are to tell it what is ordered.  */
  bool sanitized, annotates;
} gomp_events;

/* This is null unless gomp_observing says otherwise.  */
extern const struct gomp_listener *gomp_listener;

#pragma GCC visibility pop

#ifdef GOMP_UNOBSERVED
#define GOMP_HAS_HOOKS 0
#else
#define GOMP_HAS_HOOKS 1
#endif

static inline bool
gomp_observing (void)
{
  return GOMP_HAS_HOOKS && gomp_unlikely (gomp_events.any);
}

/* Bracket a wait for REASON.  */

static inline void
gomp_wait_begins (enum gomp_wait_reason reason)
{
  if (gomp_observing ())
    gomp_listener->wait (reason);
}

static inline void
gomp_activity_ends (enum gomp_activity activity)
{
  if (gomp_observing ())
    gomp_listener->end (activity);
}

#endif /* GOMP_EVENTS_EVENTS_H */
