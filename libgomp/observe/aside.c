/* Activities that stop while their stack is parked.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each turn is a slice of its own in the trace, so slices still nest.  Only the first
   counts as a call.  */

#include "libgomp.h"
#include "observe/outside.h"
#include "observe/recorder.h"

struct activities
{
  unsigned count;
  struct gomp_frame frames[];
};

void *
gomp_observe_set_aside (bool all)
{
  struct gomp_recorder *self = gomp_recorder_take ();
  if (self == NULL)
    return NULL;

  unsigned count = 0;
  while (
    count < self->depth
    && (all
	|| self->frames[self->depth - count - 1].subject.activity >= GOMP_TASK))
    count++;
  struct activities *saved = NULL;
  if (count > 0)
    {
      saved = gomp_malloc (sizeof *saved + count * sizeof *saved->frames);
      saved->count = count;
      for (int64_t now = gomp_observe_now (); count-- > 0;)
	{
	  saved->frames[count] = self->frames[self->depth - 1];
	  gomp_frame_end (self, now);
	}
    }
  gomp_recorder_release (self);
  return saved;
}

void
gomp_observe_take_up (void *activities)
{
  struct activities *saved = activities;
  struct gomp_recorder *self = saved ? gomp_recorder_take () : NULL;
  for (unsigned i = 0; self && i < saved->count; i++)
    {
      const struct gomp_frame *old = &saved->frames[i];
      struct gomp_frame *frame
	= gomp_frame_begin (self, old->subject, old->caller);
      frame->figures.calls = 0;
      frame->loops = old->loops;
      frame->outermost = old->outermost;
      if (frame->outermost)
	gomp_outside_ends ();
      frame->has_space = old->has_space;
      frame->reports_chunks = old->reports_chunks;
      frame->space = old->space;
      frame->home = old->home;
    }
  if (self)
    gomp_recorder_release (self);
  free (saved);
}
