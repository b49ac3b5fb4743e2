/* Estimating what a change to the program would save.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* These functions are pure.  Times are nanoseconds of the run as it would have been had
   nothing observed it.  */

#ifndef GOMP_OBSERVE_ESTIMATE_H
#define GOMP_OBSERVE_ESTIMATE_H 1

#include "observe/tally.h"

enum gomp_phase_kind
{
  /* The library saw no construct in it.  */
  GOMP_PHASE_PLAIN,
  /* It had single or sections.  */
  GOMP_PHASE_WITH_BLOCKS,
  /* It had loops that the library schedules, which have rows of their own.  */
  GOMP_PHASE_WITH_LOOPS
};

/* How a team of THREADS on CPUS worked between two barriers, without waits and tasks.  */

struct gomp_phase
{
  enum gomp_phase_kind kind;
  unsigned threads, cpus;
  uint64_t all_work, most_work;
  /* The longest that any thread worked and waited for locks.  */
  uint64_t most_with_locks;
  /* How long the kernel kept the CPU from the thread that worked most.  */
  uint64_t delay;
  /* All the work again, less the delay of each thread.  */
  uint64_t all_running;
};

/* Why time is lost.  Each cause has one remedy.  */

enum gomp_cause
{
  GOMP_UNEVEN_REGION,
  GOMP_UNEVEN_LOOP,
  GOMP_RUNTIME_LOOP,
  GOMP_DYNAMIC_CHUNKS,
  GOMP_CROWDED,
  GOMP_CROWDED_BY_NESTING,
  GOMP_CONTENDED_LOCK,
  GOMP_SMALL_TASKS,
  GOMP_ONE_WORKS,
  GOMP_TEAM_OF_ONE,
  GOMP_OUTSIDE,
  GOMP_CAUSES
};

/* What holds for the whole run.  */

struct gomp_setting
{
  unsigned cpus;
  /* The most threads that the program would use, if there were CPUs for them.  */
  unsigned threads;
  struct gomp_costs costs;
};

#pragma GCC visibility push(hidden)

/* Return how many of CPUS each of TEAMS can count on.  */
extern unsigned gomp_cpus_for_team (unsigned cpus, unsigned teams);

/* Add to SUM what PHASE lost.  */
extern void gomp_judge_phase (const struct gomp_phase *phase,
			      struct gomp_phase_figures *sum);

/* Return what the remedy for CAUSE would save at ROW in SETTING.  REGION is the row of the
   region that a loop or a task ran in, or NULL.  */
extern uint64_t gomp_estimate (enum gomp_cause cause,
			       const struct gomp_row *row,
			       const struct gomp_row *region,
			       const struct gomp_setting *setting);

/* Likewise for sharing out the work of TIME that passed outside any region.  */
extern uint64_t gomp_estimate_outside (uint64_t time,
				       const struct gomp_setting *setting);

/* Return how much of the cost of observing ROW did not lengthen the run, as its threads
   would have spent that time in a queue for chunks.  */
extern uint64_t gomp_hidden_cost (const struct gomp_row *row,
				  const struct gomp_setting *setting);

/* Return how long the average task of ROW would take.  */
extern uint64_t gomp_task_length (const struct gomp_row *row,
				  const struct gomp_setting *setting);

#pragma GCC visibility pop

/* Return A less B, or zero.  */

static inline uint64_t
gomp_less (uint64_t a, uint64_t b)
{
  return a > b ? a - b : 0;
}

#endif /* GOMP_OBSERVE_ESTIMATE_H */
