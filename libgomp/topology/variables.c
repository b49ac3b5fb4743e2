/* OMP_PROC_BIND, OMP_PLACES and GOMP_CPU_AFFINITY.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "topology/binding.h"
#include "support/machine.h"
#include "support/variable.h"
#include "topology/places.h"
#include <stdio.h>
#include <string.h>

/* The policy when no variable gives one.  */
static omp_proc_bind_t default_policy = omp_proc_bind_false;

/* The policy that pins, for each level in OMP_PROC_BIND.  */
static char *inner_policies;
static unsigned ninner_policies;

void
gomp_binding_set_default (omp_proc_bind_t policy)
{
  default_policy = policy;
}

omp_proc_bind_t
gomp_inner_policy (unsigned level)
{
  /* The last does not repeat, as the teams nested in one place would all pin
     their threads to the same CPUs of it.  */
  return level < ninner_policies ? inner_policies[level] : omp_proc_bind_false;
}

/* Warn of MISTAKE in TEXT, the value of the variable NAME.  */

static void
refuse (const char *name, const char *text, struct gomp_mistake mistake)
{
  const char *at = mistake.at + strspn (mistake.at, " \t\n\v\f\r");
  char found[32] = "the end";
  if (*at != '\0')
    snprintf (found, sizeof found, "'%.*s'",
	      (int) gomp_min (strcspn (at, "\n\r"), 24), at);
  gomp_error ("Invalid value for environment variable %s: at position %td, "
	      "expected %s but found %s; ignoring the variable",
	      name, at - text + 1, mistake.expected, found);
}

/* Read primary, master, close or spread at *TEXT into *POLICY.  */

static bool
scan_policy (const char **text, char *policy)
{
  if (gomp_scan_word (text, "primary") || gomp_scan_word (text, "master"))
    *policy = omp_proc_bind_primary;
  else if (gomp_scan_word (text, "close"))
    *policy = omp_proc_bind_close;
  else if (gomp_scan_word (text, "spread"))
    *policy = omp_proc_bind_spread;
  else
    return false;
  return true;
}

/* Read TEXT, a value of OMP_PROC_BIND, into OUTER and INNER, which are cleared
   and have room.  Return how many levels it has, or zero after filling
   *MISTAKE.  */

static unsigned
parse_policies (const char *text, char *outer, char *inner,
		struct gomp_mistake *mistake)
{
  static const char policy[] = "primary, master, close or spread";

  bool on = gomp_scan_word (&text, "true");
  if (on || gomp_scan_word (&text, "false"))
    {
      *outer = on ? omp_proc_bind_true : omp_proc_bind_false;
      return *text == '\0' || gomp_expected (mistake, text, "the end");
    }

  unsigned count = 0;
  do
    {
      if (!scan_policy (&text, &outer[count]))
	return gomp_expected (
	  mistake, text,
	  count ? policy : "true, false, primary, master, close or spread");
      if (gomp_scan_word (&text, ":") && !scan_policy (&text, &inner[count]))
	return gomp_expected (mistake, text, policy);
      count++;
    }
  while (gomp_scan_word (&text, ","));
  return *text == '\0' ? count
		       : gomp_expected (mistake, text, "',' or the end");
}

static const char for_host[] = "OMP_PROC_BIND", for_all[] = "OMP_PROC_BIND_ALL";

bool
gomp_binding_takes_policies (const char *entry)
{
  /* Upstream keeps the value for the devices, if it is one that they can have.  */
  const char *text = gomp_entry_value (entry, for_all);
  if (text == NULL)
    return gomp_entry_value (entry, for_host) != NULL;

  size_t room = strlen (text) + 1;
  char *outer = gomp_malloc_cleared (2 * room);
  struct gomp_mistake mistake;
  bool valid = parse_policies (text, outer, outer + room, &mistake) > 0;
  free (outer);
  return !valid || strchr (text, ':');
}

/* Take the policies from TEXT, the value of the variable NAME.  Return whether it is
   set and valid.  */

static bool
read_policies (const char *name, const char *text)
{
  static char *kept;
  if (text == NULL)
    return false;

  size_t room = strlen (text);
  char *outer = gomp_malloc_cleared (2 * room), *inner = outer + room;
  struct gomp_mistake mistake;
  unsigned count = parse_policies (text, outer, inner, &mistake);
  if (count == 0)
    {
      refuse (name, text, mistake);
      free (outer);
      return false;
    }

  free (kept);
  kept = outer;
  gomp_global_icv.bind_var = outer[0];
  inner_policies = inner;
  ninner_policies = count;
  gomp_bind_var_list = count > 1 ? outer : NULL;
  gomp_bind_var_list_len = count > 1 ? count : 0;
  return true;
}

/* Check the variable NAME with PARSE.  If WANTED and LIST is empty, its places
   become LIST's.  */

static void
read_places (const char *name, __typeof (gomp_parse_places) *parse, bool wanted,
	     struct gomp_place_list *list)
{
  /* A value that is only checked needs no machine.  */
  static const struct gomp_topology no_machine;

  const char *text = gomp_variable (name);
  if (text == NULL)
    return;

  struct gomp_place_list found = { 0 };
  struct gomp_mistake mistake;
  wanted = wanted && list->count == 0;
  if (!parse (&found, wanted ? gomp_topology () : &no_machine, text, &mistake))
    refuse (name, text, mistake);
  else if (wanted && found.count == 0)
    gomp_error ("None of the places in %s has a CPU that this process may "
		"use; ignoring the variable",
		name);
  else if (wanted)
    {
      if (found.dropped > 0)
	gomp_error ("Number of places reduced from %u to %u because some "
		    "places in %s have no CPU that this process may use",
		    found.count + found.dropped, found.count, name);
      *list = found;
    }
}

void
gomp_binding_read_environment (void)
{
  char *policy = &gomp_global_icv.bind_var;
  bool chosen = read_policies (for_all, gomp_variable_for_all (for_all));
  chosen |= read_policies (for_host, gomp_variable (for_host));
  bool wanted = !chosen || *policy != omp_proc_bind_false;
  struct gomp_place_list list = { 0 };
  read_places ("OMP_PLACES", gomp_parse_places, wanted, &list);
  read_places ("GOMP_CPU_AFFINITY", gomp_parse_cpu_affinity, wanted, &list);

  if (!chosen)
    *policy = (char) (list.count > 0 ? omp_proc_bind_true : default_policy);
  if (*policy != omp_proc_bind_false && list.count == 0)
    gomp_places_add_level (&list, gomp_topology (), GOMP_LEVEL_CORE,
			   GOMP_MAX_PLACES);
  gomp_places_list = list.places;
  gomp_places_list_len = list.count;
}

void
gomp_binding_display_policies (void)
{
  /* MASTER is what stock libgomp prints for primary.  */
  static const char *const names[]
    = { "FALSE", "TRUE", "MASTER", "CLOSE", "SPREAD" };

  fputs (GOMP_DISPLAY_PREFIX "OMP_PROC_BIND = '", stderr);
  for (unsigned level = 0; level == 0 || level < ninner_policies; level++)
    {
      int outer = level ? gomp_bind_var_list[level] : gomp_global_icv.bind_var;
      fprintf (stderr, "%s%s", level ? "," : "", names[outer]);
      if (gomp_inner_policy (level) != omp_proc_bind_false)
	fprintf (stderr, ":%s", names[gomp_inner_policy (level)]);
    }
  fputs ("'\n", stderr);
}

void
gomp_binding_display_places (void)
{
  fputs (GOMP_DISPLAY_PREFIX "OMP_PLACES = '", stderr);
  for (unsigned place = 0; place < gomp_places_list_len; place++)
    {
      struct gomp_cpuset cpus = { 0 };
      gomp_seat_cpus (&cpus, gomp_seat (place, GOMP_NO_PIN));
      char *text = gomp_cpuset_format (&cpus, true);
      fprintf (stderr, "%s{%s}", place ? "," : "", text);
      free (text);
      gomp_cpuset_clear (&cpus);
    }
  fputs ("'\n", stderr);

  if (gomp_simulated ())
    fprintf (stderr, GOMP_DISPLAY_PREFIX "GOMP_SYSFS_ROOT = '%s'\n",
	     gomp_sysfs_root ());
}
