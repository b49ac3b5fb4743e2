/* One thread's events, in bounded memory.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "observe/track.h"
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum
{
  /* Blocks double, so that a brief thread wastes little of the limit and a busy
     one seldom touches it.  */
  FIRST_BLOCK = 8,
  LAST_BLOCK = 256
};

/* How many events have no block yet.  It goes below zero once they are gone.  */
static long unclaimed GOMP_OWN_LINE;

void
gomp_trace_set_limit (unsigned long limit)
{
  unclaimed = (long) limit;
}

/* Return an empty block for up to WANTED events, or NULL.  */

static struct gomp_record_block *
new_block (unsigned wanted)
{
  if (__atomic_load_n (&unclaimed, __ATOMIC_RELAXED) <= 0)
    return NULL;
  long left = __atomic_fetch_sub (&unclaimed, wanted, __ATOMIC_RELAXED);
  if (left <= 0)
    return NULL;

  unsigned size = gomp_min (wanted, left);
  struct gomp_record_block *block
    = malloc (sizeof *block + size * sizeof (struct gomp_record));
  if (block)
    *block = (struct gomp_record_block){ .size = size };
  else
    __atomic_store_n (&unclaimed, 0, __ATOMIC_RELAXED);
  return block;
}

/* Add the number of the thread in STATE to TRACK's name, after its ancestors'. */

static void
name_track (struct gomp_track *track, const struct gomp_team_state *state)
{
  if (state->level > 1)
    name_track (track, &state->team->prev_ts);
  size_t used = strlen (track->name);
  snprintf (track->name + used, sizeof track->name - used, "%s%u",
	    state->level > 1 ? "." : "thread ", state->team_id);
}

/* Add a block to TRACE, and return it or NULL.  */

static struct gomp_record_block *
extend (struct gomp_trace *trace)
{
  struct gomp_track *track = trace->tracks;
  struct gomp_record_block *block = new_block (
    track ? gomp_min (2UL * track->last->size, LAST_BLOCK) : FIRST_BLOCK);
  if (block == NULL)
    return NULL;

  if (track)
    track->last->next = block;
  else
    {
      trace->tracks = track = gomp_malloc (sizeof *track);
      *track
	= (struct gomp_track){ .first = block, .tid = syscall (SYS_gettid) };
      name_track (track, &gomp_thread ()->ts);
    }
  return track->last = block;
}

struct gomp_record *
gomp_trace_add (struct gomp_trace *trace, enum gomp_record_kind kind,
		int64_t now)
{
  const struct gomp_track *track = trace->tracks;
  struct gomp_record_block *block
    = track && track->last->used < track->last->size ? track->last
						     : extend (trace);
  if (block == NULL)
    {
      if (trace->dropped++ == 0)
	trace->full_at = now;
      return NULL;
    }

  now = gomp_trace_moment (trace, now);
  struct gomp_record *record = &block->records[block->used++];
  *record = (struct gomp_record){ .begin = now, .end = now, .kind = kind };
  return record;
}

void
gomp_trace_merge (struct gomp_trace *trace, const struct gomp_trace *part)
{
  if (part->dropped && (!trace->dropped || part->full_at < trace->full_at))
    trace->full_at = part->full_at;
  trace->dropped += part->dropped;
  if (part->tracks)
    {
      part->tracks->next = trace->tracks;
      trace->tracks = part->tracks;
    }
}
