/* The figures of each site.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_TALLY_H
#define GOMP_OBSERVE_TALLY_H 1

#include "observe/evidence.h"
#include "observe/site.h"

/* What a row counts.  DETAIL is the size of a region's team, a loop's schedule or a wait's
   reason.  */

struct gomp_subject
{
  enum gomp_activity activity;
  int detail;
  const void *address;
};

/* A sum of iterations, of which one call can have nearly 2^64.  */
typedef unsigned __int128 gomp_sum_t;

/* Each thread has its own part of these, and all but THREADS add up.  Times are
   in nanoseconds.  */

struct gomp_figures
{
  uint64_t calls, time;
  /* For each call, how long its busiest thread worked, and the average one.  */
  uint64_t most_busy, mean_busy;
  gomp_sum_t iterations, at_home;
  uint64_t near_steals, far_steals;
  unsigned threads;
};

struct gomp_row
{
  struct gomp_row *next;
  struct gomp_subject subject;
  /* Null for a wait.  */
  struct gomp_site *site;
  struct gomp_figures figures;
  struct gomp_evidence evidence;
  /* For a loop or a task, the region with the largest team that it has run in, if any.  */
  struct gomp_subject region;
};

enum
{
  /* Few programs run more than a few hundred sites.  */
  GOMP_TALLY_BITS = 6,
  GOMP_TALLY_BUCKETS = 1 << GOMP_TALLY_BITS
};

struct gomp_tally
{
  struct gomp_row *buckets[GOMP_TALLY_BUCKETS];
  /* The time that observing has taken from the thread whose tally it is.  */
  int64_t cost;
};

#pragma GCC visibility push(hidden)

/* Return TALLY's row for SUBJECT, making it if need be.  CALLER is as for
   gomp_site_at.  */
extern struct gomp_row *gomp_tally_row (struct gomp_tally *tally,
					struct gomp_subject subject,
					const void *caller);

/* Add PART to SUM.  */
extern void gomp_add_figures (struct gomp_figures *sum,
			      const struct gomp_figures *part);

/* Add all of PART to TALLY, which takes the rows that it lacks.  */
extern void gomp_tally_merge (struct gomp_tally *tally,
			      struct gomp_tally *part);

/* Free TALLY's rows.  */
extern void gomp_tally_free (struct gomp_tally *tally);

/* Return the word for DETAIL of ACTIVITY.  */
extern const char *gomp_detail_name (enum gomp_activity activity, int detail);

#pragma GCC visibility pop

static inline bool
gomp_same_subject (struct gomp_subject a, struct gomp_subject b)
{
  return a.address == b.address && a.activity == b.activity
	 && a.detail == b.detail;
}

/* Note that ROW has run in REGION.  */

static inline void
gomp_note_region (struct gomp_row *row, struct gomp_subject region)
{
  if (region.detail > row->region.detail)
    row->region = region;
}

#endif /* GOMP_OBSERVE_TALLY_H */
