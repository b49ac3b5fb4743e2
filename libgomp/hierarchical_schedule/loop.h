/* Handing out the pieces of a hierarchical loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_LOOP_H
#define GOMP_HIER_LOOP_H 1

#include "hierarchical_schedule/hierarchy.h"

/* The flags in a site, as gcc/omp-hierarchical-expand.h makes it.  */

enum
{
  GOMP_SITE_FREE_END = 1,
  GOMP_SITE_PLAIN = 2,
  GOMP_SITE_FLAG_BITS = 8
};

/* What an entry point knows of a loop.  */

struct gomp_hier_request
{
  /* The chunk size, or 0 for a grain that adapts.  */
  uint64_t chunk;
  /* A name that is the same in all threads, with flags, or 0.  */
  uint64_t site;
  /* Whether the loop was written as dynamic, which promises that chunks start
     at multiples of the chunk size, and that none waits for a late thread.  */
  bool dynamic;
  /* Whether stock libgomp would take the bounds from the first thread to come.  */
  bool first_decides;
  /* Whether the site comes from our compiler.  */
  bool own_compiler;
};

#pragma GCC visibility push(hidden)

/* Put THR, whose team has other threads, into a loop over SPACE.  */
extern void gomp_hier_begin (struct gomp_thread *thr,
			     const struct gomp_space *space,
			     const struct gomp_hier_request *request);

/* Return the part of SPACE that a thread without a team runs.  */
extern struct gomp_span gomp_hier_span_alone (const struct gomp_space *space);

/* The slow paths of gomp_hier_next, for when CURSOR has reached its stop, and
   for when it met a guard in taking the iterations from FIRST.  */
extern bool gomp_hier_next_at_stop (struct gomp_cursor *cursor,
				    gomp_bound_t *istart, gomp_bound_t *iend);
extern bool gomp_hier_next_guarded (struct gomp_cursor *cursor,
				    gomp_bound_t *istart, gomp_bound_t *iend,
				    uint64_t first);

#pragma GCC visibility pop

/* Store the values that bound the iterations from FIRST up to LAST of CURSOR's loop in
   *ISTART and *IEND, and return true.  */

static inline bool
gomp_hier_hand_out (const struct gomp_cursor *cursor, uint64_t first,
		    uint64_t last, gomp_bound_t *istart, gomp_bound_t *iend)
{
  const struct gomp_space *space = &cursor->terms.space;
  uint64_t start = space->start + first * space->incr;
  *iend = gomp_space_value (space, last);
  *istart = start;
  return true;
}

/* Store the values that bound CURSOR's next piece in *ISTART and *IEND, or
   return false if the thread has finished the loop.  */

static inline bool
gomp_hier_next (struct gomp_cursor *cursor, gomp_bound_t *istart,
		gomp_bound_t *iend)
{
  uint64_t first = gomp_batch_next (&cursor->batch);
  uint64_t left = cursor->stop - first;
  if (gomp_unlikely (left == 0))
    return gomp_hier_next_at_stop (cursor, istart, iend);

  uint64_t last = first + gomp_min (cursor->grain.piece, left);
  if (gomp_unlikely (!gomp_batch_advance (&cursor->batch, last)))
    return gomp_hier_next_guarded (cursor, istart, iend, first);
  return gomp_hier_hand_out (cursor, first, last, istart, iend);
}

#endif /* GOMP_HIER_LOOP_H */
