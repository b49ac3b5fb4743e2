/* lastprivate(conditional:) for a thread whose chunks come in any order.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Each assignment to a thread's copy of the variable also stamps it with a
   number that rises with the iterations, and the copy with the highest stamp
   wins at the end.  But a stolen chunk may overwrite a later iteration's value.
   So the thread keeps its best value aside:

     best_stamp = 0;
     for each chunk
       {
	 run the chunk;
	 if (stamp > best_stamp)
	   best_stamp = stamp, best_value = value;
       }
     if (best_stamp > stamp)
       stamp = best_stamp, value = best_value;

   Lowering emits the first and last steps.  The end of a chunk exists only after
   expansion, to which a _condtemp_ clause carries the variables.  */

#ifndef GCC_OMP_CONDITIONAL_H
#define GCC_OMP_CONDITIONAL_H

#include "tree-iterator.h"

/* The elements of the TREE_VEC in such a clause.  */

enum
{
  OMP_CONDITIONAL_STAMP,
  OMP_CONDITIONAL_VALUE,
  OMP_CONDITIONAL_BEST_STAMP,
  OMP_CONDITIONAL_BEST_VALUE,
  OMP_CONDITIONAL_PARTS
};

/* Return the type of the stamps in FD's loop.  A loop over int is vectorised only if they
   are no wider, as under a static schedule.  */

inline tree
omp_conditional_stamp_type (const omp_for_data *fd)
{
  if (fd->sched_kind == OMP_CLAUSE_SCHEDULE_HIERARCHICAL && fd->collapse == 1
      && INTEGRAL_TYPE_P (TREE_TYPE (fd->loop.v))
      && (TYPE_PRECISION (TREE_TYPE (fd->loop.v))
	  <= TYPE_PRECISION (unsigned_type_node)))
    return unsigned_type_node;
  return unsigned_type_for (fd->iter_type);
}

/* Lower the conditional variables of FD's loop, if it is hierarchical.  COPIES
   maps each to the thread's copy, and STAMPS that to its stamp.  Add to BEFORE
   what precedes the loop, and to AFTER what precedes the threads' merge.  */

inline void
omp_conditional_lower (const omp_for_data *fd, hash_map<tree, tree> *copies,
		       hash_map<tree, tree> *stamps, gimple_seq *before,
		       gimple_seq *after)
{
  if (fd->sched_kind != OMP_CLAUSE_SCHEDULE_HIERARCHICAL)
    return;

  tree added = NULL_TREE;
  tree *link = gimple_omp_for_clauses_ptr (fd->for_stmt);
  for (; *link; link = &OMP_CLAUSE_CHAIN (*link))
    {
      if (OMP_CLAUSE_CODE (*link) != OMP_CLAUSE_LASTPRIVATE
	  || !OMP_CLAUSE_LASTPRIVATE_CONDITIONAL (*link))
	continue;

      tree value = *copies->get (OMP_CLAUSE_DECL (*link));
      tree stamp = *stamps->get (value);
      if (omp_privatize_by_reference (OMP_CLAUSE_DECL (*link)))
	value = build_simple_mem_ref (value);
      tree best_stamp = create_tmp_var (TREE_TYPE (stamp));
      tree best_value = create_tmp_var (TYPE_MAIN_VARIANT (TREE_TYPE (value)));
      for (tree best : { best_stamp, best_value })
	gimplify_assign (best, build_zero_cst (TREE_TYPE (best)), before);

      tree restore = NULL_TREE;
      append_to_statement_list (
	build2 (MODIFY_EXPR, void_type_node, stamp, best_stamp), &restore);
      append_to_statement_list (
	build2 (MODIFY_EXPR, void_type_node, unshare_expr (value), best_value),
	&restore);
      tree overwritten = build2 (GT_EXPR, boolean_type_node, best_stamp, stamp);
      gimplify_and_add (
	build3 (COND_EXPR, void_type_node, overwritten, restore, NULL_TREE),
	after);

      tree parts = make_tree_vec (OMP_CONDITIONAL_PARTS);
      /* omp_extract_for_data looks at the type of each _condtemp_.  */
      TREE_TYPE (parts) = void_type_node;
      TREE_VEC_ELT (parts, OMP_CONDITIONAL_STAMP) = stamp;
      TREE_VEC_ELT (parts, OMP_CONDITIONAL_VALUE) = value;
      TREE_VEC_ELT (parts, OMP_CONDITIONAL_BEST_STAMP) = best_stamp;
      TREE_VEC_ELT (parts, OMP_CONDITIONAL_BEST_VALUE) = best_value;
      tree c = build_omp_clause (UNKNOWN_LOCATION, OMP_CLAUSE__CONDTEMP_);
      OMP_CLAUSE_DECL (c) = parts;
      OMP_CLAUSE_CHAIN (c) = added;
      added = c;
    }
  /* Upstream finds its own _condtemp_ clauses by their being the first.  */
  *link = added;
}

#endif /* GCC_OMP_CONDITIONAL_H */
