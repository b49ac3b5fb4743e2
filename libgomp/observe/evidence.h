/* What advice is drawn from, beyond the figures of the tables.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_EVIDENCE_H
#define GOMP_OBSERVE_EVIDENCE_H 1

#include "events/events.h"

/* What observing adds to the program's time, in nanoseconds.  */

struct gomp_costs
{
  /* For one reading of the clock, a task, any other activity, and a chunk of a work share.  */
  uint64_t clock, task, activity, chunk;
};

/* What the phases of a region come to, in nanoseconds.  A phase lasts from one barrier to
   the next.  */

struct gomp_phase_figures
{
  /* What they lose: to uneven shares of a loop that the compiler may have scheduled; to one
     thread's working alone; and to locks.  */
  uint64_t uneven, alone, locked;
  /* What they would take with a thread for each CPU.  */
  uint64_t uncrowded;
  /* The work of all threads.  */
  uint64_t work;
  /* How long the slowest was kept from running: in phases that had a CPU for each thread,
     and in those that had loops.  */
  uint64_t delay, loop_delay;
};

/* Each thread has its own part of a row's evidence.  Times are in nanoseconds.  */

struct gomp_evidence
{
  /* By how much observing has lengthened the run.  A region counts all that is within it. */
  uint64_t cost;

  /* For a region.  */
  struct gomp_phase_figures phases;
  /* Summed over its threads: their waits for each reason, and the time of their tasks.  */
  uint64_t waits[GOMP_WAIT_WORK + 1], in_tasks;
  /* The time outside any region that came just before its calls.  */
  uint64_t gap;
  /* How many of its teams can run at once, as it is nested; the most for any call.  */
  unsigned teams;
  /* Whether it was ever in another region, and whether it ever had a team within it.  */
  bool is_inner, has_inner;

  /* For a loop: the chunks that it asked its work share for, how many of those requests
     were timed, and what they took.  */
  uint64_t requests, samples, sampled;
  enum gomp_loop_clause clause;

  /* For tasks: how many activities began directly within them.  */
  uint64_t within;
};

#endif /* GOMP_OBSERVE_EVIDENCE_H */
