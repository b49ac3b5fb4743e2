/* The order in which a thread looks at the others.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/victims.h"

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

static int
compare_keys (const void *a, const void *b)
{
  uint64_t x = *(const uint64_t *) a, y = *(const uint64_t *) b;
  return (x > y) - (x < y);
}

/* Return MEMBER's victims.  Among equals each thread starts after itself, so
   that thieves spread out.  */

static struct gomp_victims *
sort_victims (const struct gomp_member *member)
{
  const struct gomp_team *team = member->team;
  const struct gomp_topology *topology
    = team->tasks.nnodes > 1 ? gomp_topology () : NULL;
  unsigned nthreads = team->nthreads, count = nthreads - 1;
  uint64_t *keys = gomp_malloc (nthreads * sizeof *keys);
  struct gomp_victims *victims
    = gomp_malloc (sizeof *victims + count * sizeof (struct gomp_member *));

  victims->nnear = 0;
  for (unsigned step = 1; step <= count; step++)
    {
      const struct gomp_member *other
	= team->members[(member->id + step) % nthreads];
      uint64_t distance
	= gomp_steal_distance (topology, &member->location, &other->location);
      victims->nnear += distance <= SAME_NODE;
      keys[step - 1] = distance << 32 | step;
    }
  qsort (keys, count, sizeof *keys, compare_keys);
  for (unsigned i = 0; i < count; i++)
    victims->members[i]
      = team->members[(member->id + (uint32_t) keys[i]) % nthreads];
  free (keys);
  return victims;
}

const struct gomp_victims *
gomp_victims (struct gomp_member *member)
{
  /* Any thread may be the first to ask, and releases its answer to the rest.  */
  struct gomp_victims *victims
    = __atomic_load_n (&member->tasks.victims, __ATOMIC_ACQUIRE);
  if (gomp_likely (victims != NULL))
    return victims;

  struct gomp_victims *mine = sort_victims (member);
  if (__atomic_compare_exchange_n (&member->tasks.victims, &victims, mine,
				   false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
    return mine;
  free (mine);
  return victims;
}
