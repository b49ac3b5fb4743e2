/* The table of GOMP_STATS.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* No number goes through a floating-point format, whose decimal point would be
   the program's locale's.  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/output.h"
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Print NS in a unit that suits it, in a column of WIDTH.  */

static void
print_time (FILE *out, int width, uint64_t ns)
{
  static const char *const units[] = { "us", "ms", "s" };
  unsigned unit = 0;
  for (; unit < 2 && ns >= 1000000; unit++)
    ns /= 1000;
  fprintf (out, " %*" PRIu64 ".%02u %-2s", width > 6 ? width - 6 : 0, ns / 1000,
	   (unsigned) (ns % 1000 / 10), units[unit]);
}

/* Print PART of WHOLE as a percentage, in a column of WIDTH.  */

static void
print_share (FILE *out, int width, uint64_t part, uint64_t whole)
{
  if (whole == 0)
    fprintf (out, " %*s", width, "-");
  else
    fprintf (out, " %*u%%", width - 1,
	     (unsigned) ((200 * (double) part / (double) whole + 1) / 2));
}

/* Print TEXT with nothing that would steer a terminal.  */

static void
print_name (FILE *out, const char *text)
{
  for (const unsigned char *p = (const unsigned char *) text; *p; p++)
    fputc (*p < ' ' || *p == 0x7f ? '?' : *p, out);
}

static void
print_row (FILE *out, const struct gomp_row *row)
{
  const struct gomp_figures *figures = &row->figures;
  enum gomp_activity activity = row->subject.activity;

  fprintf (out, "%11" PRIu64, figures->calls);
  print_time (out, 11, figures->time);
  if (activity <= GOMP_LOOP)
    print_share (out, 10,
		 figures->most_busy
		   - gomp_min (figures->mean_busy, figures->most_busy),
		 figures->most_busy);
  if (activity == GOMP_REGION)
    fprintf (out, " %8u", figures->threads);
  else if (activity != GOMP_WAIT)
    fprintf (out, " %12" PRIu64 " %11" PRIu64, figures->near_steals,
	     figures->far_steals);
  if (activity == GOMP_LOOP)
    print_share (out, 5, figures->at_home, figures->iterations);

  if (activity == GOMP_LOOP || activity == GOMP_WAIT)
    fprintf (out, "  %-*s", activity == GOMP_LOOP ? 12 : 0,
	     gomp_detail_name (activity, row->subject.detail));
  if (row->site)
    {
      fputs ("  ", out);
      print_name (out, gomp_site_name (row->site));
    }
  fputc ('\n', out);
}

/* Order the rows at A and B by activity, and then the longest first.  */

static int
compare_rows (const void *a, const void *b)
{
  const struct gomp_row *x = a, *y = b;
  if (x->subject.activity != y->subject.activity)
    return x->subject.activity < y->subject.activity ? -1 : 1;
  return (x->figures.time < y->figures.time)
	 - (x->figures.time > y->figures.time);
}

/* Return TALLY's rows in order, and store how many in *COUNT.  */

static struct gomp_row *
sorted_rows (const struct gomp_tally *tally, size_t *count)
{
  struct gomp_row *rows = NULL;
  size_t capacity = 0;

  *count = 0;
  for (unsigned i = 0; i < GOMP_TALLY_BUCKETS; i++)
    for (const struct gomp_row *row = tally->buckets[i]; row; row = row->next)
      {
	if (*count == capacity)
	  rows = gomp_realloc (rows, (capacity += 64) * sizeof *rows);
	rows[(*count)++] = *row;
      }
  if (rows)
    qsort (rows, *count, sizeof *rows, compare_rows);
  return rows;
}

static void
print_tables (FILE *out, const struct gomp_tally *tally,
	      const struct gomp_run *run)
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

  fputs ("\nlibgomp: statistics for ", out);
  print_name (out, program_invocation_short_name);
  fprintf (out, ", process %ld, over", (long) getpid ());
  print_time (out, 0, run->ended - run->began);
  fputc ('\n', out);

  size_t count;
  struct gomp_row *rows = sorted_rows (tally, &count);
  for (size_t i = 0; i < count; i++)
    {
      if (i == 0 || rows[i].subject.activity != rows[i - 1].subject.activity)
	fputs (headings[rows[i].subject.activity], out);
      print_row (out, &rows[i]);
    }
  if (count == 0)
    fputs ("No parallel region, loop or task ran.\n", out);
  free (rows);
}

void
gomp_print_stats (const struct gomp_tally *tally, const struct gomp_run *run)
{
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream (&text, &size);
  if (out == NULL)
    return;
  print_tables (out, tally, run);
  fclose (out);

  /* In one piece, so that the tables of several processes do not mix.  */
  fflush (stderr);
  for (size_t done = 0; done < size;)
    {
      ssize_t written = write (fileno (stderr), text + done, size - done);
      if (written < 0 && errno != EINTR)
	break;
      done += written < 0 ? 0 : written;
    }
  free (text);
}
