/* Cutting a team into groups.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A group is a run of consecutive threads: either a fixed number of them, or as
   many as are bound within one domain of the machine.  */

#include "hierarchical_schedule/groups.h"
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
    fprintf (stderr, GOMP_DISPLAY_PREFIX "%s = '%u'\n", variable, size_limit);
  else
    gomp_variable_display (variable, gomp_level_names[domain_level]);
}

unsigned
gomp_groups_size_limit (const struct gomp_groups *groups)
{
  /* A domain may hold more threads than it has CPUs.  */
  unsigned limit = size_limit;
  for (unsigned group = 0; group < groups->ngroups; group++)
    limit
      = gomp_max (limit, groups->masters[group + 1] - groups->masters[group]);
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
  unsigned ngroups = (nthreads - 1) / size_limit + 1;
  for (unsigned group = 0; group < ngroups; group++)
    masters[group] = group * size_limit;
  return ngroups;
}

unsigned
gomp_groups_of_team (const struct gomp_binding *binding, unsigned nthreads,
		     unsigned *masters)
{
  unsigned ngroups = domain_level != GOMP_UNKNOWN && binding->parent.seat != 0
		       ? cut_by_domain (binding, masters)
		       : cut_by_size (nthreads, masters);
  masters[ngroups] = nthreads;
  return ngroups;
}

void
gomp_groups_init (struct gomp_groups *groups,
		  const struct gomp_binding *binding, unsigned nthreads)
{
  groups->nthreads = nthreads;
  groups->masters = gomp_malloc ((nthreads + 1UL) * sizeof (unsigned));
  groups->of_thread = gomp_malloc (nthreads * sizeof (unsigned));
  groups->ngroups = gomp_groups_of_team (binding, nthreads, groups->masters);
  for (unsigned thread = 0, group = 0; thread < nthreads; thread++)
    {
      group += thread == groups->masters[group + 1];
      groups->of_thread[thread] = group;
    }
}

void
gomp_groups_init_next (struct gomp_groups *groups)
{
  /* OMP_DYNAMIC may give fewer, but never more.  */
  const struct gomp_task_icv *icv = gomp_icv (false);
  unsigned nthreads
    = icv->max_active_levels_var == 0
	? 1
	: gomp_min (gomp_nthreads_var (icv), icv->thread_limit_var);
  struct gomp_binding binding = { 0 };
  if (domain_level != GOMP_UNKNOWN && nthreads > 1)
    gomp_binding_init (&binding, nthreads, 0);
  gomp_groups_init (groups, &binding, nthreads);
}

void
gomp_groups_destroy (struct gomp_groups *groups)
{
  free (groups->masters);
  free (groups->of_thread);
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
