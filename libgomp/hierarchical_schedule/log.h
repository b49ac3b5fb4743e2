/* Where one thread's time went in its last run of a loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_LOG_H
#define GOMP_HIER_LOG_H 1

#include "hierarchical_schedule/block.h"
#include "team/turn.h"

enum
{
  /* Enough for a dozen steals, each with a change of cost in it.  */
  GOMP_LOG_ENTRIES = 32
};

/* Iterations that are taken to cost the same, and their time together.  */

struct gomp_timing
{
  struct gomp_span span;
  uint64_t ns;
};

struct gomp_log
{
  /* The run, and how its loop was known and cut.  */
  struct gomp_turn turn;
  uint64_t key;
  struct gomp_cut cut;

  /* Entries are joined while that misplaces at most TOLERANCE nanoseconds.  ERROR is
     what the last one has misplaced so far.  */
  uint64_t tolerance;
  int64_t error;
  unsigned length;
  struct gomp_timing entries[GOMP_LOG_ENTRIES];
};

#pragma GCC visibility push(hidden)

/* Empty LOG for a run that should take about USUAL_NS.  */
extern void gomp_log_begin (struct gomp_log *log, uint64_t usual_ns);

/* Add TIMING to LOG.  */
extern void gomp_log_add (struct gomp_log *log, struct gomp_timing timing);

#pragma GCC visibility pop

#endif /* GOMP_HIER_LOG_H */
