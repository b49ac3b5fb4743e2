/* Reductions that the library combines as a tree, in a fixed order.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Where a barrier follows a construct, its reductions of scalars become

     items[0] = { &variable, operation, type, the thread's value }; ...
     if (GOMP_NUMA_reduce == NULL || !GOMP_NUMA_reduce (items, count))
       upstream's code

   The reference is weak, so that the program still runs on stock libgomp.  omp-low.cc
   includes this just before lower_reduction_clauses.  */

#ifndef GCC_OMP_REDUCTION_H
#define GCC_OMP_REDUCTION_H

#include "omp-weak-function.h"

static void lower_reduction_clauses (tree, gimple_seq *, gimple_seq *,
				     omp_context *);

/* The layout and the numbers are those of libgomp/team/reduction_state.h.  */

enum
{
  OMP_REDUCTION_OPERATION_AT = 8,
  OMP_REDUCTION_TYPE_AT = 12,
  OMP_REDUCTION_VALUE_AT = 16,
  OMP_REDUCTION_ITEM_BYTES = 32,

  OMP_REDUCTION_INT8 = 0,
  OMP_REDUCTION_UINT8 = 4,
  OMP_REDUCTION_FLOAT = 8,
  OMP_REDUCTION_COMPLEX_FLOAT = 10,
  OMP_REDUCTION_X87 = 12
};

/* Return the library's number for the operation of CLAUSE, or -1.  */

static int
omp_reduction_operation (tree clause)
{
  static const tree_code codes[]
    = { PLUS_EXPR,    MULT_EXPR,	MIN_EXPR,
	MAX_EXPR,     TRUTH_ANDIF_EXPR, TRUTH_ORIF_EXPR,
	BIT_AND_EXPR, BIT_IOR_EXPR,	BIT_XOR_EXPR };
  tree_code code = OMP_CLAUSE_REDUCTION_CODE (clause);
  for (unsigned i = 0; i < ARRAY_SIZE (codes); i++)
    if (codes[i] == (code == MINUS_EXPR ? PLUS_EXPR : code))
      return i;
  return -1;
}

/* Return the type of the variable of CLAUSE.  */

static tree
omp_reduction_variable_type (tree clause)
{
  tree var = OMP_CLAUSE_DECL (clause);
  return omp_privatize_by_reference (var) ? TREE_TYPE (TREE_TYPE (var))
					  : TREE_TYPE (var);
}

/* Return 0 if TYPE is IEEE's single precision, 1 if it is double, or else -1.  */

static int
omp_reduction_precision (tree type)
{
  if (!SCALAR_FLOAT_TYPE_P (type))
    return -1;
  return TYPE_MODE (type) == SFmode ? 0 : TYPE_MODE (type) == DFmode ? 1 : -1;
}

/* Return the library's number for the type of CLAUSE, or -1 if it cannot do the
   operation on that.  */

static int
omp_reduction_type (tree clause)
{
  tree type = omp_reduction_variable_type (clause);
  tree_code code = OMP_CLAUSE_REDUCTION_CODE (clause);
  bool is_truth = code == TRUTH_ANDIF_EXPR || code == TRUTH_ORIF_EXPR;
  int width = exact_log2 (int_size_in_bytes (type));

  if (width < 0 || TYPE_VOLATILE (type) || TYPE_ATOMIC (type))
    return -1;
  if (TREE_CODE (type) == INTEGER_TYPE
	? type_has_mode_precision_p (type)
	: TREE_CODE (type) == BOOLEAN_TYPE && is_truth)
    return width > 3 ? -1
		     : width
			 + (TYPE_UNSIGNED (type) ? OMP_REDUCTION_UINT8
						 : OMP_REDUCTION_INT8);
  if (omp_reduction_precision (type) >= 0)
    return OMP_REDUCTION_FLOAT + omp_reduction_precision (type);
  if (SCALAR_FLOAT_TYPE_P (type) && TYPE_PRECISION (type) == 80)
    return OMP_REDUCTION_X87;
  if (TREE_CODE (type) == COMPLEX_TYPE && !is_truth
      && omp_reduction_precision (TREE_TYPE (type)) >= 0)
    return OMP_REDUCTION_COMPLEX_FLOAT
	   + omp_reduction_precision (TREE_TYPE (type));
  return -1;
}

/* Return whether CLAUSE is a reduction that the library can do.  */

static bool
omp_reduction_is_simple (tree clause)
{
  return OMP_CLAUSE_CODE (clause) == OMP_CLAUSE_REDUCTION
	 && !OMP_CLAUSE_REDUCTION_TASK (clause)
	 && !OMP_CLAUSE_REDUCTION_PLACEHOLDER (clause)
	 && DECL_P (OMP_CLAUSE_DECL (clause))
	 && omp_reduction_operation (clause) >= 0
	 && omp_reduction_type (clause) >= 0;
}

/* Return whether all the threads of a team on the host go from the construct of CTX,
   which has CLAUSES, to a barrier.  */

static bool
omp_reduction_meets_barrier (tree clauses, omp_context *ctx)
{
  if (POINTER_SIZE != 64 || omp_maybe_offloaded_ctx (ctx))
    return false;
  switch (gimple_code (ctx->stmt))
    {
    case GIMPLE_OMP_PARALLEL:
      return true;
    case GIMPLE_OMP_FOR:
      if (gimple_omp_for_kind (ctx->stmt) != GF_OMP_FOR_KIND_FOR)
	return false;
      gcc_fallthrough ();
    case GIMPLE_OMP_SECTIONS:
    case GIMPLE_OMP_SCOPE:
      /* The library takes one construct for each barrier, and a region's own is the one
	 with a right to it.  */
      return !omp_find_clause (clauses, OMP_CLAUSE_NOWAIT)
	     || (ctx->outer && is_parallel_ctx (ctx->outer)
		 && gimple_omp_parallel_combined_p (ctx->outer->stmt)
		 && !omp_find_clause (
		   gimple_omp_parallel_clauses (ctx->outer->stmt),
		   OMP_CLAUSE_REDUCTION));
    default:
      return false;
    }
}

/* Add to SEQ a store of VALUE at the byte OFFSET of ITEMS.  */

static void
omp_reduction_store (tree items, unsigned offset, tree value, gimple_seq *seq)
{
  tree type = build_aligned_type (TYPE_MAIN_VARIANT (TREE_TYPE (value)),
				  least_bit_hwi (offset | 8) * BITS_PER_UNIT);
  tree any = build_pointer_type_for_mode (char_type_node, ptr_mode, true);
  gimplify_assign (build2 (MEM_REF, type, build_fold_addr_expr (items),
			   build_int_cst (any, offset)),
		   value, seq);
}

/* Add to SEQ the filling of the item at the byte OFFSET of ITEMS, for CLAUSE of CTX.  */

static void
omp_reduction_describe (tree items, unsigned offset, tree clause,
			omp_context *ctx, gimple_seq *seq)
{
  tree var = OMP_CLAUSE_DECL (clause), value = lookup_decl (var, ctx);
  if (omp_privatize_by_reference (var))
    value = build_simple_mem_ref (value);
  tree address = build_fold_addr_expr (
    build_outer_var_ref (var, ctx, OMP_CLAUSE_REDUCTION));

  omp_reduction_store (items, offset, fold_convert (ptr_type_node, address),
		       seq);
  omp_reduction_store (
    items, offset + OMP_REDUCTION_OPERATION_AT,
    build_int_cst (uint32_type_node, omp_reduction_operation (clause)), seq);
  omp_reduction_store (
    items, offset + OMP_REDUCTION_TYPE_AT,
    build_int_cst (uint32_type_node, omp_reduction_type (clause)), seq);
  omp_reduction_store (items, offset + OMP_REDUCTION_VALUE_AT, value, seq);
}

/* Add to SEQ a jump to LABEL if VALUE compares by CODE to zero.  */

static void
omp_reduction_jump (tree_code code, tree value, tree label, gimple_seq *seq)
{
  tree on = create_artificial_label (UNKNOWN_LOCATION);
  gimple_seq_add_stmt (
    seq, gimple_build_cond (code, value, build_zero_cst (TREE_TYPE (value)),
			    label, on));
  gimple_seq_add_stmt (seq, gimple_build_label (on));
}

/* Add to SEQ a call of the library for the COUNT clauses SIMPLE of CTX, and then a
   jump to DONE if that has taken them.  */

static void
omp_reduction_call (tree simple, unsigned count, tree done, omp_context *ctx,
		    gimple_seq *seq)
{
  tree function = omp_weak_function (
    "GOMP_NUMA_reduce",
    build_function_type_list (boolean_type_node, ptr_type_node, size_type_node,
			      NULL_TREE));
  tree declined = create_artificial_label (UNKNOWN_LOCATION);
  tree address = create_tmp_var (ptr_type_node);
  gimplify_assign (
    address, fold_convert (ptr_type_node, build_fold_addr_expr (function)),
    seq);
  omp_reduction_jump (EQ_EXPR, address, declined, seq);

  tree items = create_tmp_var (build_array_type_nelts (
    uint64_type_node, count * OMP_REDUCTION_ITEM_BYTES / 8));
  TREE_ADDRESSABLE (items) = 1;
  unsigned offset = 0;
  for (tree c = simple; c; c = OMP_CLAUSE_CHAIN (c))
    {
      omp_reduction_describe (items, offset, c, ctx, seq);
      offset += OMP_REDUCTION_ITEM_BYTES;
    }

  tree taken = create_tmp_var (boolean_type_node);
  gcall *call = gimple_build_call (function, 2, build_fold_addr_expr (items),
				   build_int_cst (size_type_node, count));
  gimple_call_set_lhs (call, taken);
  gimple_seq_add_stmt (seq, call);
  omp_reduction_jump (NE_EXPR, taken, done, seq);
  gimple_seq_add_stmt (seq, gimple_build_label (declined));
}

/* Do as lower_reduction_clauses does with CLAUSES, SEQ, CLIST and CTX, and return true,
   if the library can take some of the reductions.  */

static bool
omp_reduction_lower (tree clauses, gimple_seq *seq, gimple_seq *clist,
		     omp_context *ctx)
{
  static const omp_context *lowering;
  if (lowering == ctx || !omp_reduction_meets_barrier (clauses, ctx))
    return false;

  /* Upstream's function takes a chain, so it gets two chains of copies.  */
  auto_vec<tree> all;
  unsigned count = 0;
  for (tree c = clauses; c; c = OMP_CLAUSE_CHAIN (c))
    {
      all.safe_push (c);
      count += omp_reduction_is_simple (c);
    }
  if (count == 0)
    return false;
  tree chains[2] = { NULL_TREE, NULL_TREE };
  auto_vec<tree> copies;
  for (unsigned i = all.length (); i-- > 0;)
    {
      tree copy = copy_node (all[i]);
      tree *chain = &chains[omp_reduction_is_simple (copy)];
      OMP_CLAUSE_CHAIN (copy) = *chain;
      copies.safe_push (*chain = copy);
    }

  const omp_context *outer = lowering;
  tree done = create_artificial_label (UNKNOWN_LOCATION);
  lowering = ctx;
  omp_reduction_call (chains[true], count, done, ctx, seq);
  lower_reduction_clauses (chains[true], seq, NULL, ctx);
  gimple_seq_add_stmt (seq, gimple_build_label (done));
  lower_reduction_clauses (chains[false], seq, clist, ctx);
  lowering = outer;

  /* It clears what it has used up.  */
  for (tree c : all)
    {
      tree copy = copies.pop ();
      OMP_CLAUSE_CHAIN (copy) = OMP_CLAUSE_CHAIN (c);
      memcpy (c, copy, tree_size (c));
    }
  return true;
}

#endif /* GCC_OMP_REDUCTION_H */
