/* The table of GOMP_STATS.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/advice.h"
#include "observe/cost.h"
#include "observe/output.h"
#include "observe/outside.h"
#include "observe/phase.h"
#include "observe/print.h"
#include "support/carrier.h"
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <unistd.h>

static void
print_row (struct gomp_writer *out, const struct gomp_row *row)
{
  const struct gomp_figures *figures = &row->figures;
  enum gomp_activity activity = row->subject.activity;

  gomp_put (out, "%11" PRIu64, figures->calls);
  gomp_print_time (out, 11, figures->time);
  if (activity <= GOMP_LOOP)
    gomp_print_share (out, 10,
		      figures->most_busy
			- gomp_min (figures->mean_busy, figures->most_busy),
		      figures->most_busy);
  if (activity == GOMP_REGION)
    gomp_put (out, " %8u", figures->threads);
  else if (activity != GOMP_WAIT)
    gomp_put (out, " %12" PRIu64 " %11" PRIu64, figures->near_steals,
	      figures->far_steals);
  if (activity == GOMP_LOOP)
    gomp_print_share (out, 5, figures->at_home, figures->iterations);

  if (activity == GOMP_LOOP || activity == GOMP_WAIT)
    gomp_put (out, "  %-*s", activity == GOMP_LOOP ? 12 : 0,
	      gomp_detail_name (activity, row->subject.detail));
  if (row->site)
    {
      gomp_put (out, "  ");
      gomp_print_name (out, gomp_site_name (row->site));
    }
  gomp_put_char (out, '\n');
}

/* Return whether row A goes before row B: by activity, and the longest first.  */

static bool
goes_before (const struct gomp_row *a, const struct gomp_row *b)
{
  return a->subject.activity != b->subject.activity
	   ? a->subject.activity < b->subject.activity
	   : a->figures.time > b->figures.time;
}

/* Take the rows out of TALLY, and return them as a list in order.  */

static struct gomp_row *
sorted_rows (struct gomp_tally *tally)
{
  struct gomp_row *sorted = NULL, *row;
  for (unsigned i = 0; i < GOMP_TALLY_BUCKETS; i++)
    while ((row = tally->buckets[i]))
      {
	tally->buckets[i] = row->next;
	struct gomp_row **link = &sorted;
	while (*link && goes_before (*link, row))
	  link = &(*link)->next;
	row->next = *link;
	*link = row;
      }
  return sorted;
}

/* Print the advice on the sorted ROWS of RUN.  */

static void
advise (struct gomp_writer *out, const struct gomp_row *rows,
	const struct gomp_run *run)
{
  /* A region has already asked for the CPUs, and without one they do not matter.  */
  struct gomp_setting setting
    = { .cpus
	= rows->subject.activity == GOMP_REGION ? gomp_observed_cpus () : 1,
	.threads = gomp_global_icv.nthreads_var ?: UINT_MAX,
	.costs = gomp_costs };
  for (const struct gomp_row *row = rows; row; row = row->next)
    setting.threads = gomp_max (setting.threads, row->figures.threads);
  /* Light threads use the CPUs outside any region, and leave each region one thread.  */
  if (gomp_carries_light_threads (gomp_thread ()->carrier))
    setting.threads = 1;

  static struct gomp_counsel counsel;
  gomp_choose_advice (rows, &setting, run->ended - run->began,
		      gomp_outside_time (run->ended), &counsel);
  gomp_print_advice (out, &counsel);
}

void
gomp_print_stats (struct gomp_tally *tally, const struct gomp_run *run)
{
  static const char *const headings[] = {
    [GOMP_REGION]
    = "Parallel regions\n      calls        time  imbalance  threads  site\n",
    [GOMP_LOOP] = "Loops\n      calls        time  imbalance  near steals  far "
		  "steals  home  schedule      site\n",
    [GOMP_TASK]
    = "Tasks\n      tasks        time  near steals  far steals  site\n",
    [GOMP_WAIT]
    = "Waiting, summed over threads\n      waits        time  reason\n"
  };

  /* Any usual table goes in one write, so those of several processes do not mix.  */
  struct gomp_writer *out = gomp_writer_to (gomp_kept_stderr ());
  gomp_put (out, "\nlibgomp: statistics for ");
  gomp_print_name (out, program_invocation_short_name);
  gomp_put (out, ", process %ld, over", (long) getpid ());
  gomp_print_time (out, 0, run->ended - run->began);
  gomp_put_char (out, '\n');

  const struct gomp_row *rows = sorted_rows (tally), *last = NULL;
  /* Nothing may be freed at exit, and this keeps the rows from looking lost.  */
  tally->buckets[0] = (struct gomp_row *) rows;
  for (const struct gomp_row *row = rows; row; row = row->next)
    if (row->figures.calls > 0)
      {
	if (last == NULL || row->subject.activity != last->subject.activity)
	  gomp_put (out, "%s", headings[row->subject.activity]);
	print_row (out, row);
	last = row;
      }
  if (last == NULL)
    gomp_put (out, "No parallel region, loop or task ran.\n");
  else
    advise (out, rows, run);
  gomp_flush (out);
}
