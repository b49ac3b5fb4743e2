/* How many iterations to claim, and how many to hand out at once.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_GRAIN_H
#define GOMP_HIER_GRAIN_H 1

#include "hierarchical_schedule/history.h"

/* A test of whether the program's code spends much on each piece, whatever its size.  */

struct gomp_probe
{
  unsigned attempts, step;
  unsigned last_ns, least_ns;
};

struct gomp_grain
{
  /* The iterations in each piece of the present batch.  */
  uint64_t piece;
  /* The cost of the next iterations or zero, and for how many that can be believed.  */
  gomp_cost_t cost;
  uint64_t believed;
  /* Sums over the last few batches, for a cost that one heavy iteration does not sway.  */
  uint64_t recent_ns, recent_iterations;
  gomp_cost_t steady_cost;

  /* Fixed for the loop: the user's chunk size or zero, a thread's iterations, and the
     time that it usually works.  */
  uint64_t chunk, share, usual_ns;
  /* What an iteration cost this thread in the last run, or zero.  */
  gomp_cost_t mean_cost;
  bool calm;
  /* The loop is so short that each claim, and the end of the search, shows in its time.  */
  bool hurried;
  /* The compiler has found no loop or call in the body.  */
  bool plain;
  /* The batches are to show where the time goes.  */
  bool fine;

  unsigned overhead_ns;
  struct gomp_probe probe;
};

#pragma GCC visibility push(hidden)

/* Let GRAIN test its loop for a cost of each piece.  */
extern void gomp_grain_probe (struct gomp_grain *grain);

/* Tell GRAIN that the next iterations had COST in an earlier run.  */
extern void gomp_grain_expect (struct gomp_grain *grain, gomp_cost_t cost);

/* Adapt GRAIN to the news that ITERATIONS took NS nanoseconds.  Return by how much that
   is more than it expected.  */
extern uint64_t gomp_grain_measure (struct gomp_grain *grain,
				    uint64_t iterations, uint64_t ns);

/* Return how many of the LEFT iterations from FIRST on to claim as a batch, and choose
   GRAIN's piece for them.  */
extern uint64_t gomp_grain_batch (struct gomp_grain *grain, uint64_t first,
				  uint64_t left);

#pragma GCC visibility pop

/* Return the time that GRAIN expects of the next COUNT iterations.  Where heavy ones are rare,
   the last few batches seldom have their share.  */

static inline uint64_t
gomp_grain_estimate (const struct gomp_grain *grain, uint64_t count)
{
  gomp_cost_t cost = grain->cost / 2 + grain->steady_cost / 2;
  if (!grain->calm && cost < grain->mean_cost)
    cost += gomp_min (grain->mean_cost - cost, cost);
  return gomp_cost_ns (cost, count);
}

/* Make GRAIN start small again, for iterations of unknown cost.  */

static inline void
gomp_grain_restart (struct gomp_grain *grain)
{
  grain->cost = grain->steady_cost = 0;
  grain->recent_ns = grain->recent_iterations = 0;
}

#endif /* GOMP_HIER_GRAIN_H */
