/* One thread's events, in bounded memory.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An event gets its place when it begins.  So when the trace is full, what it
   has is the start of the run, with all that encloses each event.  */

#ifndef GOMP_OBSERVE_TRACK_H
#define GOMP_OBSERVE_TRACK_H 1

#include "observe/site.h"
#include <stdbool.h>

enum gomp_record_kind
{
  /* These four are the values of enum gomp_activity.  */
  GOMP_RECORD_REGION,
  GOMP_RECORD_LOOP,
  GOMP_RECORD_TASK,
  GOMP_RECORD_WAIT,
  GOMP_RECORD_CHUNK,
  GOMP_RECORD_LOOP_STEAL,
  GOMP_RECORD_TASK_STEAL
};

/* An event.  Times are nanoseconds on the monotonic clock.  */

struct gomp_record
{
  int64_t begin, end;
  union
  {
    struct gomp_site *site;
    /* The loop variable's bounds in a chunk or a steal of iterations.  */
    struct
    {
      uint64_t start, end;
    } bounds;
  };
  /* Iterations, or stolen tasks; and how many iterations were at home.  */
  uint64_t count, at_home;
  /* The size of the team, or the thread whose work was stolen.  */
  unsigned thread;
  unsigned char kind, detail;
  bool is_signed, far;
};

struct gomp_record_block
{
  struct gomp_record_block *next;
  unsigned used, size;
  struct gomp_record records[];
};

struct gomp_track
{
  struct gomp_track *next;
  struct gomp_record_block *first, *last;
  long tid;
  /* The thread's number, after those of its ancestors if it is nested.  */
  char name[48];
};

/* What one thread, or all those that have ended, have recorded.  */

struct gomp_trace
{
  struct gomp_track *tracks;
  uint64_t dropped;
  /* When the first was dropped.  */
  int64_t full_at;
  /* The last time that a thread's events have had.  */
  int64_t latest;
};

#pragma GCC visibility push(hidden)

/* Let this process record LIMIT events from now on.  */
extern void gomp_trace_set_limit (unsigned long limit);

/* Return a new event of KIND that begins and ends at NOW in TRACE, which is the
   caller's.  Return NULL if it is dropped.  */
extern struct gomp_record *gomp_trace_add (struct gomp_trace *trace,
					   enum gomp_record_kind kind,
					   int64_t now);

/* Add one thread's PART to TRACE.  */
extern void gomp_trace_merge (struct gomp_trace *trace,
			      const struct gomp_trace *part);

#pragma GCC visibility pop

/* Return the time at which an event of one thread's TRACE begins or ends NOW.  No two are
   the same.  A viewer adds a duration to a start in floating point, so slices that touched
   could overlap there, and it would drop one.  */

static inline int64_t
gomp_trace_moment (struct gomp_trace *trace, int64_t now)
{
  return trace->latest = now > trace->latest ? now : trace->latest + 1;
}

#endif /* GOMP_OBSERVE_TRACK_H */
