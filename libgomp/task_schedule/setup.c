/* A team's state for tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/setup.h"
#include "task_schedule/block.h"
#include "topology/node_memory.h"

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

void
gomp_tasks_setup (struct gomp_team *team)
{
  team->tasks = (struct gomp_team_tasks){
    .phase = team->members[0]->path.passed - 1,
    .nodes = gomp_malloc (team->nthreads * sizeof (struct gomp_node_tasks *))
  };
  for (unsigned id = 0; id < team->nthreads; id++)
    team->members[id]->tasks.node = node_of (team, team->members[id]);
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
      free (member->tasks.victims);
      free (member->tasks.last_worked);
    }
  for (unsigned i = 0; i < team->tasks.nnodes; i++)
    gomp_node_free (team->tasks.nodes[i], sizeof (struct gomp_node_tasks),
		    team->tasks.nodes[i]->index);
  free (team->tasks.nodes);
  free (team->tasks.data_table);
}
