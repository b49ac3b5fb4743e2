/* Which loops are hierarchical: the variables and run-sched-var.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/settings.h"
#include "hierarchical_schedule/agreement.h"
#include "hierarchical_schedule/groups.h"
#include "hierarchical_schedule/switches.h"
#include "support/variable.h"
#include <limits.h>
#include <stdio.h>
#include <string.h>

bool gomp_dynamic_is_hierarchical, gomp_static_by_default;

bool
gomp_hier_set_schedule (struct gomp_task_icv *icv, unsigned kind, int chunk)
{
  unsigned plain = kind & ~GFS_MONOTONIC;
  if (plain != GFS_HIERARCHICAL)
    {
      /* Upstream ignores a kind that it does not know.  */
      if (plain >= GFS_STATIC && plain <= GFS_AUTO)
	icv->hierarchical.run_sched = GOMP_RUN_SCHED_UPSTREAM;
      return false;
    }

  icv->hierarchical.run_sched
    = chunk > 0 ? GOMP_RUN_SCHED_CHUNKED : GOMP_RUN_SCHED_ADAPTIVE;
  icv->run_sched_var = GFS_DYNAMIC | (kind & GFS_MONOTONIC);
  icv->run_sched_chunk_size = chunk > 0 ? chunk : 1;
  gomp_hier_schedule_changed ();
  return true;
}

void
gomp_hier_get_schedule (const struct gomp_task_icv *icv, unsigned *kind,
			int *chunk)
{
  if (icv->hierarchical.run_sched != GOMP_RUN_SCHED_UPSTREAM)
    *kind = GFS_HIERARCHICAL | (*kind & GFS_MONOTONIC);
  if (icv->hierarchical.run_sched == GOMP_RUN_SCHED_ADAPTIVE)
    *chunk = 0;
}

bool
gomp_runtime_is_hierarchical (const struct gomp_task_icv *icv)
{
  return icv->run_sched_var == GFS_DYNAMIC
	 && (icv->hierarchical.run_sched != GOMP_RUN_SCHED_UPSTREAM
	     || gomp_dynamic_is_hierarchical);
}

bool
gomp_hier_serves (long sched)
{
  if (gomp_unlikely (gomp_keeps_static ()))
    return true;
  /* For GOMP_loop_start, GFS_AUTO means schedule(nonmonotonic: runtime).  Any
     loop that must be monotonic has GFS_MONOTONIC added.  */
  if (sched == GFS_RUNTIME || sched == GFS_AUTO)
    {
      gomp_agree_on_schedule (gomp_thread ());
      return gomp_runtime_is_hierarchical (gomp_icv (false));
    }
  if (sched == (GFS_RUNTIME | GFS_MONOTONIC))
    return gomp_icv (false)->hierarchical.run_sched == GOMP_RUN_SCHED_ADAPTIVE;
  return ((unsigned) sched & ~GFS_MONOTONIC) == GFS_HIERARCHICAL
	 || (sched == GFS_DYNAMIC && gomp_dynamic_is_hierarchical);
}

struct gomp_hier_request
gomp_hier_request (long sched, uint64_t chunk)
{
  /* Our compiler puts half of the site above the schedule.  */
  uint64_t site = (uint64_t) sched >> 32;
  if ((unsigned) sched == GFS_HIERARCHICAL)
    return (struct gomp_hier_request){ .chunk = chunk,
				       .site = site,
				       .own_compiler = site != 0 };
  if (sched == GFS_DYNAMIC)
    return (struct gomp_hier_request){ .chunk = gomp_max (chunk, 1),
				       .dynamic = true,
				       .first_decides = true };

  const struct gomp_task_icv *icv = gomp_icv (false);
  unsigned char mode = icv->hierarchical.run_sched;
  return (struct gomp_hier_request){ .chunk = mode == GOMP_RUN_SCHED_ADAPTIVE
						? 0
						: icv->run_sched_chunk_size,
				     .dynamic = mode == GOMP_RUN_SCHED_UPSTREAM,
				     .first_decides = true };
}

/* What a value of OMP_SCHEDULE says.  */

struct schedule
{
  enum
  {
    INVALID,
    UPSTREAMS,
    OURS
  } owner;
  bool monotonic;
  unsigned long chunk;
};

static struct schedule
parse_schedule (const char *text)
{
  struct schedule schedule
    = { .monotonic = gomp_scan_word (&text, "monotonic") };
  bool valid = !(schedule.monotonic || gomp_scan_word (&text, "nonmonotonic"))
	       || gomp_scan_word (&text, ":");
  bool upstreams
    = gomp_scan_word (&text, "static") || gomp_scan_word (&text, "dynamic")
      || gomp_scan_word (&text, "guided") || gomp_scan_word (&text, "auto");
  if (valid && (upstreams || gomp_scan_word (&text, "hierarchical"))
      && (!gomp_scan_word (&text, ",")
	  || gomp_scan_number (&text, INT_MAX, &schedule.chunk))
      && *text == '\0')
    schedule.owner = upstreams ? UPSTREAMS : OURS;
  return schedule;
}

static const char for_host[] = "OMP_SCHEDULE", for_all[] = "OMP_SCHEDULE_ALL";

bool
gomp_hier_takes_schedule (const char *entry)
{
  const char *text
    = gomp_entry_value (entry, for_host) ?: gomp_entry_value (entry, for_all);
  return text && parse_schedule (text).owner != UPSTREAMS;
}

/* Return what TEXT, the value of the variable NAME, says.  If it is null or invalid,
   return FALLBACK.  */

static struct schedule
check_schedule (const char *name, const char *text, struct schedule fallback)
{
  if (text == NULL)
    return fallback;
  struct schedule schedule = parse_schedule (text);
  if (schedule.owner != INVALID)
    return schedule;
  gomp_variable_refuse (name,
			"static, dynamic, guided, auto or hierarchical, and "
			"optionally a comma and a positive chunk size");
  return fallback;
}

/* Read the host's schedule, unless it is one of upstream's.  Return whether that
   leaves upstream nothing to do.  */

static bool
read_schedule (void)
{
  struct schedule schedule = { .owner = INVALID };
  schedule
    = check_schedule (for_all, gomp_variable_for_all (for_all), schedule);
  schedule = check_schedule (for_host, gomp_variable (for_host), schedule);
  if (schedule.owner == OURS)
    gomp_hier_set_schedule (&gomp_global_icv,
			    GFS_HIERARCHICAL
			      | (schedule.monotonic ? GFS_MONOTONIC : 0),
			    (int) schedule.chunk);
  return schedule.owner != UPSTREAMS;
}

static const char *const dynamic_choices[]
  = { "dynamic", "hierarchical", NULL };

bool
gomp_hier_read_environment (void)
{
  gomp_asymmetric_fence_prepare ();
  gomp_groups_read_environment ();
  gomp_global_icv.hierarchical.no_stealing
    = !gomp_variable_boolean ("OMP_HIERARCHICAL_STEALING", true);
  gomp_static_by_default
    = gomp_variable_boolean ("OMP_HIERARCHICAL_STATIC", false);
  gomp_dynamic_is_hierarchical
    = gomp_variable_choice ("GOMP_DYNAMIC_SCHEDULE", dynamic_choices, 0);
  return read_schedule ();
}

void
gomp_hier_display_schedule (void)
{
  fputs ("HIERARCHICAL", stderr);
  if (gomp_global_icv.hierarchical.run_sched == GOMP_RUN_SCHED_CHUNKED)
    fprintf (stderr, ",%d", gomp_global_icv.run_sched_chunk_size);
}

void
gomp_hier_display_environment (void)
{
  gomp_groups_display_environment ();
  gomp_variable_display ("OMP_HIERARCHICAL_STEALING",
			 gomp_global_icv.hierarchical.no_stealing ? "false"
								  : "true");
  gomp_variable_display ("OMP_HIERARCHICAL_STATIC",
			 gomp_static_by_default ? "true" : "false");
  gomp_variable_display ("GOMP_DYNAMIC_SCHEDULE",
			 dynamic_choices[gomp_dynamic_is_hierarchical]);
}
