/* Telling the program and the observer where work has gone.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/report.h"

/* Tell that SPAN, from the share of OWNER, has come to CURSOR's group.  */

static void
announce_span (const struct gomp_cursor *cursor, unsigned owner,
	       struct gomp_span span)
{
  const struct gomp_space *space = &cursor->terms.space;
  if (gomp_observing ())
    gomp_listener->loop_steal (cursor->hierarchy->groups.masters[owner], span);
  if (cursor->on_steal && owner != cursor->group)
    cursor->on_steal ((int) owner, (long) gomp_space_value (space, span.first),
		      (long) gomp_space_value (space, span.last));
}

void
gomp_announce (const struct gomp_cursor *cursor, struct gomp_work work,
	       bool as_planned)
{
  if (!work.planned)
    {
      announce_span (cursor, work.owner, work.span);
      return;
    }

  const struct gomp_groups *groups = &cursor->hierarchy->groups;
  const struct gomp_plan *plan = cursor->terms.plan;
  const struct gomp_segment *segment
    = gomp_plan_segment (plan, work.span.first);
  while (work.span.first < work.span.last)
    {
      const struct gomp_segment *end
	= gomp_segment_run_end (segment, work.span.last);
      struct gomp_span positions
	= { work.span.first, gomp_min (end->position, work.span.last) };
      struct gomp_span span
	= gomp_plan_iterations (plan, groups, &cursor->cut, segment, positions);
      unsigned owner = groups->of_thread[segment->thread];
      if (span.first < span.last && !(as_planned && owner == cursor->group))
	announce_span (cursor, owner, span);
      work.span.first = positions.last;
      segment = end;
    }
}

void
gomp_hier_default_share (uint64_t count, uint64_t *first, uint64_t *last)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_span span = { 0, count };
  if (!gomp_thread_alone (thr))
    {
      const struct gomp_cursor *cursor = gomp_cursor_of (thr);
      span = gomp_share (&cursor->hierarchy->groups,
			 &(struct gomp_cut){ count, 1, false }, cursor->group);
    }
  *first = span.first;
  *last = span.last;
}
