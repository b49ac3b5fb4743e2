/* Cutting a team into groups.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A group is a run of consecutive threads: either a fixed number of them, or as
   many as are bound within one domain of the machine.  */

#include "hierarchical_schedule/groups.h"
#include "hierarchical_schedule/hierarchy.h"
#include "support/variable.h"
#include "topology/binding.h"
#include <limits.h>
#include <stdio.h>

static const char variable[] = "OMP_MAX_THREAD_GROUP_SIZE";

/* The level whose domains the groups follow, or GOMP_UNKNOWN.  */
static int domain_level = GOMP_UNKNOWN;
/* The size of groups that follow none.  */
static unsigned size_limit = 1;

void
gomp_groups_read_environment (void)
{
  const char *text = gomp_variable (variable);
  if (text == NULL)
    return;

  int level = gomp_find_choice (text, gomp_level_names);
  unsigned long size;
  if (level > GOMP_LEVEL_THREAD)
    {
      domain_level = level;
      size_limit = gomp_largest_domain (gomp_topology (), level);
      gomp_binding_set_default (omp_proc_bind_spread);
    }
  else if (gomp_scan_number (&text, INT_MAX, &size) && size > 0
	   && *text == '\0')
    size_limit = size;
  else
    gomp_variable_refuse (variable, "a positive integer, cores, ll_caches, "
				    "numa_domains or sockets");
}

void
gomp_groups_display_environment (void)
{
  if (domain_level == GOMP_UNKNOWN)
    fprintf (stderr, "  %s = '%u'\n", variable, size_limit);
  else
    {
      fprintf (stderr, "  %s = '", variable);
      for (const char *c = gomp_level_names[domain_level]; *c; c++)
	fputc (*c == '_' ? *c : *c - 'a' + 'A', stderr);
      fputs ("'\n", stderr);
    }
}

unsigned
gomp_groups_size_limit (void)
{
  struct gomp_thread *thr = gomp_thread ();
  if (domain_level == GOMP_UNKNOWN || gomp_thread_alone (thr))
    return size_limit;

  /* A domain may hold more threads than it has CPUs.  */
  const struct gomp_hierarchy *hierarchy = gomp_cursor_of (thr)->hierarchy;
  unsigned limit = size_limit;
  for (unsigned group = 0; group < hierarchy->ngroups; group++)
    limit = gomp_max (limit, hierarchy->masters[group + 1]
			       - hierarchy->masters[group]);
  return limit;
}

/* Return whether threads at the seats A and B belong together.  Those whose
   place is wider than a domain are as close as can be known if they share
   it.  */

static bool
seats_together (gomp_seat_t a, gomp_seat_t b)
{
  struct gomp_location at_a = gomp_seat_location (a);
  struct gomp_location at_b = gomp_seat_location (b);
  return a == b || gomp_same_domain (&at_a, &at_b, domain_level);
}

/* Store in MASTERS the first thread of each domain's run in a team with
   BINDING, and return how many there are.  */

static unsigned
cut_by_domain (const struct gomp_binding *binding, unsigned *masters)
{
  unsigned ngroups = 0;
  gomp_seat_t previous = 0;
  for (unsigned thread = 0; thread < binding->nthreads; thread++)
    {
      gomp_seat_t seat = gomp_binding_placement (binding, thread).seat;
      if (!seats_together (previous, seat))
	masters[ngroups++] = thread;
      previous = seat;
    }
  return ngroups;
}

/* Likewise for groups of one size in a team of NTHREADS.  */

static unsigned
cut_by_size (unsigned nthreads, unsigned *masters)
{
  /* Groups grow beyond the limit only when a word could not name them all.  */
  unsigned size = gomp_max (size_limit, (nthreads - 1) / GOMP_MAX_GROUPS + 1);
  unsigned ngroups = (nthreads - 1) / size + 1;
  for (unsigned group = 0; group < ngroups; group++)
    masters[group] = group * size;
  return ngroups;
}

unsigned
gomp_groups_of_team (const struct gomp_binding *binding, unsigned nthreads,
		     unsigned *masters)
{
  unsigned ngroups = 0;
  if (domain_level != GOMP_UNKNOWN && binding->parent.seat != 0)
    ngroups = cut_by_domain (binding, masters);
  if (ngroups == 0 || ngroups > GOMP_MAX_GROUPS)
    ngroups = cut_by_size (nthreads, masters);
  masters[ngroups] = nthreads;
  return ngroups;
}

struct gomp_location
gomp_group_location (const struct gomp_binding *binding, unsigned first,
		     unsigned last)
{
  struct gomp_location whole = gomp_binding_location (binding, first);
  for (unsigned thread = first + 1; thread < last; thread++)
    {
      struct gomp_location part = gomp_binding_location (binding, thread);
      gomp_location_join (&whole, &part);
    }
  return whole;
}
