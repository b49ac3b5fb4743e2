/* omp_set_task_placement.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "topology/topology.h"

static const struct gomp_destination anywhere = { GOMP_TO_ANYWHERE, 0 };

/* Warn, once, that WHAT numbered ID does not exist, and return no preference.  */

static struct gomp_destination
refuse (const char *what, int id)
{
  static bool warned;
  if (!__atomic_exchange_n (&warned, true, __ATOMIC_RELAXED))
    gomp_error (
      "omp_set_task_placement: there is no %s %d; placing tasks anywhere", what,
      id);
  return anywhere;
}

/* Return the destination for the node that the kernel numbers ID.  */

static struct gomp_destination
named_node (int id)
{
  const struct gomp_topology *topology = gomp_topology ();
  for (unsigned index = 0; index < gomp_node_count (topology); index++)
    if ((int) topology->nodes[index].number == id)
      return (struct gomp_destination){ GOMP_TO_NODE, index };
  return refuse ("NUMA node", id);
}

/* Return the destination that WHERE and ID mean to MEMBER.  */

static struct gomp_destination
destination_for (const struct gomp_member *member, omp_task_placement_t where,
		 int id)
{
  int node = member->location.in[GOMP_LEVEL_NODE];
  switch (where)
    {
    case omp_task_placement_anywhere:
      return anywhere;
    case omp_task_placement_this_thread:
      return (struct gomp_destination){ GOMP_TO_THREAD, member->id };
    case omp_task_placement_thread:
      if ((unsigned) id >= member->team->nthreads)
	return refuse ("thread", id);
      return (struct gomp_destination){ GOMP_TO_THREAD, id };
    case omp_task_placement_this_node:
      return node == GOMP_UNKNOWN
	       ? anywhere
	       : (struct gomp_destination){ GOMP_TO_NODE, node };
    case omp_task_placement_node:
      return named_node (id);
    }
  return refuse ("kind of placement", where);
}

void
omp_set_task_placement (omp_task_placement_t where, int id)
{
  struct gomp_thread *thr = gomp_thread ();
  if (thr->ts.member)
    thr->task->placement = destination_for (thr->ts.member, where, id);
}

void
omp_set_task_placement_ (const int32_t *where, const int32_t *id)
{
  omp_set_task_placement (*where, *id);
}

void
omp_set_task_placement_8_ (const int32_t *where, const int64_t *id)
{
  omp_set_task_placement (*where, *id == (int) *id ? (int) *id : -1);
}
