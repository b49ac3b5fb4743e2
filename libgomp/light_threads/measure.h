/* How much of a thread's data a cache still holds.  These functions are pure.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_LIGHT_THREADS_MEASURE_H
#define GOMP_LIGHT_THREADS_MEASURE_H 1

#include <stdint.h>

/* What is known of a thread on its last CPU.  */

struct gomp_warmth
{
  /* The CPU's count of misses when the thread last stopped.  */
  uint64_t seen;
  /* Its own misses: in its last run, and in all.  */
  uint64_t last, sum;
  /* The lines that it had in the cache then.  */
  double footprint;
};

#pragma GCC visibility push(hidden)

/* These take a cache of LINES, in which each miss replaces a line at random.  Return what
   becomes of FOOTPRINT after MISSES of the thread's own, or of others.  */
extern double gomp_footprint_grown (double lines, double footprint,
				    double misses);
extern double gomp_footprint_left (double lines, double footprint,
				   double misses);

/* Return the misses that get FOOTPRINT back, after MISSES of others.  */
extern double gomp_reload_misses (double lines, double footprint,
				  double misses);

/* Return WARMTH after a run in which its CPU's count went from BEFORE to AFTER.  */
extern struct gomp_warmth gomp_warmth_after (double lines,
					     struct gomp_warmth warmth,
					     uint64_t before, uint64_t after);

/* Return the rank by MEASURE of a thread with WARMTH, which last ran at the TICK of its
   CPU.  The highest is best.  That of reload changes with time, so this is vtime's.  */
extern uint64_t gomp_affinity_rank (int measure,
				    const struct gomp_warmth *warmth,
				    uint64_t tick);

/* Return the nanoseconds that a thread loses by moving over the NUMA DISTANCE, which is
   zero within a cache.  Its runs take about STINT_NS, and it has FOOTPRINT, or zero if
   that is not known.  */
extern uint64_t gomp_moving_cost (unsigned distance, uint64_t stint_ns,
				  double footprint);

#pragma GCC visibility pop

#endif /* GOMP_LIGHT_THREADS_MEASURE_H */
