/* What hierarchical loops tell GOMP_STATS and GOMP_TRACE.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/report.h"
#include "hierarchical_schedule/steal.h"

bool
gomp_find_work_observed (struct gomp_cursor *cursor, struct gomp_span *final)
{
  const struct gomp_batch *batch = &cursor->batch;
  gomp_observe_chunk_cut (gomp_batch_next (batch));
  bool found = gomp_find_work (cursor, final);

  /* A rescuer may have taken all of the new batch already.  */
  struct gomp_span span = { gomp_batch_next (batch), gomp_batch_end (batch) };
  if (found || cursor->took_final)
    gomp_observe_chunk (found ? span : *final, batch->owner == cursor->group);
  return found;
}

void
gomp_hier_default_share (uint64_t count, uint64_t *first, uint64_t *last)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_span span = { 0, count };
  if (!gomp_thread_alone (thr))
    {
      const struct gomp_cursor *cursor = gomp_cursor_of (thr);
      unsigned master = gomp_cursor_master (cursor);
      span = gomp_static_span (count, 1, cursor->hierarchy->nthreads, master,
			       master + gomp_cursor_members (cursor));
    }
  *first = span.first;
  *last = span.last;
}
