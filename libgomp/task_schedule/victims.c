/* The order in which a thread looks at the others.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/victims.h"
#include "task_schedule/roll.h"

enum
{
  SAME_CORE,
  SAME_CACHE,
  SAME_NODE
};

unsigned
gomp_steal_distance (const struct gomp_topology *topology,
		     const struct gomp_location *a,
		     const struct gomp_location *b)
{
  int from = a->in[GOMP_LEVEL_NODE], to = b->in[GOMP_LEVEL_NODE];
  if (topology && from != to)
    return SAME_NODE + gomp_node_distance (topology, from, to);
  if (gomp_same_domain (a, b, GOMP_LEVEL_CORE))
    return SAME_CORE;
  return gomp_same_domain (a, b, GOMP_LEVEL_CACHE) ? SAME_CACHE : SAME_NODE;
}

/* Sort the team's cells into the tiers of MEMBER.  The last has all that are too
   far for the others.  */

static void
find_tiers (struct gomp_member *member)
{
  const struct gomp_team_tasks *team = &member->team->tasks;
  const struct gomp_topology *topology
    = team->nnodes > 1 ? gomp_topology () : NULL;
  unsigned distances[GOMP_SUMMARY_BITS], count = 0;
  uint64_t left = 0;

  for (unsigned i = 0; i < team->ncells; i++)
    {
      unsigned distance = gomp_steal_distance (
	topology, &member->location, &team->cells[i]->members[0]->location);
      unsigned *nearest = &distances[i % GOMP_SUMMARY_BITS];
      if (i < GOMP_SUMMARY_BITS || distance < *nearest)
	*nearest = gomp_max (distance, SAME_CACHE);
      count += i < GOMP_SUMMARY_BITS;
      left |= gomp_bit (i);
    }

  for (unsigned tier = 0; tier < GOMP_TASK_TIERS && left; tier++)
    {
      unsigned least = -1U;
      for (unsigned i = 0; i < count; i++)
	if (left & gomp_bit (i))
	  least = gomp_min (least, distances[i]);
      for (unsigned i = 0; i < count; i++)
	if (distances[i] == least || tier + 1 == GOMP_TASK_TIERS)
	  member->tasks.tiers[tier] |= left & gomp_bit (i);
      left &= ~member->tasks.tiers[tier];
      member->tasks.near_tiers += least <= SAME_NODE;
    }
}

static const uint64_t *
tiers_of (struct gomp_member *member)
{
  if (gomp_unlikely (member->tasks.tiers[0] == 0))
    find_tiers (member);
  return member->tasks.tiers;
}

uint64_t
gomp_nearest_cells (struct gomp_member *member, uint64_t cells)
{
  const uint64_t *tier = tiers_of (member);
  while (!(*tier & cells))
    tier++;
  return *tier & cells;
}

uint64_t
gomp_cells_on_node (struct gomp_member *member)
{
  const uint64_t *tiers = tiers_of (member);
  uint64_t cells = 0;
  for (unsigned tier = 0; tier < member->tasks.near_tiers; tier++)
    cells |= tiers[tier];
  return cells;
}
