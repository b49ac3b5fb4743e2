/* Timing a thread's activities.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "observe/cost.h"
#include "observe/outside.h"
#include "observe/phase.h"
#include "observe/shared.h"

struct gomp_frame *
gomp_frame_begin (struct gomp_recorder *self, struct gomp_subject subject,
		  const void *caller)
{
  if (self->depth == self->capacity)
    {
      self->capacity = 2 * self->capacity + 8;
      self->frames
	= gomp_realloc (self->frames, self->capacity * sizeof *self->frames);
    }

  int64_t cost = self->findings.tally.cost;
  /* A new site is named first, so that it does not count in its own time.  */
  struct gomp_row *row
    = gomp_tally_row (&self->findings.tally, subject, caller);
  struct gomp_frame *frame = &self->frames[self->depth];
  struct gomp_row *region = subject.activity == GOMP_REGION ? row
			    : self->depth > 0		    ? frame[-1].region
							    : NULL;
  *frame = (struct gomp_frame){ .subject = subject,
				.caller = caller,
				.row = row,
				.region = region,
				.begin = gomp_observe_now (),
				.waited = self->waited,
				.in_tasks = self->in_tasks,
				.cost = cost,
				.figures = { .calls = 1, .threads = 1 } };
  if (gomp_observe.trace)
    frame->record
      = gomp_trace_add (&self->findings.trace,
			(enum gomp_record_kind) subject.activity, frame->begin);
  self->depth++;
  return frame;
}

void
gomp_frame_end_chunk (struct gomp_recorder *self, struct gomp_frame *frame,
		      int64_t now)
{
  struct gomp_span chunk = frame->chunk;
  uint64_t first_home = gomp_max (chunk.first, frame->home.first);
  uint64_t last_home = gomp_min (chunk.last, frame->home.last);
  uint64_t at_home = first_home < last_home ? last_home - first_home : 0;
  frame->figures.iterations += chunk.last - chunk.first;
  frame->figures.at_home += at_home;

  struct gomp_record *record = frame->chunk_record;
  if (record)
    {
      record->end = gomp_trace_moment (&self->findings.trace, now);
      record->bounds.start = gomp_space_value (&frame->space, chunk.first);
      record->bounds.end = gomp_space_value (&frame->space, chunk.last);
      record->is_signed = frame->space.is_signed;
      record->count = chunk.last - chunk.first;
      record->at_home = at_home;
    }
  frame->chunk = (struct gomp_span){ 0, 0 };
  frame->chunk_record = NULL;
}

/* Store in FRAME, of a region or a loop, the thread's part of the team's figures.
   It took ELAPSED nanoseconds, and worked for BUSY of them.  */

static void
share_out (struct gomp_frame *frame, uint64_t elapsed, uint64_t busy)
{
  struct gomp_figures *figures = &frame->figures;
  figures->mean_busy = busy / figures->threads;
  if (frame->team == NULL)
    {
      figures->time = elapsed;
      figures->most_busy = busy;
    }
  else if (frame->subject.activity == GOMP_REGION)
    {
      /* Only the primary thread counts the call.  */
      figures->time = figures->calls * elapsed;
      figures->most_busy
	= gomp_raise_maximum (&frame->team->region_busy, frame->serial, busy);
    }
  else
    {
      unsigned tag = frame->loops / GOMP_LOOPS_IN_FLIGHT;
      struct gomp_loop_maxima *maxima
	= &frame->team->loops[frame->loops % GOMP_LOOPS_IN_FLIGHT];
      figures->time = gomp_raise_maximum (&maxima->time, tag, elapsed);
      figures->most_busy = gomp_raise_maximum (&maxima->busy, tag, busy);
    }
}

/* Add to the evidence what the activity in SELF's FRAME, which has ended, tells.  */

static void
add_evidence (struct gomp_recorder *self, const struct gomp_frame *frame)
{
  enum gomp_activity activity = frame->subject.activity;
  struct gomp_evidence *own = &frame->row->evidence;
  self->findings.tally.cost
    += (int64_t) (activity == GOMP_TASK ? gomp_costs.task
					: gomp_costs.activity);
  uint64_t cost = self->findings.tally.cost - frame->cost;

  /* A region is lengthened by as much as its most burdened thread.  */
  if (activity == GOMP_REGION && frame->team)
    own->cost
      += gomp_raise_maximum (&frame->team->region_cost, frame->serial, cost);
  else if (activity == GOMP_REGION || self->depth == 0)
    own->cost += cost;
  if (gomp_frame_of (self, GOMP_TASK))
    frame[-1].row->evidence.within++;
  if (activity == GOMP_REGION || frame->region == NULL)
    return;

  struct gomp_evidence *region = &frame->region->evidence;
  if (activity == GOMP_WAIT)
    {
      region->waits[frame->subject.detail] += frame->figures.time;
      if (frame->subject.detail == GOMP_WAIT_LOCK)
	self->locked += (int64_t) frame->figures.time;
      return;
    }
  gomp_note_region (frame->row, frame->region->subject);
  if (activity == GOMP_TASK)
    region->in_tasks += frame->figures.time;
}

void
gomp_frame_end (struct gomp_recorder *self, int64_t now)
{
  struct gomp_frame *frame = &self->frames[--self->depth];
  int64_t elapsed = now - frame->begin;
  int64_t busy = elapsed - (self->waited - frame->waited);

  if (frame->subject.activity == GOMP_LOOP)
    gomp_frame_end_chunk (self, frame, now);
  if (frame->subject.activity <= GOMP_LOOP)
    share_out (frame, elapsed, busy);
  else
    {
      /* Tasks and waits count only what they had to themselves.  */
      int64_t own = busy - (self->in_tasks - frame->in_tasks);
      frame->figures.time = own;
      *(frame->subject.activity == GOMP_TASK ? &self->in_tasks : &self->waited)
	+= own;
    }

  gomp_add_figures (&frame->row->figures, &frame->figures);
  add_evidence (self, frame);
  if (frame->outermost)
    gomp_outside_resumes (now);
  if (frame->record)
    {
      frame->record->end = gomp_trace_moment (&self->findings.trace, now);
      frame->record->site = frame->row->site;
      frame->record->detail = frame->subject.detail;
      frame->record->thread = frame->figures.threads;
    }
}

void
gomp_observe_wait (enum gomp_wait_reason reason)
{
  struct gomp_recorder *self = gomp_recorder_take ();
  if (self == NULL)
    return;
  gomp_frame_begin (self, (struct gomp_subject){ GOMP_WAIT, reason, NULL },
		    gomp_region_caller (self));
  gomp_recorder_release (self);
}

void
gomp_observe_end (enum gomp_activity activity)
{
  struct gomp_recorder *self = gomp_recorder_take ();
  if (self == NULL)
    return;

  if (activity == GOMP_REGION && gomp_frame_of (self, GOMP_REGION))
    gomp_phases_end (self, gomp_frame_of (self, GOMP_REGION));

  /* A loop may end in a wait for work.  And the activity has no frame if it began
     before a fork, or is a loop that the compiler has scheduled.  */
  int64_t now = gomp_observe_now ();
  while (self->depth > 0
	 && self->frames[self->depth - 1].subject.activity >= activity)
    {
      bool found = gomp_frame_of (self, activity);
      gomp_frame_end (self, now);
      if (found)
	break;
    }
  gomp_recorder_release (self);
}
