/* Making the tree in which idle threads look for work.  See tree.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "hierarchical_schedule/tree.h"
#include "topology/node_memory.h"

struct leaf
{
  int socket, node, cache;
  unsigned thread;
};

static int
compare_leaves (const void *first, const void *second)
{
  const struct leaf *a = first, *b = second;
  if (a->socket != b->socket)
    return a->socket - b->socket;
  if (a->node != b->node)
    return a->node - b->node;
  return a->cache != b->cache ? a->cache - b->cache
			      : (int) (a->thread - b->thread);
}

/* Return how many of the COUNT LEAVES should be near the first: those of its cache,
   or of a wider domain that fits one cell.  */

static unsigned
neighbours (const struct leaf *leaves, unsigned count)
{
  unsigned cache = 1, node = 1;
  while (node < count && leaves[node].node == leaves->node
	 && (node <= GOMP_TREE_FAN_IN || cache == node))
    {
      cache += cache == node && leaves[node].cache == leaves->cache;
      node++;
    }
  return node <= GOMP_TREE_FAN_IN ? node : cache;
}

/* Return the size of the first of the equal parts into which COUNT must be cut.  */

static unsigned
first_part (unsigned count)
{
  return count / ((count - 1) / GOMP_TREE_FAN_IN + 1);
}

/* Add to TREE the cells of its LEAVES from FIRST up to LAST.  */

static void
add_cells (struct gomp_tree *tree, const struct leaf *leaves, unsigned first,
	   unsigned last)
{
  unsigned run = last - first <= GOMP_TREE_FAN_IN ? last - first : 0;
  while (first < last)
    {
      if (run == 0)
	run = neighbours (leaves + first, last - first);
      unsigned size = first_part (run);
      for (unsigned i = first; i < first + size; i++)
	{
	  tree->order[i] = leaves[i].thread;
	  tree->cells[leaves[i].thread] = tree->nbranches;
	}
      tree->branches[tree->nbranches++]
	= (struct gomp_branch){ .first = first,
				.last = first + size,
				.parent = GOMP_TREE_NONE,
				.node = leaves[first].node };
      first += size;
      run -= size;
    }
}

/* Join TREE's branches from FIRST on under one root.  */

static void
join (struct gomp_tree *tree, unsigned first)
{
  struct gomp_branch *branches = tree->branches;
  unsigned depth = 1;
  for (; tree->nbranches - first > 1; depth++)
    for (unsigned end = tree->nbranches; first < end;)
      {
	unsigned size = first_part (end - first);
	branches[tree->nbranches]
	  = (struct gomp_branch){ .first = branches[first].first,
				  .last = branches[first + size - 1].last,
				  .first_child = first,
				  .nchildren = size,
				  .parent = GOMP_TREE_NONE,
				  .node = branches[first].node };
	for (; size > 0; size--, first++)
	  branches[first].parent = (int) tree->nbranches;
	tree->nbranches++;
      }
  tree->depth = gomp_max (tree->depth, depth);
}

void
gomp_tree_init (struct gomp_tree *tree, const struct gomp_groups *groups,
		const struct gomp_location *locations, bool apart)
{
  unsigned nthreads = groups->nthreads;
  struct leaf *leaves = gomp_malloc (nthreads * sizeof *leaves);
  *tree = (struct gomp_tree){
    .branches = gomp_malloc (2 * nthreads * sizeof (struct gomp_branch)),
    .order = gomp_malloc (nthreads * sizeof (unsigned)),
    .cells = gomp_malloc (nthreads * sizeof (unsigned))
  };
  for (unsigned thread = 0; thread < nthreads; thread++)
    {
      const int *in = locations[thread].in;
      leaves[thread]
	= (struct leaf){ in[GOMP_LEVEL_SOCKET], in[GOMP_LEVEL_NODE],
			 in[GOMP_LEVEL_CACHE], thread };
    }

  for (unsigned first = 0, group = 0; first < nthreads;)
    {
      unsigned last = apart ? groups->masters[++group] : nthreads;
      unsigned first_cell = tree->nbranches;
      qsort (leaves + first, last - first, sizeof *leaves, compare_leaves);
      add_cells (tree, leaves, first, last);
      join (tree, first_cell);
      first = last;
    }
  free (leaves);

  for (unsigned i = 0; i < tree->nbranches; i++)
    {
      struct gomp_branch *branch = &tree->branches[i];
      branch->state = gomp_node_alloc (sizeof *branch->state, branch->node);
      *branch->state = (struct gomp_branch_state){ 0 };
    }
}

void
gomp_tree_destroy (struct gomp_tree *tree)
{
  for (unsigned i = 0; i < tree->nbranches; i++)
    gomp_node_free (tree->branches[i].state, sizeof (struct gomp_branch_state),
		    tree->branches[i].node);
  free (tree->branches);
  free (tree->order);
  free (tree->cells);
}
