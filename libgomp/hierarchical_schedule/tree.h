/* The tree in which idle threads look for work.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Threads are put in the order of the machine.  Up to GOMP_TREE_FAN_IN that share a
   cache form a cell, and as many neighbouring branches form the next.  */

#ifndef GOMP_HIER_TREE_H
#define GOMP_HIER_TREE_H 1

#include "hierarchical_schedule/block.h"
#include "sync/spin_lock.h"
#include "topology/topology.h"

enum
{
  /* About as many misses as a core can overlap.  */
  GOMP_TREE_FAN_IN = 8,
  GOMP_TREE_NONE = -1
};

/* What changes in a branch, in its node's memory.  */

struct gomp_branch_state
{
  /* The mark of the last loop in which it was found dry.  */
  uint64_t dry;
  /* How many of its threads or branches have handed in their logs in PHASE.  */
  struct gomp_spin_lock lock;
  unsigned handed_in;
  uint64_t phase;
};

struct gomp_branch
{
  /* Its threads, as positions in the tree's order.  */
  unsigned first, last;
  /* Its branches, which are consecutive.  A cell has none.  */
  unsigned first_child, nchildren;
  int parent;
  /* The node of its first thread.  */
  int node;
  struct gomp_branch_state *state;
};

struct gomp_tree
{
  /* Each branch comes before its parent.  */
  struct gomp_branch *branches;
  unsigned nbranches;
  /* The most branches from a cell to its root.  */
  unsigned depth;
  unsigned *order;
  /* Each thread's cell.  */
  unsigned *cells;
};

#pragma GCC visibility push(hidden)

/* Make *TREE for the threads of GROUPS, which are at LOCATIONS.  If APART, each group
   has a root of its own.  */
extern void gomp_tree_init (struct gomp_tree *tree,
			    const struct gomp_groups *groups,
			    const struct gomp_location *locations, bool apart);

/* Free what TREE holds.  */
extern void gomp_tree_destroy (struct gomp_tree *tree);

#pragma GCC visibility pop

#endif /* GOMP_HIER_TREE_H */
