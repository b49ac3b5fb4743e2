/* One thread's way through a hierarchical loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/loop.h"
#include "hierarchical_schedule/report.h"
#include "hierarchical_schedule/steal.h"
#include "hierarchical_schedule/view.h"

gomp_partitioner_t
gomp_take_partitioner (void)
{
  /* A region nested in the one that it was set for must leave it, or the threads
     of the outer team would disagree about their next loop.  */
  const struct gomp_hier_icv *icv = &gomp_icv (false)->hierarchical;
  gomp_partitioner_t partitioner = icv->partitioner;
  if (gomp_likely (partitioner == NULL)
      || gomp_thread ()->ts.level > icv->partitioner_level + 1)
    return NULL;
  gomp_icv (true)->hierarchical.partitioner = NULL;
  return partitioner;
}

/* Return the part of SPACE that PARTITIONER chooses, when offered SPAN.  */

static struct gomp_span
call_partitioner (gomp_partitioner_t partitioner,
		  const struct gomp_space *space, struct gomp_span span)
{
  long start = (long) gomp_space_value (space, span.first);
  long end = (long) gomp_space_value (space, span.last);
  partitioner ((long) space->start, (long) space->end, &start, &end);
  return gomp_space_clamp (space, start, end);
}

struct gomp_span
gomp_hier_span_alone (const struct gomp_space *space)
{
  gomp_partitioner_t partitioner = gomp_take_partitioner ();
  struct gomp_span all = { 0, space->count };
  if (gomp_observing ())
    gomp_observe_hierarchical (NULL);
  return partitioner ? call_partitioner (partitioner, space, all) : all;
}

/* Have PARTITIONER choose the share of the group whose master CURSOR is.  */

static void
choose_part (struct gomp_cursor *cursor, gomp_partitioner_t partitioner)
{
  struct gomp_part *part = &cursor->parts[cursor->group];
  part->span = call_partitioner (partitioner, &cursor->space,
				 gomp_default_span (cursor, cursor->group));
  __atomic_store_n (&part->ready, true, __ATOMIC_RELEASE);
}

void
gomp_hier_begin (struct gomp_thread *thr, const struct gomp_space *space,
		 struct gomp_hier_request request)
{
  struct gomp_cursor *cursor = gomp_cursor_of (thr);
  const struct gomp_hier_icv *icv = &thr->task->icv.hierarchical;

  if (gomp_unlikely (cursor->loop == GOMP_RANGE_LOOPS - 1))
    gomp_cursor_change_board (cursor);
  cursor->loop++;
  __atomic_store_n (&cursor->batch.loop, cursor->batch.loop + 1,
		    __ATOMIC_RELAXED);
  __atomic_store_n (&cursor->batch.owner, cursor->group, __ATOMIC_RELAXED);

  cursor->space = *space;
  gomp_grain_init (&cursor->grain, request.chunk,
		   space->count / cursor->hierarchy->nthreads,
		   gomp_cursor_members (cursor));
  cursor->quantum = request.dynamic ? cursor->grain.chunk : 1;
  cursor->on_steal = icv->on_steal;
  cursor->may_steal = !icv->no_stealing;
  cursor->impatient = cursor->took_final = false;
  cursor->stop = cursor->measured_from = gomp_batch_next (&cursor->batch);
  thr->ts.cursor = cursor;
  if (gomp_observing ())
    gomp_observe_hierarchical (space);

  gomp_partitioner_t partitioner = gomp_take_partitioner ();
  cursor->parts = partitioner ? gomp_cursor_parts (cursor) : NULL;
  if (partitioner && cursor->thread == gomp_cursor_master (cursor))
    choose_part (cursor, partitioner);
}

/* Time what CURSOR has run since it last did so.  */

static void
measure (struct gomp_cursor *cursor)
{
  int64_t now = gomp_rough_clock ();
  if (cursor->stop != cursor->measured_from)
    gomp_grain_measure (&cursor->grain, cursor->stop - cursor->measured_from,
			now - cursor->measured_at);
  cursor->measured_at = now;
}

/* Let CURSOR's fast path run through its batch, or through as much of a long
   one as its grain can be trusted for.  */

static void
set_stop (struct gomp_cursor *cursor)
{
  uint64_t left = gomp_batch_left (&cursor->batch);
  bool whole = left / 8 <= cursor->grain.stretch;
  cursor->measured_from = gomp_batch_next (&cursor->batch);
  cursor->stop = cursor->measured_from + (whole ? left : cursor->grain.stretch);
  cursor->taper = whole && cursor->ends_range && cursor->grain.adaptive;
}

/* Store the values that bound SPAN of CURSOR's loop in *ISTART and *IEND.  */

static bool
hand_out (const struct gomp_cursor *cursor, struct gomp_span span,
	  gomp_bound_t *istart, gomp_bound_t *iend)
{
  *istart = gomp_space_value (&cursor->space, span.first);
  *iend = gomp_space_value (&cursor->space, span.last);
  return true;
}

bool
gomp_hier_next_at_stop (struct gomp_cursor *cursor, gomp_bound_t *istart,
			gomp_bound_t *iend, const void *site)
{
  struct gomp_grain *grain = &cursor->grain;
  if (site && grain->history == NULL)
    gomp_grain_recall (
      grain,
      gomp_history_of (cursor->histories, cursor->hierarchy->cautions, site));

  if (!cursor->took_final)
    {
      measure (cursor);
      if (gomp_batch_left (&cursor->batch) == 0)
	{
	  struct gomp_span final;
	  gomp_batch_retire (&cursor->batch);
	  if (!(gomp_observing () ? gomp_find_work_observed (cursor, &final)
				  : gomp_find_work (cursor, &final)))
	    {
	      if (grain->history)
		gomp_history_add (grain->history, grain->run,
				  cursor->thread == 0);
	      if (cursor->took_final)
		return hand_out (cursor, final, istart, iend);
	      gomp_thread ()->ts.cursor = NULL;
	      return false;
	    }
	}
      set_stop (cursor);
      return gomp_hier_next (cursor, istart, iend, NULL);
    }
  gomp_thread ()->ts.cursor = NULL;
  return false;
}

bool
gomp_hier_next_guarded (struct gomp_cursor *cursor, gomp_bound_t *istart,
			gomp_bound_t *iend, uint64_t first)
{
  struct gomp_span span = { first, gomp_batch_next (&cursor->batch) };
  if (gomp_batch_settle (&cursor->batch))
    {
      /* Someone thought us stuck.  Count that in the loop's history, and then start
	 small and measure afresh.  */
      cursor->stop = first;
      measure (cursor);
      gomp_grain_restart (&cursor->grain);
      span.last = gomp_min (span.last, gomp_batch_end (&cursor->batch));
      __atomic_store_n (&cursor->batch.next, span.last, __ATOMIC_RELAXED);
      cursor->stop = cursor->measured_from = span.last;
      if (span.first == span.last)
	return gomp_hier_next_at_stop (cursor, istart, iend, NULL);
    }
  return hand_out (cursor, span, istart, iend);
}

void
gomp_hier_leave_loop (struct gomp_thread *thr)
{
  struct gomp_cursor *cursor = thr->ts.cursor;
  struct gomp_view own;

  /* The loop was cancelled.  Drop what the group has left, so that its word
     can go on to the next loop.  */
  if (gomp_observing () && !cursor->took_final)
    gomp_observe_chunk_cut (gomp_batch_next (&cursor->batch));
  gomp_batch_retire (&cursor->batch);
  while (gomp_view_group (cursor, cursor->group, &own) == GOMP_VIEW_CURRENT
	 && !own.range.refilling)
    {
      own.range = (struct gomp_range){ .loop = cursor->loop };
      if (gomp_view_commit (&own))
	break;
    }
  thr->ts.cursor = NULL;
}
