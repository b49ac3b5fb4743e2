/* Cutting a team into groups.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/groups.h"
#include "hierarchical_schedule/range.h"
#include "support/variable.h"
#include <limits.h>
#include <stdio.h>

static const char variable[] = "OMP_MAX_THREAD_GROUP_SIZE";
static unsigned size_limit = 1;

void
gomp_groups_read_environment (void)
{
  const char *text = gomp_variable (variable);
  unsigned long size;
  if (text == NULL)
    return;
  if (gomp_scan_number (&text, INT_MAX, &size) && size > 0 && *text == '\0')
    size_limit = size;
  else
    gomp_variable_refuse (variable, "a positive integer");
}

void
gomp_groups_display_environment (void)
{
  fprintf (stderr, "  %s = '%u'\n", variable, size_limit);
}

unsigned
gomp_groups_size_limit (void)
{
  return size_limit;
}

unsigned
gomp_groups_of_team (const struct gomp_team *team, unsigned *masters)
{
  /* Groups grow beyond the limit only when a word could not name them all.  */
  unsigned size
    = gomp_max (size_limit, (team->nthreads - 1) / GOMP_MAX_GROUPS + 1);
  unsigned ngroups = (team->nthreads - 1) / size + 1;
  for (unsigned group = 0; group < ngroups; group++)
    masters[group] = group * size;
  masters[ngroups] = team->nthreads;
  return ngroups;
}
