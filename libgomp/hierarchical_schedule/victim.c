/* The choice of a group to steal from.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The score is a sum of terms, measured in levels of work.  To add a term, give
   struct gomp_victim the fact, fill it in search.c, and add a function here.  */

#include "hierarchical_schedule/victim.h"
#include "hierarchical_schedule/cost.h"
#include "topology/topology.h"

enum
{
  WORK_LEVELS = 64,
  /* Remote memory is about half as fast as local, so a range whose data is at
     hand is worth one twice its size.  */
  HOME_BONUS = WORK_LEVELS / 2,
  /* Another group's data on the thief's node is nearly as good, and better
     still in its cache.  These are chosen, not measured: the sum stays below
     HOME_BONUS, so that a group takes its own work back first.  */
  NODE_BONUS = HOME_BONUS * 3 / 4,
  CACHE_BONUS = HOME_BONUS / 8
};

/* A steal takes half, so the fuller the victim the fewer the steals.  */

static int
work_term (const struct gomp_victim *victim)
{
  if (victim->left >= victim->most_left)
    return WORK_LEVELS - 1;
  return (int) gomp_scale (WORK_LEVELS - 1, victim->left, victim->most_left);
}

/* A range's data lies with its first owner, whoever holds it now.  */

static int
home_term (const struct gomp_victim *victim)
{
  return victim->thief_is_owner ? HOME_BONUS : 0;
}

/* Another group's data is worth the speed at which the thief can read it:
   NODE_BONUS on the thief's node, nothing at the usual remote distance, and
   less beyond.  */

static int
distance_term (const struct gomp_victim *victim)
{
  if (victim->thief_is_owner)
    return 0;
  return NODE_BONUS * GOMP_REMOTE_DISTANCE / (int) victim->distance
	 - NODE_BONUS;
}

/* What a neighbour has read may still be in the cache that they share.  */

static int
cache_term (const struct gomp_victim *victim)
{
  return victim->shares_cache && !victim->thief_is_owner ? CACHE_BONUS : 0;
}

int
gomp_victim_score (const struct gomp_victim *victim)
{
  return work_term (victim) + home_term (victim) + distance_term (victim)
	 + cache_term (victim);
}
