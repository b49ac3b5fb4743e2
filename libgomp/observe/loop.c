/* Reports of loops and their chunks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "observe/cost.h"
#include "observe/team.h"

/* A request for a chunk that takes longer has been interrupted.  With 256 simulated cores
   that do nothing else, one takes half as long.  */
#define LONGEST_REQUEST_NS INT64_C (50000)

/* Begin the loop at ADDRESS in SELF.  */

static struct gomp_frame *
begin_loop (struct gomp_recorder *self, const void *address)
{
  const struct gomp_team_state *state = &gomp_thread ()->ts;
  /* In a target region that runs on the host, the caller has left its team.  */
  bool in_team
    = state->team && state->team->observed && gomp_frame_of (self, GOMP_REGION);
  struct gomp_frame *frame
    = gomp_frame_begin (self, (struct gomp_subject){ GOMP_LOOP, 0, address },
			gomp_region_caller (self));
  if (in_team)
    {
      struct gomp_frame *region = frame - 1;
      frame->team = region->team;
      frame->loops = region->loops++;
      frame->figures.calls = region->figures.calls;
      frame->figures.threads = region->figures.threads;
    }
  return frame;
}

void
gomp_observe_loop (const void *caller)
{
  struct gomp_recorder *self = gomp_recorder_take ();
  if (self == NULL)
    return;
  /* Within the call, so that addr2line gives the loop's line.  */
  begin_loop (self, (const char *) caller - 1);
  gomp_recorder_release (self);
}

/* Return the frame of the loop that SELF is in or waits in, or NULL.  */

static struct gomp_frame *
current_loop (struct gomp_recorder *self)
{
  struct gomp_frame *wait = gomp_frame_of (self, GOMP_WAIT);
  if (wait && self->depth > 1 && wait[-1].subject.activity == GOMP_LOOP)
    return wait - 1;
  return gomp_frame_of (self, GOMP_LOOP);
}

/* Take the caller's recorder into *SELF and return the frame of its loop.  If it
   is in none and MAY_BEGIN, that is the loop of a combined construct.  Return
   NULL, with nothing taken, if there is nothing to report to.  */

static struct gomp_frame *
take_loop (struct gomp_recorder **self, bool may_begin)
{
  *self = gomp_recorder_take ();
  if (*self == NULL)
    return NULL;

  struct gomp_frame *region = gomp_frame_of (*self, GOMP_REGION);
  struct gomp_frame *frame = region && may_begin
			       ? begin_loop (*self, region->subject.address)
			       : current_loop (*self);
  if (frame == NULL)
    gomp_recorder_release (*self);
  return frame;
}

/* Make SPAN, which may be empty, the chunk of the loop in SELF's FRAME.  HOME is
   the iterations that are at home.  */

static void
change_chunk (struct gomp_recorder *self, struct gomp_frame *frame,
	      struct gomp_span span, struct gomp_span home)
{
  int64_t now = gomp_observe.trace ? gomp_observe_now () : 0;
  gomp_frame_end_chunk (self, frame, now);
  frame->chunk = span;
  frame->home = home;
  if (gomp_observe.trace && span.first < span.last)
    frame->chunk_record
      = gomp_trace_add (&self->findings.trace, GOMP_RECORD_CHUNK, now);
}

/* Count the loop in SELF's FRAME under SCHEDULE.  */

static void
set_schedule (struct gomp_recorder *self, struct gomp_frame *frame,
	      int schedule)
{
  frame->subject.detail = schedule;
  frame->row
    = gomp_tally_row (&self->findings.tally, frame->subject, frame->caller);
}

void
gomp_observe_hierarchical (const struct gomp_space *space)
{
  struct gomp_recorder *self;
  struct gomp_frame *frame = take_loop (&self, true);
  if (frame == NULL)
    return;
  set_schedule (self, frame, GFS_HIERARCHICAL);
  if (space)
    {
      frame->space = *space;
      frame->has_space = frame->reports_chunks = true;
    }
  gomp_recorder_release (self);
}

void
gomp_observe_chunk (struct gomp_span span, bool at_home)
{
  struct gomp_recorder *self;
  struct gomp_frame *frame = take_loop (&self, false);
  if (frame == NULL)
    return;
  if (gomp_frame_of (self, GOMP_WAIT))
    gomp_frame_end (self, gomp_observe_now ());

  /* A batch lasts microseconds, so those that join up count as one chunk.  */
  struct gomp_span home = { 0, at_home ? UINT64_MAX : 0 };
  if (frame->chunk.first < frame->chunk.last && frame->chunk.last == span.first
      && frame->home.last == home.last)
    frame->chunk.last = span.last;
  else
    change_chunk (self, frame, span, home);
  gomp_recorder_release (self);
}

void
gomp_observe_chunk_cut (uint64_t last)
{
  struct gomp_recorder *self;
  struct gomp_frame *frame = take_loop (&self, false);
  if (frame == NULL)
    return;
  frame->chunk.last = gomp_min (frame->chunk.last, last);
  gomp_recorder_release (self);
}

void
gomp_observe_no_chunk (void)
{
  struct gomp_recorder *self;
  struct gomp_frame *frame = take_loop (&self, false);
  if (frame == NULL)
    return;
  if (!gomp_frame_of (self, GOMP_WAIT))
    {
      change_chunk (self, frame, (struct gomp_span){ 0, 0 }, frame->home);
      gomp_frame_begin (
	self, (struct gomp_subject){ GOMP_WAIT, GOMP_WAIT_WORK, NULL },
	frame->caller);
    }
  gomp_recorder_release (self);
}

void
gomp_observe_loop_steal (unsigned owner, struct gomp_span span)
{
  struct gomp_recorder *self;
  struct gomp_frame *frame = take_loop (&self, false);
  if (frame == NULL)
    return;

  struct gomp_record *record
    = gomp_count_steal (self, GOMP_RECORD_LOOP_STEAL, owner, &frame->figures);
  if (record)
    {
      record->bounds.start = gomp_space_value (&frame->space, span.first);
      record->bounds.end = gomp_space_value (&frame->space, span.last);
      record->is_signed = frame->space.is_signed;
      record->count = span.last - span.first;
    }
  gomp_recorder_release (self);
}

/* Describe in SELF's FRAME the caller's work share, whose loop is over long if
   IS_SIGNED.  */

static void
describe_share (struct gomp_recorder *self, struct gomp_frame *frame,
		bool is_signed)
{
  /* Upstream's loop_ull.c marks a loop that counts down with this mode.  */
  const int counts_down = 2;
  const struct gomp_work_share *share = gomp_thread ()->ts.work_share;

  frame->space
    = is_signed
	? gomp_space_of_long ((long) share->start, share->end, share->incr)
	: gomp_space_of_ull (!(share->mode & counts_down), share->start,
			     share->end_ull, share->incr_ull);
  frame->has_space = true;
  if (frame->subject.detail != GFS_HIERARCHICAL)
    set_schedule (self, frame, share->sched);
  if (frame->space.count > 0)
    gomp_hier_default_share (frame->space.count, &frame->home.first,
			     &frame->home.last);
}

void
gomp_observe_chunk_request (enum gomp_loop_clause clause)
{
  struct gomp_recorder *self;
  struct gomp_frame *frame
    = gomp_observe.stats ? take_loop (&self, true) : NULL;
  if (frame == NULL)
    return;

  /* Until the first chunk, a combined loop's row is not that of its schedule.  */
  struct gomp_evidence *evidence = &frame->row->evidence;
  frame->clause = clause;
  if (frame->has_space && ++evidence->requests % GOMP_SAMPLE_PERIOD == 0)
    self->asked = gomp_observe_now ();
  gomp_recorder_release (self);
}

/* Count what SELF's request for a chunk of the loop in FRAME has cost.  */

static void
count_request (struct gomp_recorder *self, const struct gomp_frame *frame)
{
  struct gomp_evidence *evidence = &frame->row->evidence;
  int64_t taken = self->asked ? gomp_observe_now () - self->asked : INT64_MAX;
  if (taken < LONGEST_REQUEST_NS)
    {
      evidence->samples++;
      evidence->sampled += taken;
    }
  self->asked = 0;
  evidence->clause = gomp_max (evidence->clause, frame->clause);
  self->findings.tally.cost += (int64_t) gomp_costs.chunk;
}

bool
gomp_observe_shared_chunk (bool one, const void *istart, const void *iend,
			   bool is_signed)
{
  struct gomp_recorder *self;
  struct gomp_frame *frame = take_loop (&self, true);
  if (frame == NULL)
    return one;

  if (!frame->has_space)
    describe_share (self, frame, is_signed);
  count_request (self, frame);
  if (!frame->reports_chunks)
    {
      struct gomp_span span = { 0, 0 };
      /* A loop that the compiler schedules comes only for a work share.  */
      if (one && istart)
	span = gomp_space_clamp (&frame->space, *(const gomp_bound_t *) istart,
				 *(const gomp_bound_t *) iend);
      change_chunk (self, frame, span, frame->home);
    }
  gomp_recorder_release (self);
  return one;
}
