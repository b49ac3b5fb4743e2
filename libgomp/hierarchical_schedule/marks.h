/* The marks by which idle threads pass over dry branches.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Whoever finds that no thread of a cell has anything to offer marks the cell as dry for
   the present loop, and so on up the tree.  A thread that brings work into a marked
   branch takes the marks away.

     marker			    importer
       store the mark		      store its offer
       fence			      fence
       look at the offers again	      take away any marks

   So no mark outlasts an import.  Marks order no data: a wrong one costs only balance.  */

#ifndef GOMP_HIER_MARKS_H
#define GOMP_HIER_MARKS_H 1

#include "hierarchical_schedule/tree.h"

/* Return whether BRANCH is marked as dry in the loop with MARK.  */

static inline bool
gomp_branch_marked (const struct gomp_branch *branch, uint64_t mark)
{
  return gomp_mark_reached (
    __atomic_load_n (&branch->state->dry, __ATOMIC_RELAXED), mark);
}

/* Mark BRANCH with MARK.  The caller must then look at it again.  */

static inline void
gomp_branch_mark (const struct gomp_branch *branch, uint64_t mark)
{
  __atomic_store_n (&branch->state->dry, mark, __ATOMIC_RELAXED);
  gomp_full_fence ();
}

/* Take MARK from BRANCH of TREE, which has work after all, and from those above it.  */

static inline void
gomp_branch_unmark (const struct gomp_tree *tree,
		    const struct gomp_branch *branch, uint64_t mark)
{
  if (branch->parent != GOMP_TREE_NONE)
    gomp_full_fence ();
  for (; branch->parent != GOMP_TREE_NONE;
       branch = &tree->branches[branch->parent])
    if (__atomic_load_n (&branch->state->dry, __ATOMIC_RELAXED) == mark)
      __atomic_store_n (&branch->state->dry, mark - (UINT64_C (1) << 32),
			__ATOMIC_RELAXED);
}

/* Return whether all the branches of PARENT in TREE have MARK.  */

static inline bool
gomp_children_marked (const struct gomp_tree *tree,
		      const struct gomp_branch *parent, uint64_t mark)
{
  /* No early exit, so that the misses overlap.  */
  bool all = true;
  for (unsigned i = 0; i < parent->nchildren; i++)
    all &= gomp_branch_marked (&tree->branches[parent->first_child + i], mark);
  return all;
}

/* Pass the MARK of BRANCH up TREE as far as it is true.  A root has none.  */

static inline void
gomp_mark_upwards (const struct gomp_tree *tree,
		   const struct gomp_branch *branch, uint64_t mark)
{
  for (branch = &tree->branches[branch->parent];
       branch->parent != GOMP_TREE_NONE
       && gomp_children_marked (tree, branch, mark);
       branch = &tree->branches[branch->parent])
    if (!gomp_branch_marked (branch, mark))
      {
	gomp_branch_mark (branch, mark);
	if (!gomp_children_marked (tree, branch, mark))
	  {
	    gomp_branch_unmark (tree, branch, mark);
	    return;
	  }
      }
}

#endif /* GOMP_HIER_MARKS_H */
