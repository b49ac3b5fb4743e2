/* The words of the advice.  docs/observing.md gives their form.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "observe/advice.h"
#include "observe/print.h"
#include "support/line_table.h"

static const struct
{
  const char *finding, *remedy;
  /* Whether the saving needs all of the cause to be removable.  */
  bool is_bound;
} texts[GOMP_CAUSES] = {
  [GOMP_UNEVEN_REGION]
  = { "Its threads get uneven shares of the work.",
      "Give its loop schedule(hierarchical), or if that has no schedule "
      "clause,\n    compile with -fopenmp-schedule=hierarchical." },
  [GOMP_UNEVEN_LOOP] = { "Its chunks are too large to even out the work.",
			 "Change its clause to schedule(hierarchical)." },
  [GOMP_RUNTIME_LOOP] = { "It has schedule(runtime), and loses time under",
			  "Run with gomp-run --schedule hierarchical." },
  [GOMP_DYNAMIC_CHUNKS]
  = { "Its threads compete for the chunks of schedule(dynamic).",
      "Run with gomp-run --dynamic hierarchical." },
  [GOMP_CROWDED] = { "It has more threads than CPUs:",
		     "Lower any num_threads clause, and run with gomp-run "
		     "--threads" },
  [GOMP_CROWDED_BY_NESTING] = { "Its nested teams have more threads than CPUs:",
				"Run with OMP_THREAD_LIMIT=" },
  [GOMP_CONTENDED_LOCK]
  = { "Its threads wait for a lock or a critical section.",
      "Use a reduction or a lock for each part of the data, or move work out "
      "of\n    the lock.",
      true },
  [GOMP_SMALL_TASKS]
  = { "Its tasks are too small to pay: they average",
      "Give each task 20 us of work or more: call the code directly below a "
      "cutoff,\n    or use taskloop with a grainsize." },
  [GOMP_ONE_WORKS]
  = { "One thread works while the others wait.",
      "Share out what single or master does; if it is a loop's work, give "
      "that\n    schedule(hierarchical).",
      true },
  [GOMP_TEAM_OF_ONE] = { "It runs with one thread.",
			 "Relax its if or num_threads clause, or the call of "
			 "omp_set_num_threads.\n    If it is a package's, "
			 "raise that package's own limit on threads.",
			 true },
  [GOMP_OUTSIDE]
  = { "Time passes outside any parallel region, above all there.",
      "Put the work that is done there in a parallel region.", true }
};

/* Print the name of SITE, after its file and line if those are known.  */

static void
print_site (struct gomp_writer *out, const struct gomp_site *site)
{
  /* Not on the stack, which may be small.  Only one thread reports.  */
  static struct gomp_source_line source;
  if (gomp_site_line (site, &source))
    {
      gomp_print_name (out, source.folder);
      gomp_put (out, "%s", source.folder[0] ? "/" : "");
      gomp_print_name (out, source.file);
      gomp_put (out, ":%u, in ", source.line);
    }
  gomp_print_name (out, gomp_site_name (site));
}

/* Print the first line of ADVICE, from COUNSEL.  */

static void
print_heading (struct gomp_writer *out, const struct gomp_advice *advice,
	       const struct gomp_counsel *counsel)
{
  gomp_put (out, "  Save %s",
	    texts[advice->cause].is_bound ? "up to" : "about");
  gomp_print_time (out, 0, advice->saving);
  gomp_put_char (out, ',');
  gomp_print_share (out, 0, advice->saving, counsel->run);
  gomp_put (out, ", %s",
	    advice->cause != GOMP_OUTSIDE ? "at "
	    : advice->row		  ? "before "
					  : "after the last region");
  if (advice->row)
    print_site (out, advice->row->site);
  if (advice->others)
    gomp_put (out, " and %u more", advice->others);
}

/* Print what ADVICE, in SETTING, has found.  */

static void
print_finding (struct gomp_writer *out, const struct gomp_advice *advice,
	       const struct gomp_setting *setting)
{
  const struct gomp_row *row = advice->row;
  gomp_put (out, "\n    %s", texts[advice->cause].finding);
  if (advice->cause == GOMP_RUNTIME_LOOP)
    gomp_put (out, " %s.", gomp_detail_name (GOMP_LOOP, row->subject.detail));
  else if (advice->cause == GOMP_CROWDED
	   || advice->cause == GOMP_CROWDED_BY_NESTING)
    gomp_put (out, " %u on %u.", row->figures.threads * row->evidence.teams,
	      setting->cpus);
  else if (advice->cause == GOMP_SMALL_TASKS)
    {
      gomp_print_time (out, 0, gomp_task_length (row, setting));
      gomp_put_char (out, '.');
    }
}

void
gomp_print_advice (struct gomp_writer *out, const struct gomp_counsel *counsel)
{
  if (counsel->delay)
    {
      gomp_put (out, "Other work held up the threads for");
      gomp_print_share (out, 0, counsel->delay, counsel->run);
      gomp_put (out, " of the run, so the advice is less sure.\n");
    }
  if (counsel->count == 0)
    {
      gomp_put (out,
		"Advice: none, as nothing was found that would save %d%% of "
		"the run.\n",
		GOMP_WORTHWHILE_PERCENT);
      return;
    }

  gomp_put (out, "Advice, for a run that would take");
  gomp_print_time (out, 0, counsel->run);
  gomp_put (out, " unobserved\n");
  for (unsigned i = 0; i < counsel->count; i++)
    {
      const struct gomp_advice *advice = &counsel->advice[i];
      print_heading (out, advice, counsel);
      print_finding (out, advice, &counsel->setting);
      gomp_put (out, "\n    %s", texts[advice->cause].remedy);
      if (advice->cause == GOMP_CROWDED)
	gomp_put (out, " %u.", counsel->setting.cpus);
      else if (advice->cause == GOMP_CROWDED_BY_NESTING)
	gomp_put (out, "%u.", counsel->setting.cpus);
      gomp_put_char (out, '\n');
    }
}
