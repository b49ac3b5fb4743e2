/* Observation from the library's loading to the process's exit.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/cost.h"
#include "observe/exit.h"
#include "observe/listener.h"
#include "observe/output.h"
#include "observe/outside.h"
#include "support/variable.h"
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* That is 28 MB of memory, and about 70 MB of JSON for a browser to hold.  */
#define DEFAULT_EVENTS 500000

static const char stats_variable[] = "GOMP_STATS";
static const char trace_variable[] = "GOMP_TRACE";
static const char events_variable[] = "GOMP_TRACE_EVENTS";
/* What GOMP_TRACE=true stands for.  */
static const char default_pattern[] = "gomp-trace-%p.json";

struct gomp_observe_switches gomp_observe;

#define HEAR(NAME) .NAME = gomp_observe_##NAME,
static const struct gomp_listener listener = { GOMP_EACH_EVENT (HEAR) };

/* GOMP_TRACE, and the folder that it is relative to, if any.  The program may
   change both before it exits.  */
static char *pattern, *folder;
static unsigned long event_limit = DEFAULT_EVENTS;
static struct gomp_run run;
/* Whether this process is the child of a fork that came after we loaded.  */
static bool forked;

static void
begin_run (void)
{
  gomp_trace_set_limit (event_limit);
  run.began = gomp_observe_now ();
  gomp_outside_reset (run.began);
  clock_gettime (CLOCK_REALTIME_COARSE, &run.began_for_files);
}

/* The child of a fork reports only what it does itself.  */

static void
after_fork (void)
{
  forked = true;
  gomp_recorders_after_fork ();
  begin_run ();
}

/* Return a copy of the file name in GOMP_TRACE, without the white space around it, or NULL
   if that asks for no trace.  */

static char *
read_pattern (void)
{
  const char *name = secure_getenv (trace_variable);
  if (name == NULL || !gomp_variable (trace_variable))
    return NULL;
  int truth = gomp_find_boolean (name);
  if (truth >= 0)
    return truth ? strdup (default_pattern) : NULL;

  size_t length = gomp_trim (&name, "");
  return strndup (name, length);
}

static void
read_trace_variables (void)
{
  pattern = read_pattern ();
  if (pattern == NULL)
    return;
  gomp_observe.trace = true;
  if (*pattern != '/')
    folder = getcwd (NULL, 0);

  const char *text = gomp_variable (events_variable);
  unsigned long limit;
  if (text && gomp_scan_number (&text, LONG_MAX, &limit) && *text == '\0'
      && limit > 0)
    event_limit = limit;
  else if (text)
    gomp_variable_refuse (events_variable, "a positive integer");
}

/* Store this process's path for the trace in the SIZE bytes at PATH, cut short if
   need be.  Return whether it has the process's id.  */

static bool
expand_pattern (char *path, size_t size)
{
  bool own = false;
  size_t used
    = snprintf (path, size, "%s%s", folder ? folder : "", folder ? "/" : "");
  for (const char *p = pattern; *p && used < size; p++)
    if (p[0] == '%' && p[1] == 'p')
      {
	used += snprintf (path + used, size - used, "%ld", (long) getpid ());
	own = true;
	p++;
      }
    else
      {
	used += snprintf (path + used, size - used, "%c", *p);
	p += p[0] == '%' && p[1] == '%';
      }
  return own;
}

static void
save_trace (const struct gomp_trace *trace)
{
  /* A path that is cut short is still too long for the kernel.  */
  static char path[PATH_MAX + 1];
  if (expand_pattern (path, sizeof path) || !forked)
    gomp_write_trace (path, trace, &run);
  else
    gomp_warn_at_exit (
      "process %ld, the child of a fork, leaves %s to its parent; put "
      "%%p in %s to trace both",
      (long) getpid (), path, trace_variable);
}

static bool
is_empty (const struct gomp_tally *tally)
{
  for (unsigned i = 0; i < GOMP_TALLY_BUCKETS; i++)
    if (tally->buckets[i])
      return false;
  return true;
}

static void
report (void)
{
  static struct gomp_findings findings;

  if (!gomp_recorders_collect (&findings))
    gomp_warn_at_exit ("exit interrupted a thread's report; some statistics "
		       "and events are lost");
  run.ended = gomp_observe_now ();
  if (forked && is_empty (&findings.tally))
    return;
  if (gomp_observe.stats)
    gomp_print_stats (&findings.tally, &run);
  if (gomp_observe.trace)
    save_trace (&findings.trace);
}

void
gomp_observe_read_environment (void)
{
  /* A set-uid program must neither write where its user says nor show its
     addresses.  */
  gomp_observe.stats = secure_getenv (stats_variable)
		       && gomp_variable_boolean (stats_variable, false);
  read_trace_variables ();
  gomp_events.any = gomp_observe.stats || gomp_observe.trace;
  gomp_events.slow_tasks = gomp_events.any || gomp_cancel_var;
  if (!gomp_events.any)
    return;

  gomp_listener = &listener;
  gomp_keep_stderr ();
  gomp_recorders_init ();
  if (gomp_observe.stats)
    gomp_measure_costs ();
  pthread_atfork (NULL, NULL, after_fork);
  gomp_call_at_exit (report);
  begin_run ();
}

void
gomp_observe_display_environment (void)
{
  gomp_variable_display (stats_variable, gomp_observe.stats ? "true" : "false");
  fprintf (stderr, GOMP_DISPLAY_PREFIX "%s = '%s'\n", trace_variable,
	   pattern ? pattern : "");
  fprintf (stderr, GOMP_DISPLAY_PREFIX "%s = '%lu'\n", events_variable,
	   event_limit);
}
