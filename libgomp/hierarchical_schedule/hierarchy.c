/* Making and freeing what a team keeps for hierarchical loops.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/hierarchy.h"
#include "hierarchical_schedule/groups.h"
#include "topology/binding.h"
#include "topology/node_memory.h"

/* Return the node of GROUP in HIERARCHY, or GOMP_UNKNOWN.  */

static int
group_node (const struct gomp_hierarchy *hierarchy, unsigned group)
{
  return hierarchy->locations[group].in[GOMP_LEVEL_NODE];
}

/* Return a new board for HIERARCHY, before its first loop.  */

static struct gomp_board *
new_board (const struct gomp_hierarchy *hierarchy)
{
  struct gomp_board *board = gomp_malloc_cleared (
    sizeof *board + hierarchy->ngroups * sizeof (struct gomp_range *));
  board->users = hierarchy->nthreads;
  for (unsigned group = 0; group < hierarchy->ngroups; group++)
    {
      board->words[group] = gomp_node_alloc (sizeof (struct gomp_range),
					     group_node (hierarchy, group));
      *board->words[group] = (struct gomp_range){ 0 };
    }
  return board;
}

/* Put BOARD, which no thread uses, back as it was when new.  */

static void
reset_board (const struct gomp_hierarchy *hierarchy, struct gomp_board *board)
{
  board->next = NULL;
  board->users = hierarchy->nthreads;
  for (unsigned loop = 0; loop < GOMP_RANGE_LOOPS; loop++)
    {
      free (board->parts[loop]);
      board->parts[loop] = NULL;
    }
  for (unsigned group = 0; group < hierarchy->ngroups; group++)
    *board->words[group] = (struct gomp_range){ 0 };
}

/* Free BOARD and those that follow it.  */

static void
free_boards (const struct gomp_hierarchy *hierarchy, struct gomp_board *board)
{
  while (board)
    {
      struct gomp_board *next = board->next;
      reset_board (hierarchy, board);
      for (unsigned group = 0; group < hierarchy->ngroups; group++)
	gomp_node_free (board->words[group], sizeof (struct gomp_range),
			group_node (hierarchy, group));
      free (board);
      board = next;
    }
}

void
gomp_cursor_change_board (struct gomp_cursor *cursor)
{
  struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  struct gomp_board *old = cursor->board;

  gomp_mutex_lock (&hierarchy->lock);
  if (old->next == NULL)
    {
      old->next = hierarchy->spare ? hierarchy->spare : new_board (hierarchy);
      hierarchy->spare = NULL;
    }
  cursor->board = old->next;
  cursor->loop = 0;
  if (--old->users == 0)
    {
      hierarchy->boards = old->next;
      reset_board (hierarchy, old);
      free_boards (hierarchy, hierarchy->spare);
      hierarchy->spare = old;
    }
  gomp_mutex_unlock (&hierarchy->lock);
}

struct gomp_part *
gomp_cursor_parts (struct gomp_cursor *cursor)
{
  struct gomp_part **place = &cursor->board->parts[cursor->loop];
  struct gomp_part *parts = __atomic_load_n (place, __ATOMIC_ACQUIRE);
  if (parts)
    return parts;

  struct gomp_part *mine
    = gomp_malloc_cleared (cursor->hierarchy->ngroups * sizeof *mine);
  /* Releases the zeroes to the acquires here.  */
  if (__atomic_compare_exchange_n (place, &parts, mine, false, __ATOMIC_ACQ_REL,
				   __ATOMIC_ACQUIRE))
    return mine;
  free (mine);
  return parts;
}

/* Cut the team of HIERARCHY into groups, and find where they are.  */

static void
form_groups (struct gomp_hierarchy *hierarchy)
{
  const struct gomp_binding *binding = &hierarchy->team->binding;
  unsigned *masters = hierarchy->masters;

  hierarchy->ngroups
    = gomp_groups_of_team (binding, hierarchy->nthreads, masters);
  hierarchy->topology = gomp_binding_is_off () ? NULL : gomp_topology ();
  hierarchy->locations
    = gomp_malloc (hierarchy->ngroups * sizeof (struct gomp_location));
  for (unsigned group = 0; group < hierarchy->ngroups; group++)
    hierarchy->locations[group]
      = gomp_group_location (binding, masters[group], masters[group + 1]);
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
    .nthreads = nthreads,
    .masters = gomp_malloc ((nthreads + 1) * sizeof (unsigned)),
    .cursors = gomp_malloc (nthreads * sizeof (struct gomp_cursor *))
  };
  gomp_mutex_init (&hierarchy->lock);
  form_groups (hierarchy);
  hierarchy->boards = new_board (hierarchy);

  for (unsigned thread = 0, group = 0; thread < nthreads; thread++)
    {
      group += thread == hierarchy->masters[group + 1];
      int node
	= gomp_binding_location (&team->binding, thread).in[GOMP_LEVEL_NODE];
      struct gomp_cursor *cursor = gomp_node_alloc (sizeof *cursor, node);
      *cursor = (struct gomp_cursor){ .hierarchy = hierarchy,
				      .board = hierarchy->boards,
				      .thread = thread,
				      .group = group,
				      .node = node };
      gomp_batch_init (&cursor->batch);
      hierarchy->cursors[thread] = cursor;
    }
  return hierarchy;
}

struct gomp_hierarchy *
gomp_hierarchy_create (struct gomp_team *team)
{
  gomp_mutex_lock (&team->hierarchy_lock);
  struct gomp_hierarchy *hierarchy = team->hierarchy;
  if (hierarchy == NULL)
    {
      hierarchy = new_hierarchy (team);
      __atomic_store_n (&team->hierarchy, hierarchy, __ATOMIC_RELEASE);
    }
  gomp_mutex_unlock (&team->hierarchy_lock);
  return hierarchy;
}

void
gomp_hier_free (struct gomp_team *team)
{
  struct gomp_hierarchy *hierarchy = team->hierarchy;
  if (hierarchy == NULL)
    return;

  team->hierarchy = NULL;
  free_boards (hierarchy, hierarchy->boards);
  free_boards (hierarchy, hierarchy->spare);
  for (unsigned thread = 0; thread < hierarchy->nthreads; thread++)
    gomp_node_free (hierarchy->cursors[thread], sizeof (struct gomp_cursor),
		    hierarchy->cursors[thread]->node);
  free (hierarchy->cursors);
  free (hierarchy->masters);
  free (hierarchy->locations);
  gomp_mutex_destroy (&hierarchy->lock);
  gomp_aligned_free (hierarchy);
}

void
gomp_hier_region_end (struct gomp_team *team)
{
  /* The team's next region goes on counting loops where this one stopped, which
     it cannot if some threads skipped loops.  */
  if (gomp_unlikely (team->team_cancelled))
    gomp_hier_free (team);

  if (gomp_unlikely (team->schedule_changed))
    team->schedule_changed = 0;

  /* The primary thread keeps its settings, so that the partitioner is used up
     for the enclosing task too and a callback stays set.  */
  const struct gomp_hier_icv *inner
    = &team->members[0]->implicit_task.icv.hierarchical;
  const struct gomp_hier_icv *outer = &gomp_icv (false)->hierarchical;
  if (gomp_unlikely (inner->partitioner != outer->partitioner
		     || inner->on_steal != outer->on_steal
		     || inner->no_stealing != outer->no_stealing))
    {
      struct gomp_hier_icv *kept = &gomp_icv (true)->hierarchical;
      kept->partitioner = inner->partitioner;
      kept->partitioner_level
	= gomp_min (inner->partitioner_level, gomp_thread ()->ts.level);
      kept->on_steal = inner->on_steal;
      kept->no_stealing = inner->no_stealing;
    }
}
