/* Where one thread's time went in its last run of a loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/log.h"
#include "hierarchical_schedule/cost.h"

enum
{
  /* A division is no better than its log, so keep within this part of a run.  */
  PARTS_PER_RUN = 128,
  /* Differences below this are the clock's.  */
  LEAST_TOLERANCE_NS = 20
};

void
gomp_log_begin (struct gomp_log *log, uint64_t usual_ns)
{
  log->tolerance = LEAST_TOLERANCE_NS + usual_ns / PARTS_PER_RUN;
  log->length = 0;
}

/* Join TIMING to the last entry of LOG, or else make it the next.  */

static void
append (struct gomp_log *log, struct gomp_timing timing)
{
  struct gomp_timing *last = &log->entries[gomp_max (log->length, 1) - 1];
  if (log->length > 0 && last->span.last == timing.span.first)
    {
      uint64_t even
	= gomp_scale (last->ns + timing.ns, gomp_span_size (timing.span),
		      timing.span.last - last->span.first);
      int64_t error = log->error + (int64_t) (timing.ns - even);
      if ((uint64_t) (error < 0 ? -error : error) <= log->tolerance)
	{
	  last->span.last = timing.span.last;
	  last->ns += timing.ns;
	  log->error = error;
	  return;
	}
    }
  log->entries[log->length++] = timing;
  log->error = 0;
}

/* Make room in the full LOG, by joining entries or else by dropping the briefest.  */

static void
coarsen (struct gomp_log *log)
{
  log->tolerance = gomp_min (2 * log->tolerance, INT64_MAX / 2);
  log->length = 0;
  for (unsigned i = 0; i < GOMP_LOG_ENTRIES; i++)
    append (log, log->entries[i]);
  if (log->length < GOMP_LOG_ENTRIES)
    return;

  unsigned briefest = 0;
  for (unsigned i = 1; i < GOMP_LOG_ENTRIES; i++)
    if (log->entries[i].ns < log->entries[briefest].ns)
      briefest = i;
  for (log->length--; briefest < log->length; briefest++)
    log->entries[briefest] = log->entries[briefest + 1];
}

void
gomp_log_add (struct gomp_log *log, struct gomp_timing timing)
{
  if (gomp_unlikely (log->length == GOMP_LOG_ENTRIES))
    coarsen (log);
  append (log, timing);
}
