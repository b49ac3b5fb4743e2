/* The table of GOMP_STATS.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* All is done in integers.  Floating point would take its decimal point from the
   program's locale, and set off its traps.  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/output.h"
#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

/* Print NS in a unit that suits it, in a column of WIDTH.  */

static void
print_time (struct gomp_writer *out, int width, uint64_t ns)
{
  static const char *const units[] = { "us", "ms", "s" };
  unsigned unit = 0;
  for (; unit < 2 && ns >= 1000000; unit++)
    ns /= 1000;
  gomp_put (out, " %*" PRIu64 ".%02u %-2s", width > 6 ? width - 6 : 0,
	    ns / 1000, (unsigned) (ns % 1000 / 10), units[unit]);
}

/* Print PART of WHOLE as a percentage, in a column of WIDTH.  */

static void
print_share (struct gomp_writer *out, int width, gomp_sum_t part,
	     gomp_sum_t whole)
{
  if (whole == 0)
    gomp_put (out, " %*s", width, "-");
  else
    gomp_put (out, " %*u%%", width - 1,
	      (unsigned) ((200 * part / whole + 1) / 2));
}

/* Print TEXT with nothing that would steer a terminal.  */

static void
print_name (struct gomp_writer *out, const char *text)
{
  for (const unsigned char *p = (const unsigned char *) text; *p; p++)
    gomp_put_char (out, *p < ' ' || *p == 0x7f ? '?' : *p);
}

static void
print_row (struct gomp_writer *out, const struct gomp_row *row)
{
  const struct gomp_figures *figures = &row->figures;
  enum gomp_activity activity = row->subject.activity;

  gomp_put (out, "%11" PRIu64, figures->calls);
  print_time (out, 11, figures->time);
  if (activity <= GOMP_LOOP)
    print_share (out, 10,
		 figures->most_busy
		   - gomp_min (figures->mean_busy, figures->most_busy),
		 figures->most_busy);
  if (activity == GOMP_REGION)
    gomp_put (out, " %8u", figures->threads);
  else if (activity != GOMP_WAIT)
    gomp_put (out, " %12" PRIu64 " %11" PRIu64, figures->near_steals,
	      figures->far_steals);
  if (activity == GOMP_LOOP)
    print_share (out, 5, figures->at_home, figures->iterations);

  if (activity == GOMP_LOOP || activity == GOMP_WAIT)
    gomp_put (out, "  %-*s", activity == GOMP_LOOP ? 12 : 0,
	      gomp_detail_name (activity, row->subject.detail));
  if (row->site)
    {
      gomp_put (out, "  ");
      print_name (out, gomp_site_name (row->site));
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
  print_name (out, program_invocation_short_name);
  gomp_put (out, ", process %ld, over", (long) getpid ());
  print_time (out, 0, run->ended - run->began);
  gomp_put_char (out, '\n');

  const struct gomp_row *last = NULL;
  for (const struct gomp_row *row = sorted_rows (tally); row; row = row->next)
    if (row->figures.calls > 0)
      {
	if (last == NULL || row->subject.activity != last->subject.activity)
	  gomp_put (out, "%s", headings[row->subject.activity]);
	print_row (out, row);
	last = row;
      }
  if (last == NULL)
    gomp_put (out, "No parallel region, loop or task ran.\n");
  gomp_flush (out);
}
