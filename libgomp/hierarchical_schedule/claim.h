/* Moving work into a thread's range, and from there into its batch.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_CLAIM_H
#define GOMP_HIER_CLAIM_H 1

#include "hierarchical_schedule/hierarchy.h"

#pragma GCC visibility push(hidden)

/* Give the locked range of THREAD what it starts with in CURSOR's loop.  BLOCK is that,
   if a partitioner has had its say.  */
extern void gomp_open_range (const struct gomp_cursor *cursor, unsigned thread,
			     struct gomp_span block);

/* Offer what HOLDER's locked range has, with UNTIL.  */
extern void gomp_publish (struct gomp_cursor *holder, int64_t until);

/* At the time NOW, fill CURSOR's batch from its locked range and unlock that.  Return
   false if it has nothing to run at present; it is then refilling, unless it has gone on
   to a later loop.  UNTIL is for the offer, should the work's cost be unknown.  */
extern bool gomp_claim (struct gomp_cursor *cursor, int64_t now, int64_t until);

/* Open CURSOR's locked range for a loop without a plan, claim all of it, and unlock it.  This
   is the whole of what a brief loop usually does.  */
extern void gomp_claim_block (struct gomp_cursor *cursor);

/* Fill CURSOR's batch with the final chunk, if its range still has that.  */
extern bool gomp_claim_final (struct gomp_cursor *cursor);

/* Fill CURSOR's batch with FINAL, the final chunk, which it has taken from another.  */
extern void gomp_batch_final (struct gomp_cursor *cursor,
			      struct gomp_work final);

#pragma GCC visibility pop

/* Return the segment of PLAN that has POSITION, which is often *HINT, and keep it
   there.  */

static inline const struct gomp_segment *
gomp_locate (const struct gomp_plan *plan, const struct gomp_segment **hint,
	     uint64_t position)
{
  const struct gomp_segment *segment = *hint;
  if (segment && segment->position <= position)
    {
      if (position < segment[1].position)
	return segment;
      if (position == segment[1].position)
	return *hint = segment + 1;
    }
  return *hint = gomp_plan_segment (plan, position);
}

#endif /* GOMP_HIER_CLAIM_H */
