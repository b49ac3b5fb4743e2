/* What the threads of an observed team share.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Imbalance needs the longest time that any thread had in each call.  No thread
   waits to learn it.  Each raises a shared maximum to its own time, and counts
   by how much: those amounts add up to the maximum.  */

#ifndef GOMP_OBSERVE_SHARED_H
#define GOMP_OBSERVE_SHARED_H 1

#include "support/machine.h"

/* A time, and a tag that tells which call it is of.  */
typedef uint64_t gomp_maximum_t;

enum
{
  /* A thread that is further behind than this many nowait loops counts its whole
     time, and so overstates theirs.  */
  GOMP_LOOPS_IN_FLIGHT = 256
};

/* How long a thread worked in a phase, waited for locks, and was kept from running.  See phase.c.  */

struct gomp_phase_post
{
  uint64_t worked, locked, delay;
};

struct gomp_observed_seat
{
  /* The node on which the thread last entered a region.  */
  int node;
  struct gomp_phase_post posts[2];
};

struct gomp_observed_team
{
  /* Written by the primary thread before it starts the others.  */
  unsigned serial;
  const void *address, *caller;

  gomp_maximum_t region_busy GOMP_OWN_LINE, region_cost;
  struct gomp_loop_maxima
  {
    gomp_maximum_t time, busy;
  } loops[GOMP_LOOPS_IN_FLIGHT];

  struct gomp_observed_seat seats[] GOMP_OWN_LINE;
};

/* Raise *MAXIMUM for the call with TAG to NS, and return by how much.  It orders
   nothing else.  */

static inline uint64_t
gomp_raise_maximum (gomp_maximum_t *maximum, unsigned tag, uint64_t ns)
{
  /* That leaves the time 52 days.  */
  const unsigned tag_bits = 12, mask = (1U << tag_bits) - 1;
  gomp_maximum_t seen = __atomic_load_n (maximum, __ATOMIC_RELAXED);
  for (;;)
    {
      bool same_call = (seen & mask) == (tag & mask);
      uint64_t before = same_call ? seen >> tag_bits : 0;
      if (same_call && before >= ns)
	return 0;
      if (__atomic_compare_exchange_n (maximum, &seen,
				       ns << tag_bits | (tag & mask), true,
				       __ATOMIC_RELAXED, __ATOMIC_RELAXED))
	return ns - before;
    }
}

#endif /* GOMP_OBSERVE_SHARED_H */
