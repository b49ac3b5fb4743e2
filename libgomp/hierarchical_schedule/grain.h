/* How much a thread takes at a time.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_GRAIN_H
#define GOMP_HIER_GRAIN_H 1

#include "hierarchical_schedule/history.h"
#include <stdbool.h>
#include <stdint.h>

struct gomp_grain
{
  /* Fixed for the loop: the user's chunk size or 1, the largest piece, and how
     long a batch should take, which the loop's history may lengthen once.  */
  uint64_t chunk, piece_limit;
  unsigned batch_ns;
  bool adaptive;

  /* The iterations in one call's piece, and those to run before measuring
     again.  Both are multiples of CHUNK.  */
  uint64_t piece, stretch;
  /* Nanoseconds for an iteration, as last measured.  */
  float cost;

  /* The loop's history, or NULL until its site is known, and what this run will add to it.  */
  struct gomp_history *history;
  struct gomp_experience run;
};

#pragma GCC visibility push(hidden)

/* Set GRAIN up for a thread whose part of the loop is about SHARE iterations,
   in a group of MEMBERS.  CHUNK is the user's chunk size, or 0.  */
extern void gomp_grain_init (struct gomp_grain *grain, uint64_t chunk,
			     uint64_t share, unsigned members);

/* Let GRAIN grow as far as its loop's HISTORY shows to be safe.  */
extern void gomp_grain_recall (struct gomp_grain *grain,
			       struct gomp_history *history);

/* Make GRAIN start small again, for iterations of unknown cost.  */
extern void gomp_grain_restart (struct gomp_grain *grain);

/* Adapt GRAIN to the news that ITERATIONS took NS nanoseconds.  */
extern void gomp_grain_measure (struct gomp_grain *grain, uint64_t iterations,
				int64_t ns);

/* Return how many of a range's LEFT iterations to claim as a batch, for one of
   the MEMBERS who share it.  The range begins OFFSET into its share.  */
extern uint64_t gomp_grain_batch (const struct gomp_grain *grain,
				  uint64_t offset, uint64_t left,
				  unsigned members);

#pragma GCC visibility pop

#endif /* GOMP_HIER_GRAIN_H */
