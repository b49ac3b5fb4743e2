/* What a thread does when it comes to the end of a chunk.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Part of omp-expand.cc.  */

#ifndef GCC_OMP_CHUNK_EXPAND_H
#define GCC_OMP_CHUNK_EXPAND_H

#include "omp-conditional.h"

/* Make PATH, which ends its block with no condition, be taken only if A CODE B,
   which is LIKELY.  Otherwise go to OTHER.  */

static void
omp_chunk_branch (edge path, tree_code code, tree a, tree b,
		  profile_probability likely, basic_block other)
{
  gimple_stmt_iterator gsi = gsi_last_bb (path->src);
  auto operand = [&] (tree t) {
    return force_gimple_operand_gsi (&gsi, unshare_expr (t), true, NULL_TREE,
				     false, GSI_CONTINUE_LINKING);
  };
  a = operand (a);
  b = operand (b);
  gsi_insert_after (&gsi, gimple_build_cond (code, a, b, NULL_TREE, NULL_TREE),
		    GSI_CONTINUE_LINKING);

  path->flags = EDGE_TRUE_VALUE;
  path->probability = likely;
  make_edge (path->src, other, EDGE_FALSE_VALUE)->probability
    = likely.invert ();
  set_immediate_dominator (CDI_DOMINATORS, other,
			   recompute_dominator (CDI_DOMINATORS, other));
}

/* FD's loop is a simd, whose innermost loop is tested in HEADER.  If it is a
   collapsed nest that runs a chunk, go to DONE from the row in which the chunk
   comes to its END.  The iteration variables' final values are not affected, as
   they are found from those of the last iteration that ran.  */

static void
omp_chunk_leave_nest (const omp_for_data *fd, basic_block header, tree end,
		      basic_block done)
{
  if (fd->collapse == 1 || !gimple_omp_for_combined_into_p (fd->for_stmt))
    return;

  edge next_iteration, next_row;
  extract_true_false_edges_from_block (header, &next_iteration, &next_row);
  omp_chunk_branch (single_succ_edge (split_edge (next_row)), LT_EXPR,
		    fd->loop.v, fold_convert (TREE_TYPE (fd->loop.v), end),
		    profile_probability::likely (), done);
}

/* Keep the best value of each of FD's conditional variables, as described in
   omp-conditional.h, on the way to FETCH, which asks for the next chunk.  */

static void
omp_chunk_keep_best (const omp_for_data *fd, basic_block fetch)
{
  for (tree c = gimple_omp_for_clauses (fd->for_stmt); c;
       c = OMP_CLAUSE_CHAIN (c))
    {
      if (OMP_CLAUSE_CODE (c) != OMP_CLAUSE__CONDTEMP_
	  || TREE_CODE (OMP_CLAUSE_DECL (c)) != TREE_VEC)
	continue;

      auto part = [&] (int which) {
	return unshare_expr (TREE_VEC_ELT (OMP_CLAUSE_DECL (c), which));
      };
      basic_block test = split_edge (single_pred_edge (fetch));
      basic_block keep = split_edge (single_succ_edge (test));
      basic_block join = split_edge (single_succ_edge (keep));
      omp_chunk_branch (
	single_succ_edge (test), GT_EXPR, part (OMP_CONDITIONAL_STAMP),
	part (OMP_CONDITIONAL_BEST_STAMP), profile_probability::even (), join);

      gimple_stmt_iterator gsi = gsi_last_bb (keep);
      expand_omp_build_assign (&gsi, part (OMP_CONDITIONAL_BEST_STAMP),
			       part (OMP_CONDITIONAL_STAMP), true);
      expand_omp_build_assign (&gsi, part (OMP_CONDITIONAL_BEST_VALUE),
			       part (OMP_CONDITIONAL_VALUE), true);
    }
}

#endif /* GCC_OMP_CHUNK_EXPAND_H */
