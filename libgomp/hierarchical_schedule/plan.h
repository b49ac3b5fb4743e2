/* A learnt division of a loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A plan lists a loop's iterations in a new order, in segments, and gives each thread a
   run of positions in that list.  Threads claim and steal positions just as they
   otherwise do iterations.

   A plan also serves a loop of another length.  Each block is then stretched on its own,
   so that an iteration's owner stays exact.  As stretching keeps order and takes ends to
   ends, every iteration still has one position.  */

#ifndef GOMP_HIER_PLAN_H
#define GOMP_HIER_PLAN_H 1

#include "hierarchical_schedule/cost.h"
#include "hierarchical_schedule/profile.h"
#include "hierarchical_schedule/tree.h"

struct gomp_segment
{
  /* Its first position, and the iteration that stands there.  */
  uint64_t position, first;
  /* The time of all earlier positions, and of each of its own.  */
  uint64_t before;
  gomp_cost_t cost;
  /* The thread whose block it is in.  */
  unsigned thread;
};

struct gomp_plan
{
  /* The loop for which it was made, and the bodies of its blocks.  */
  struct gomp_cut cut;
  struct gomp_span *bodies;
  /* Whether each of those has an iteration, and so can be stretched.  */
  bool stretches;
  /* One more segment marks the end.  */
  struct gomp_segment *segments;
  unsigned nsegments;
  /* Each thread's first segment, and then NSEGMENTS.  */
  unsigned *starts;
};

#pragma GCC visibility push(hidden)

/* Return a plan that balances PROFILE.  It moves as little as it can, and that to the
   threads that are nearest in TREE.  */
extern struct gomp_plan *gomp_plan_make (const struct gomp_profile *profile,
					 const struct gomp_tree *tree);

/* Free PLAN, which may be null.  */
extern void gomp_plan_free (struct gomp_plan *plan);

/* Return the segment of PLAN that has POSITION, or the end.  */
extern const struct gomp_segment *
gomp_plan_segment (const struct gomp_plan *plan, uint64_t position);

/* Return the position by which half the planned time of SPAN in PLAN is over.  It is
   inside SPAN, unless that has just one position.  */
extern uint64_t gomp_plan_middle (const struct gomp_plan *plan,
				  struct gomp_span span);

/* The slow path of gomp_plan_iterations.  */
extern struct gomp_span gomp_plan_stretch (const struct gomp_plan *plan,
					   const struct gomp_groups *groups,
					   const struct gomp_cut *cut,
					   unsigned thread,
					   struct gomp_span planned);

/* Return the longest time that a thread of GROUPS would work in the run of PROFILE
   under PLAN, or without one if that is null.  */
extern uint64_t gomp_plan_longest (const struct gomp_plan *plan,
				   const struct gomp_groups *groups,
				   const struct gomp_profile *profile);

#pragma GCC visibility pop

/* Return whether PLAN can serve a loop with CUT.  */

static inline bool
gomp_plan_fits (const struct gomp_plan *plan, const struct gomp_cut *cut)
{
  return plan->stretches || gomp_cut_equal (&plan->cut, cut);
}

/* Return the positions with which THREAD starts under PLAN.  */

static inline struct gomp_span
gomp_plan_positions (const struct gomp_plan *plan, unsigned thread)
{
  return (
    struct gomp_span){ plan->segments[plan->starts[thread]].position,
		       plan->segments[plan->starts[thread + 1]].position };
}

/* Return the iterations, perhaps none, at POSITIONS of PLAN in a loop of GROUPS with
   CUT.  They begin in SEGMENT, and follow on within its block.  */

static inline struct gomp_span
gomp_plan_iterations (const struct gomp_plan *plan,
		      const struct gomp_groups *groups,
		      const struct gomp_cut *cut,
		      const struct gomp_segment *segment,
		      struct gomp_span positions)
{
  uint64_t shift = segment->first - segment->position;
  struct gomp_span span = { positions.first + shift, positions.last + shift };
  if (cut->chunk == 1 && gomp_cut_equal (&plan->cut, cut))
    return span;
  return gomp_plan_stretch (plan, groups, cut, segment->thread, span);
}

/* Return the segment after the last one that follows on from SEGMENT within its block,
   looking no further than the position LIMIT.  */

static inline const struct gomp_segment *
gomp_segment_run_end (const struct gomp_segment *segment, uint64_t limit)
{
  const struct gomp_segment *end = segment + 1;
  while (end->position < limit && end->thread == segment->thread
	 && end->first - end->position == segment->first - segment->position)
    end++;
  return end;
}

/* Return the planned time of the positions before POSITION, which is in SEGMENT.  */

static inline uint64_t
gomp_segment_before (const struct gomp_segment *segment, uint64_t position)
{
  return segment->before
	 + gomp_cost_ns (segment->cost, position - segment->position);
}

#endif /* GOMP_HIER_PLAN_H */
