/* A team's state for tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/setup.h"
#include "task_schedule/block.h"
#include "task_schedule/list.h"
#include "task_schedule/roll.h"
#include "topology/node_memory.h"
#include <string.h>

/* Return TEAM's state for the node of MEMBER, making it if need be.  */

static struct gomp_node_tasks *
node_of (struct gomp_team *team, struct gomp_member *member)
{
  int index = member->location.in[GOMP_LEVEL_NODE];
  for (unsigned i = team->tasks.nnodes; i-- > 0;)
    if (team->tasks.nodes[i]->index == index)
      return team->tasks.nodes[i];

  struct gomp_node_tasks *node = gomp_node_alloc (sizeof *node, index);
  *node = (struct gomp_node_tasks){ .index = index, .first = member };
  return team->tasks.nodes[team->tasks.nnodes++] = node;
}

/* Order two members by their node, cache, core and number.  */

static int
compare_members (const void *first, const void *second)
{
  static const enum gomp_level levels[]
    = { GOMP_LEVEL_NODE, GOMP_LEVEL_CACHE, GOMP_LEVEL_CORE };
  const struct gomp_member *a = *(struct gomp_member *const *) first;
  const struct gomp_member *b = *(struct gomp_member *const *) second;
  for (unsigned i = 0; i < sizeof levels / sizeof *levels; i++)
    if (a->location.in[levels[i]] != b->location.in[levels[i]])
      return a->location.in[levels[i]] - b->location.in[levels[i]];
  return (int) (a->id - b->id);
}

/* Return how many of the COUNT MEMBERS are at LEVEL where the first is.  */

static unsigned
run_length (struct gomp_member *const *members, unsigned count,
	    enum gomp_level level)
{
  unsigned length = 1;
  while (length < count
	 && members[length]->location.in[level]
	      == members[0]->location.in[level])
    length++;
  return length;
}

/* Give TEAM a cell of the COUNT MEMBERS, which come after BEFORE others.  */

static void
add_cell (struct gomp_team *team, struct gomp_member *const *members,
	  unsigned count, unsigned before)
{
  struct gomp_node_tasks *node = node_of (team, members[0]);
  struct gomp_task_cell *cell = gomp_node_alloc (sizeof *cell, node->index);
  *cell = (struct gomp_task_cell){
    .count = count, .index = team->tasks.ncells, .before = before, .node = node
  };
  team->tasks.cells[team->tasks.ncells++] = cell;
  for (unsigned rank = 0; rank < count; rank++)
    {
      cell->members[rank] = members[rank];
      members[rank]->tasks.cell = cell;
      members[rank]->tasks.rank = rank;
      members[rank]->tasks.node = node;
    }
}

void
gomp_tasks_setup (struct gomp_team *team)
{
  unsigned nthreads = team->nthreads;
  size_t size = nthreads * sizeof (void *);
  struct gomp_member **sorted
    = memcpy (gomp_malloc (size), team->members, size);

  team->tasks
    = (struct gomp_team_tasks){ .phase = team->members[0]->path.passed - 1,
				.nodes = gomp_malloc (size),
				.cells = gomp_malloc (size) };
  qsort (sorted, nthreads, sizeof (struct gomp_member *), compare_members);
  for (unsigned next = 0; next < nthreads;)
    {
      /* A cell spans caches only if it holds all that is left of its node.  */
      unsigned run
	= run_length (sorted + next, nthreads - next, GOMP_LEVEL_NODE);
      if (run > GOMP_TASK_CELL)
	run = run_length (sorted + next, run, GOMP_LEVEL_CACHE);
      for (unsigned cells = (run - 1) / GOMP_TASK_CELL + 1; cells > 0; cells--)
	{
	  unsigned count = run / cells;
	  add_cell (team, sorted + next, count, next);
	  next += count;
	  run -= count;
	}
    }
  free (sorted);
}

void
gomp_tasks_after_fork (struct gomp_team *team)
{
  struct gomp_team_tasks *tasks = &team->tasks;
  if (team->nthreads == 1)
    return;

  tasks->forked = true;
  tasks->lost_events = tasks->detached;
  tasks->waking = 0;
  gomp_list_after_fork (&tasks->queue);
  for (unsigned i = 0; i < tasks->nnodes; i++)
    {
      struct gomp_node_tasks *node = tasks->nodes[i];
      gomp_list_after_fork (&node->queue);
      node->free_lock = node->nfree = 0;
      node->free = NULL;
    }
  /* A lost thread may have been between queueing a task and offering it.  */
  for (unsigned i = 0; i < tasks->ncells; i++)
    for (enum gomp_roll roll = 0; roll < GOMP_ROLLS; roll++)
      tasks->cells[i]->rolls[roll].bits = 0;
  for (unsigned id = 0; id < team->nthreads; id++)
    {
      struct gomp_member *member = team->members[id];
      gomp_list_after_fork (&member->tasks.inbox);
      member->tasks.idle = false;
      gomp_roll_join (member, GOMP_ROLL_OFFERING);
    }
}

void
gomp_tasks_teardown (struct gomp_team *team)
{
  /* A thread that has completed the last task from outside may still be ringing
     a doorbell.  */
  for (struct gomp_wait wait = { 0 };
       __atomic_load_n (&team->tasks.visitors, __ATOMIC_ACQUIRE);)
    gomp_wait_poll (&wait);

  for (unsigned id = 0; id < team->nthreads; id++)
    {
      struct gomp_member *member = team->members[id];
      gomp_blocks_release (member);
      gomp_aligned_free (member->tasks.deque.slots);
      free (member->tasks.last_worked);
    }
  for (unsigned i = 0; i < team->tasks.ncells; i++)
    gomp_node_free (team->tasks.cells[i], sizeof (struct gomp_task_cell),
		    team->tasks.cells[i]->node->index);
  for (unsigned i = 0; i < team->tasks.nnodes; i++)
    gomp_node_free (team->tasks.nodes[i], sizeof (struct gomp_node_tasks),
		    team->tasks.nodes[i]->index);
  free (team->tasks.cells);
  free (team->tasks.nodes);
  free (team->tasks.queue.priorities);
  free (team->tasks.data_table);
}
