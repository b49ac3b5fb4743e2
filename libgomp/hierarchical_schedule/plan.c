/* Reading a learnt division of a loop.  See plan.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "hierarchical_schedule/plan.h"

void
gomp_plan_free (struct gomp_plan *plan)
{
  if (plan == NULL)
    return;
  free (plan->bodies);
  free (plan->segments);
  free (plan->starts);
  free (plan);
}

const struct gomp_segment *
gomp_plan_segment (const struct gomp_plan *plan, uint64_t position)
{
  const struct gomp_segment *segment = plan->segments;
  for (unsigned count = plan->nsegments + 1; count > 1; count -= count / 2)
    if (segment[count / 2].position <= position)
      segment += count / 2;
  return segment;
}

uint64_t
gomp_plan_middle (const struct gomp_plan *plan, struct gomp_span span)
{
  const struct gomp_segment *segment = gomp_plan_segment (plan, span.first);
  const struct gomp_segment *last = gomp_plan_segment (plan, span.last - 1);
  if (segment == last)
    return span.first + gomp_span_size (span) / 2;

  uint64_t half = gomp_segment_before (segment, span.first) / 2
		  + gomp_segment_before (last, span.last) / 2;
  while (segment < last && segment[1].before <= half)
    segment++;
  /* Rounding may put HALF just outside the segment, which may take no time at all.  */
  uint64_t ns = segment[1].before - segment->before;
  uint64_t middle
    = segment->position
      + gomp_scale (segment[1].position - segment->position,
		    gomp_min (half - gomp_min (half, segment->before), ns), ns);
  return gomp_min (gomp_max (middle, span.first + 1), span.last - 1);
}

/* Return the start of a CHUNK of NEW that is as far into it as ITERATION is into OLD.  */

static uint64_t
stretch (uint64_t iteration, struct gomp_span old, struct gomp_span new,
	 uint64_t chunk)
{
  uint64_t offset = gomp_scale (iteration - old.first, gomp_span_size (new),
				gomp_span_size (old));
  return new.first + gomp_round_to_chunks (offset, chunk, gomp_span_size (new));
}

struct gomp_span
gomp_plan_stretch (const struct gomp_plan *plan,
		   const struct gomp_groups *groups, const struct gomp_cut *cut,
		   unsigned thread, struct gomp_span planned)
{
  struct gomp_span old = plan->bodies[thread];
  struct gomp_span new
    = gomp_block_body (cut, gomp_block (groups, cut, thread));
  return (struct gomp_span){ stretch (planned.first, old, new, cut->chunk),
			     stretch (planned.last, old, new, cut->chunk) };
}

/* Return the time of THREAD's part of PLAN, as for gomp_plan_longest.  */

static uint64_t
planned_ns (const struct gomp_plan *plan, const struct gomp_groups *groups,
	    const struct gomp_profile *profile, unsigned thread)
{
  const struct gomp_segment *segment = &plan->segments[plan->starts[thread]];
  uint64_t last = gomp_plan_positions (plan, thread).last, ns = 0;
  while (segment->position < last)
    {
      const struct gomp_segment *end = gomp_segment_run_end (segment, last);
      struct gomp_span positions = { segment->position, end->position };
      ns += gomp_profile_ns (
	profile,
	gomp_plan_iterations (plan, groups, &profile->cut, segment, positions));
      segment = end;
    }
  return ns;
}

uint64_t
gomp_plan_longest (const struct gomp_plan *plan,
		   const struct gomp_groups *groups,
		   const struct gomp_profile *profile)
{
  uint64_t longest = 0;
  for (unsigned thread = 0; thread < groups->nthreads; thread++)
    {
      uint64_t ns = plan ? planned_ns (plan, groups, profile, thread)
			 : gomp_profile_ns (profile, profile->bodies[thread]);
      longest = gomp_max (longest, ns + gomp_profile_fixed (profile, thread));
    }
  return longest;
}
