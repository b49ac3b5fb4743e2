/* Turn a task's affinity clauses into calls to GOMP_task_affinity.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Part of gimplify.cc, whose data-sharing contexts it reads.  */

#ifndef GCC_OMP_AFFINITY_GIMPLIFY_H
#define GCC_OMP_AFFINITY_GIMPLIFY_H

#include "omp-affinity.h"

/* Return a declaration of GOMP_task_affinity.  Each is new, so that there is
   no root for the garbage collector or a precompiled header to know of.  */

static tree
omp_affinity_function ()
{
  /* A pointer to const would be taken as a read, and draw a warning for data
     that the task has yet to initialize.  */
  tree type = build_function_type_list (void_type_node, ptr_type_node,
					size_type_node, NULL_TREE);
  tree decl = build_fn_decl ("GOMP_task_affinity", type);
  SET_DECL_ASSEMBLER_NAME (decl, DECL_NAME (decl));
  DECL_ATTRIBUTES (decl) = build_tree_list (get_identifier ("leaf"), NULL_TREE);
  DECL_VISIBILITY (decl) = VISIBILITY_DEFAULT;
  DECL_VISIBILITY_SPECIFIED (decl) = 1;
  return decl;
}

/* Return whether the constructs around this point allow the use of a
   threadprivate variable.  */

static bool
omp_affinity_threadprivate_ok ()
{
  for (gimplify_omp_ctx *ctx = gimplify_omp_ctxp; ctx; ctx = ctx->outer_context)
    if ((ctx->region_type & ORT_TARGET) || ctx->order_concurrent
	|| ctx->region_type == ORT_UNTIED_TASK)
      return false;
  return true;
}

/* Return whether the variable DECL can be read here without the program
   noticing: no construct around this point would reject it, leave it
   undefined, map it, or copy more than a scalar for it.  */

static bool
omp_affinity_within_reach (tree decl)
{
  if (VAR_P (decl) && DECL_THREAD_LOCAL_P (decl))
    return omp_affinity_threadprivate_ok ();
  /* The clause itself declares it.  */
  if (VAR_P (decl) && !is_global_var (decl) && !DECL_SEEN_IN_BIND_EXPR_P (decl))
    return true;

  tree type = TREE_TYPE (decl);
  bool aggregate = AGGREGATE_TYPE_P (
    omp_privatize_by_reference (decl) ? TREE_TYPE (type) : type);
  /* Whether a task would copy it, unless it is shared further out.  */
  bool copied = false;

  for (gimplify_omp_ctx *ctx = gimplify_omp_ctxp; ctx; ctx = ctx->outer_context)
    {
      if (splay_tree_node known
	  = splay_tree_lookup (ctx->variables, (splay_tree_key) decl))
	return !copied || (known->value & GOVD_SHARED);

      if (ctx->region_type & ORT_TARGET)
	{
	  if (!lang_hooks.decls.omp_scalar_p (decl, false)
	      || !(ctx->defaultmap[GDMK_SCALAR] & GOVD_FIRSTPRIVATE))
	    return false;
	}
      else if (ctx->region_type & (ORT_PARALLEL | ORT_TASK | ORT_TEAMS))
	{
	  omp_clause_default_kind kind
	    = lang_hooks.decls.omp_predetermined_sharing (decl);
	  if (kind == OMP_CLAUSE_DEFAULT_UNSPECIFIED)
	    kind = ctx->default_kind;

	  if (kind == OMP_CLAUSE_DEFAULT_NONE
	      || kind == OMP_CLAUSE_DEFAULT_PRIVATE
	      || (kind == OMP_CLAUSE_DEFAULT_FIRSTPRIVATE && aggregate))
	    return false;
	  if (kind == OMP_CLAUSE_DEFAULT_UNSPECIFIED)
	    copied = aggregate && !is_global_var (decl);
	  else if (!(ctx->region_type & ORT_TASK))
	    copied = false;
	}
    }
  return !copied;
}

/* Callback for walk_tree, with the set of visited trees in DATA.  Return *TP
   if it is a variable out of reach.  */

static tree
omp_affinity_find_unreachable (tree *tp, int *, void *data)
{
  tree decl = *tp;
  if (!VAR_P (decl) && TREE_CODE (decl) != PARM_DECL
      && TREE_CODE (decl) != RESULT_DECL)
    return NULL_TREE;
  if (error_operand_p (decl) || !omp_affinity_within_reach (decl))
    return decl;
  if (!DECL_HAS_VALUE_EXPR_P (decl)
      || lang_hooks.decls.omp_disregard_value_expr (decl, false))
    return NULL_TREE;

  tree value = DECL_VALUE_EXPR (decl);
  return walk_tree (&value, omp_affinity_find_unreachable, data,
		    (hash_set<tree> *) data);
}

/* Return LENGTH, or zero if it needs a variable that is out of reach and that
   ADDRESS does not need anyway.  Programs are accepted with such lengths, as
   with "affinity (a[0:n])" under a default(none) that does not list N.  */

static tree
omp_affinity_known_length (tree address, tree length)
{
  hash_set<tree> seen;
  walk_tree (
    &address, [] (tree *, int *, void *) { return NULL_TREE; }, NULL, &seen);
  if (walk_tree (&length, omp_affinity_find_unreachable, &seen, &seen))
    return size_zero_node;
  return length;
}

/* Callback for walk_tree.  If *TP is an extent, replace it with a call to the
   function DATA.  */

static tree
omp_affinity_make_call (tree *tp, int *walk_subtrees, void *data)
{
  if (TREE_CODE (*tp) != TREE_VEC)
    return NULL_TREE;

  tree address = unshare_expr (TREE_VEC_ELT (*tp, 0));
  tree length = unshare_expr (TREE_VEC_ELT (*tp, 1));
  length = omp_affinity_known_length (address, length);

  /* The address goes first, whatever the target's order for arguments.  */
  address = save_expr (fold_convert (ptr_type_node, address));
  tree call = build_call_expr ((tree) data, 2, unshare_expr (address),
			       fold_convert (size_type_node, length));
  *tp = build1 (CLEANUP_POINT_EXPR, void_type_node,
		omp_affinity_after (address, call));
  *walk_subtrees = 0;
  return NULL_TREE;
}

/* Callback for walk_gimple_seq.  Keep warnings off the statement at GSI: a
   hint may well name data that is not allocated yet.  */

static tree
omp_affinity_silence (gimple_stmt_iterator *gsi, bool *, walk_stmt_info *)
{
  gimple *stmt = gsi_stmt (*gsi);
  suppress_warning (stmt);
  if (gimple_assign_single_p (stmt) && EXPR_P (gimple_assign_rhs1 (stmt)))
    suppress_warning (gimple_assign_rhs1 (stmt));
  return NULL_TREE;
}

/* Remove the affinity clauses from *CLAUSES, and return their items as one
   statement, in the order in which they were written.  Return null if there
   are none.  */

static tree
omp_affinity_extract (tree *clauses)
{
  bool fortran = lang_GNU_Fortran ();
  omp_affinity_expand_iterators (*clauses, fortran);

  auto_vec<tree> items;
  while (tree c = *clauses)
    if (OMP_CLAUSE_CODE (c) == OMP_CLAUSE_AFFINITY)
      {
	items.safe_insert (fortran ? items.length () : 0, OMP_CLAUSE_DECL (c));
	*clauses = OMP_CLAUSE_CHAIN (c);
      }
    else
      clauses = &OMP_CLAUSE_CHAIN (c);

  tree code = NULL_TREE;
  for (tree item : items)
    append_to_statement_list_force (omp_affinity_statement (item), &code);
  return code;
}

/* Add to PRE_P the calls for CODE, which omp_affinity_extract returned.  The
   context must be that of the encountering task.  */

static void
omp_affinity_emit (tree code, gimple_seq *pre_p)
{
  if (!code)
    return;
  walk_tree (&code, omp_affinity_make_call, omp_affinity_function (), NULL);

  gimple_seq calls = NULL;
  gimplify_and_add (code, &calls);
  walk_stmt_info info = {};
  walk_gimple_seq (calls, omp_affinity_silence, NULL, &info);
  gimple_seq_add_seq_without_update (pre_p, calls);
}

#endif /* GCC_OMP_AFFINITY_GIMPLIFY_H */
