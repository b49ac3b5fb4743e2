/* What a team and its threads keep for hierarchical loops.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/hierarchy.h"
#include "hierarchical_schedule/groups.h"
#include "hierarchical_schedule/switches.h"
#include "hierarchical_schedule/terms.h"
#include "topology/binding.h"
#include "topology/node_memory.h"
#include <string.h>

enum
{
  /* Between two caches of a large machine, until a thread has measured it.  */
  TRANSFER_NS = 200
};

/* Cut the team of HIERARCHY into groups, and find where they are.  */

static void
form_groups (struct gomp_hierarchy *hierarchy)
{
  const struct gomp_binding *binding = &hierarchy->team->binding;
  struct gomp_groups *groups = &hierarchy->groups;

  gomp_groups_init (groups, binding, hierarchy->team->nthreads);
  hierarchy->size_limit = gomp_groups_size_limit (groups);
  hierarchy->topology = gomp_binding_is_off () ? NULL : gomp_topology ();
  hierarchy->locations
    = gomp_malloc (groups->ngroups * sizeof (struct gomp_location));
  for (unsigned group = 0; group < groups->ngroups; group++)
    hierarchy->locations[group] = gomp_group_location (
      binding, groups->masters[group], groups->masters[group + 1]);
}

/* Return the cursor for THREAD of HIERARCHY, on NODE.  */

static struct gomp_cursor *
new_cursor (struct gomp_hierarchy *hierarchy, unsigned thread, int node)
{
  struct gomp_cursor *cursor = gomp_node_alloc (sizeof *cursor, node);
  memset (cursor, 0, offsetof (struct gomp_cursor, log.entries));
  cursor->hierarchy = hierarchy;
  cursor->thread = thread;
  cursor->group = hierarchy->groups.of_thread[thread];
  cursor->node = node;
  cursor->transfer_ns[0] = cursor->transfer_ns[1] = TRANSFER_NS;
  cursor->stride = thread;
  gomp_batch_init (&cursor->batch);
  return cursor;
}

/* Return about what the timing of a batch adds to it: a reading of the clock, and as much again
   for the calls.  */

static unsigned
timing_ns (void)
{
  const unsigned readings = 4, most_ns = 50;
  uint64_t least = most_ns;
  for (unsigned i = 0; i < readings; i++)
    {
      int64_t before = gomp_rough_clock ();
      least = gomp_min (least, gomp_rough_clock () - before);
    }
  return 2 * least;
}

/* Return a new hierarchy for TEAM.  */

static struct gomp_hierarchy *
new_hierarchy (struct gomp_team *team)
{
  unsigned nthreads = team->nthreads;
  struct gomp_hierarchy *hierarchy
    = gomp_aligned_alloc (GOMP_CACHE_LINE, sizeof *hierarchy);
  *hierarchy = (struct gomp_hierarchy){
    .team = team,
    .cursors = gomp_malloc (nthreads * sizeof (struct gomp_cursor *)),
    .timing_ns = timing_ns (),
    .tickets = gomp_tickets_make ()
  };
  form_groups (hierarchy);

  struct gomp_location *locations = gomp_malloc (nthreads * sizeof *locations);
  for (unsigned thread = 0; thread < nthreads; thread++)
    {
      locations[thread] = team->members[thread]->location;
      hierarchy->cursors[thread]
	= new_cursor (hierarchy, thread, locations[thread].in[GOMP_LEVEL_NODE]);
    }
  gomp_tree_init (&hierarchy->tree, &hierarchy->groups, locations, false);
  if (hierarchy->groups.ngroups < nthreads)
    gomp_tree_init (&hierarchy->forest, &hierarchy->groups, locations, true);
  free (locations);

  /* At each level a line is written, and then read.  */
  hierarchy->look_ns = 2 * TRANSFER_NS * hierarchy->tree.depth;
  return hierarchy;
}

struct gomp_hierarchy *
gomp_hierarchy_create (struct gomp_team *team)
{
  /* Those who slept on the lock would wake each other one by one.  */
  for (struct gomp_wait wait = { 0 };; gomp_wait_poll (&wait))
    {
      struct gomp_hierarchy *hierarchy
	= __atomic_load_n (&team->hierarchy, __ATOMIC_ACQUIRE);
      if (hierarchy)
	return hierarchy;
      if (!__atomic_load_n (&team->hierarchy_begun, __ATOMIC_RELAXED)
	  && !__atomic_exchange_n (&team->hierarchy_begun, true,
				   __ATOMIC_RELAXED))
	__atomic_store_n (&team->hierarchy, new_hierarchy (team),
			  __ATOMIC_RELEASE);
    }
}

void
gomp_hier_free (struct gomp_team *team)
{
  struct gomp_hierarchy *hierarchy = team->hierarchy;
  if (hierarchy == NULL)
    return;

  team->hierarchy = NULL;
  team->hierarchy_begun = false;
  for (unsigned thread = 0; thread < hierarchy->groups.nthreads; thread++)
    gomp_node_free (hierarchy->cursors[thread], sizeof (struct gomp_cursor),
		    hierarchy->cursors[thread]->node);
  gomp_kinds_destroy (&hierarchy->kinds);
  gomp_tree_destroy (&hierarchy->tree);
  gomp_tree_destroy (&hierarchy->forest);
  gomp_groups_destroy (&hierarchy->groups);
  free (hierarchy->tickets);
  free (hierarchy->cursors);
  free (hierarchy->locations);
  gomp_aligned_free (hierarchy);
}

void
gomp_hier_region_end (struct gomp_team *team)
{
  if (gomp_unlikely (team->schedule_changed))
    team->schedule_changed = 0;
  gomp_keep_switches (team);
}
