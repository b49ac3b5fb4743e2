/* One thread's way through a hierarchical loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_LOOP_H
#define GOMP_HIER_LOOP_H 1

#include "hierarchical_schedule/hierarchy.h"

/* How a loop is to be cut.  */

struct gomp_hier_request
{
  /* The chunk size, or 0 for a grain that adapts.  */
  uint64_t chunk;
  /* Whether the loop was written as dynamic, which promises that chunks start
     at multiples of the chunk size.  */
  bool dynamic;
};

#pragma GCC visibility push(hidden)

/* Put THR, whose team has other threads, into a loop over SPACE.  */
extern void gomp_hier_begin (struct gomp_thread *thr,
			     const struct gomp_space *space,
			     struct gomp_hier_request request);

/* Return the partitioner for the caller's loop, if it has one, and use it up.  */
extern gomp_partitioner_t gomp_take_partitioner (void);

/* Return the part of SPACE that a thread without a team runs.  */
extern struct gomp_span gomp_hier_span_alone (const struct gomp_space *space);

/* The slow paths of gomp_hier_next, for when CURSOR has reached its stop, and
   for when it met a guard in taking the iterations from FIRST.  */
extern bool gomp_hier_next_at_stop (struct gomp_cursor *cursor,
				    uint64_t *istart, uint64_t *iend,
				    const void *site);
extern bool gomp_hier_next_guarded (struct gomp_cursor *cursor,
				    uint64_t *istart, uint64_t *iend,
				    uint64_t first);

#pragma GCC visibility pop

/* Store the values that bound CURSOR's next piece in *ISTART and *IEND, or
   return false if the thread has finished the loop.  SITE, unless it is null, is the
   program's code that asks.  */

static inline bool
gomp_hier_next (struct gomp_cursor *cursor, gomp_bound_t *istart,
		gomp_bound_t *iend, const void *site)
{
  uint64_t first = gomp_batch_next (&cursor->batch);
  uint64_t left = cursor->stop - first;
  if (gomp_unlikely (left == 0))
    return gomp_hier_next_at_stop (cursor, istart, iend, site);

  uint64_t size = gomp_min (cursor->grain.piece, left);
  if (gomp_unlikely (cursor->taper))
    size = gomp_min (size, left - left / 2);
  if (gomp_unlikely (!gomp_batch_advance (&cursor->batch, first + size)))
    return gomp_hier_next_guarded (cursor, istart, iend, first);

  /* No batch has the final iteration, so both values fit the variable.  */
  uint64_t incr = cursor->space.incr,
	   start = cursor->space.start + first * incr;
  *istart = start;
  *iend = start + size * incr;
  return true;
}

#endif /* GOMP_HIER_LOOP_H */
