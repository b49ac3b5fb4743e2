/* The affinity clause of a task, from the front ends to the gimplifier.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* An OMP_CLAUSE_AFFINITY has one operand, so the item there takes one of three
   forms, with or without the usual TREE_LIST of iterators around it:

     an lvalue     which names as many bytes as its type has;
     an extent     a TREE_VEC of an address and a length;
     a BIND_EXPR   code in which extents stand as statements.

   Each extent becomes a call in omp-affinity-gimplify.h.  That may drop the
   length, so all side effects belong in the address.  */

#ifndef GCC_OMP_AFFINITY_H
#define GCC_OMP_AFFINITY_H

#include "gimplify.h"
#include "tree-iterator.h"

/* Return the extent of LENGTH bytes at ADDRESS.  */

inline tree
omp_affinity_extent (tree address, tree length)
{
  tree extent = make_tree_vec (2);
  TREE_VEC_ELT (extent, 0) = address;
  TREE_VEC_ELT (extent, 1) = length;
  /* It must pass for a statement, and one that cannot be dropped.  */
  TREE_TYPE (extent) = void_type_node;
  TREE_SIDE_EFFECTS (extent) = 1;
  return extent;
}

/* Return an item that runs BODY, with the variables of BLOCK if there is
   one.  */

inline tree
omp_affinity_code (tree body, tree block = NULL_TREE)
{
  tree code = build3 (BIND_EXPR, void_type_node,
		      block ? BLOCK_VARS (block) : NULL_TREE, body, block);
  TREE_SIDE_EFFECTS (code) = 1;
  return code;
}

/* Return an expression that evaluates EFFECT and then yields VALUE.  */

inline tree
omp_affinity_after (tree effect, tree value)
{
  return build2 (COMPOUND_EXPR, TREE_TYPE (value), effect, value);
}

/* Return the address of LVALUE.  */

inline tree
omp_affinity_address (tree lvalue)
{
  if (TREE_CODE (lvalue) == COMPOUND_EXPR)
    return omp_affinity_after (TREE_OPERAND (lvalue, 0),
			       omp_affinity_address (TREE_OPERAND (lvalue, 1)));

  tree base = get_base_address (lvalue);
  if (base && VAR_P (base) && DECL_HARD_REGISTER (base))
    return omp_affinity_after (lvalue, null_pointer_node);
  return build_fold_addr_expr (lvalue);
}

/* Return the bytes in an object of TYPE, or zero if it is incomplete.  */

inline tree
omp_affinity_size (tree type)
{
  tree size = TYPE_SIZE_UNIT (type);
  return size ? fold_convert (sizetype, unshare_expr (size)) : size_zero_node;
}

/* One dimension of an array section of C or C++: BASE[LOW:LENGTH].  */

struct omp_affinity_slice
{
  tree base, low, length;
};

/* Return the last dimension of SECTION, which is a list before GCC 14.  */

inline omp_affinity_slice
omp_affinity_last_slice (tree section)
{
  if (TREE_CODE (section) == TREE_LIST)
    return { TREE_CHAIN (section), TREE_PURPOSE (section),
	     TREE_VALUE (section) };
  return { TREE_OPERAND (section, 0), TREE_OPERAND (section, 1),
	   TREE_OPERAND (section, 2) };
}

/* Return the item for SECTION, a checked array section of C or C++ whose first
   element is FIRST.  TYPES are the types that it subscripts, from the left.
   RVALUE readies a bound for the middle end.  */

inline tree
omp_affinity_section (tree section, tree first, const vec<tree> &types,
		      tree (*rvalue) (tree))
{
  if (error_operand_p (first))
    return error_mark_node;

  tree address = omp_affinity_address (first);
  tree count = size_one_node;
  for (unsigned i = types.length (); i-- > 0;)
    {
      omp_affinity_slice slice = omp_affinity_last_slice (section);
      tree length = slice.length;
      section = slice.base;
      if (length)
	length = rvalue (length);
      else
	{
	  tree last = unshare_expr (TYPE_MAX_VALUE (TYPE_DOMAIN (types[i])));
	  length = size_binop (PLUS_EXPR, fold_convert (sizetype, last),
			       size_one_node);
	  if (slice.low)
	    length = size_binop (MINUS_EXPR, length,
				 fold_convert (sizetype, rvalue (slice.low)));
	}
      if (error_operand_p (length))
	return error_mark_node;

      if (slice.length && TREE_SIDE_EFFECTS (length))
	{
	  length = save_expr (length);
	  address = omp_affinity_after (length, address);
	}
      count = size_binop (MULT_EXPR, count, fold_convert (sizetype, length));
    }

  if (integer_onep (count))
    return first;
  tree size = omp_affinity_size (TREE_TYPE (first));
  return omp_affinity_extent (address, size_binop (MULT_EXPR, count, size));
}

/* Return ITEM, which has no iterators, as a statement.  */

inline tree
omp_affinity_statement (tree item)
{
  if (TREE_CODE (item) == TREE_VEC || TREE_CODE (item) == BIND_EXPR)
    return item;
  if (error_operand_p (item))
    return build_empty_stmt (UNKNOWN_LOCATION);
  return omp_affinity_extent (omp_affinity_address (item),
			      omp_affinity_size (TREE_TYPE (item)));
}

/* An iterator, with bounds that can be used many times.  */

struct omp_affinity_range
{
  tree variable, begin, end, step;

  /* Whether it counts up, which STEP does not tell if it is unsigned.  */
  tree rising;
};

/* Return a loop that runs BODY for each value in RANGE, and for its end too if
   INCLUSIVE.  The loop compares the distance left with the step, so that the
   variable cannot overflow.  */

inline tree
omp_affinity_loop (const omp_affinity_range &range, bool inclusive, tree body)
{
  tree variable = range.variable;
  tree type = TREE_TYPE (variable);
  /* Only a _BitInt is wider than 128 bits, and no other type may be.  */
  tree utype
    = (TYPE_PRECISION (type) > 128
	 ? unsigned_type_for (type)
	 : build_nonstandard_integer_type (TYPE_PRECISION (type), true));

  auto bits = [&] (tree value) { return fold_convert (utype, value); };
  auto test = [] (tree_code code, tree a, tree b) {
    return fold_build2 (code, boolean_type_node, a, b);
  };
  auto by_direction = [&] (tree up, tree down) {
    return fold_build3 (COND_EXPR, TREE_TYPE (up), range.rising, up, down);
  };

  tree step = bits (range.step);
  tree left
    = fold_build2 (MINUS_EXPR, utype, bits (range.end), bits (variable));
  tree_code too_near = inclusive ? LT_EXPR : LE_EXPR;
  tree done
    = by_direction (test (too_near, left, step),
		    test (too_near, fold_build1 (NEGATE_EXPR, utype, left),
			  fold_build1 (NEGATE_EXPR, utype, step)));
  tree next = (POINTER_TYPE_P (type)
		 ? fold_build_pointer_plus (variable, step)
		 : fold_build2 (PLUS_EXPR, utype, bits (variable), step));
  next = fold_convert (type, next);

  tree pass = NULL_TREE;
  append_to_statement_list_force (body, &pass);
  append_to_statement_list_force (
    build1 (EXIT_EXPR, void_type_node, unshare_expr (done)), &pass);
  append_to_statement_list_force (
    build2 (MODIFY_EXPR, type, variable, unshare_expr (next)), &pass);

  tree loop = NULL_TREE;
  append_to_statement_list_force (
    build2 (MODIFY_EXPR, type, variable, unshare_expr (range.begin)), &loop);
  append_to_statement_list_force (build1 (LOOP_EXPR, void_type_node, pass),
				  &loop);

  /* A step of zero is the program's error, but a hint should not hang it.  */
  tree_code before = inclusive ? LE_EXPR : LT_EXPR;
  tree enter
    = test (TRUTH_ANDIF_EXPR, test (NE_EXPR, step, build_zero_cst (utype)),
	    by_direction (test (before, range.begin, range.end),
			  test (before, range.end, range.begin)));
  return build3 (COND_EXPR, void_type_node, unshare_expr (enter), loop,
		 build_empty_stmt (UNKNOWN_LOCATION));
}

/* Return code that evaluates the bounds of ITERATORS once, and then takes each
   of ITEMS in turn through all their values.  If FORTRAN, the ranges include
   their ends, and the iterators are chained last first.  */

inline tree
omp_affinity_iterate (tree iterators, const vec<tree> &items, bool fortran)
{
  tree body = NULL_TREE;
  auto once = [&] (tree value) {
    value = save_expr (unshare_expr (value));
    append_to_statement_list (value, &body);
    return value;
  };

  auto_vec<omp_affinity_range> innermost_first;
  for (tree it = iterators; it; it = TREE_CHAIN (it))
    {
      for (int i = 0; i <= 4; i++)
	if (error_operand_p (TREE_VEC_ELT (it, i)))
	  return error_mark_node;

      omp_affinity_range range;
      range.variable = TREE_VEC_ELT (it, 0);
      range.begin = once (TREE_VEC_ELT (it, 1));
      range.end = once (TREE_VEC_ELT (it, 2));
      range.step = once (TREE_VEC_ELT (it, 3));
      tree written = once (TREE_VEC_ELT (it, 4));
      range.rising = fold_build2 (GT_EXPR, boolean_type_node, written,
				  build_zero_cst (TREE_TYPE (written)));
      innermost_first.safe_insert (fortran ? innermost_first.length () : 0,
				   range);
    }

  for (tree item : items)
    {
      tree nest = omp_affinity_statement (item);
      for (const omp_affinity_range &range : innermost_first)
	nest = omp_affinity_loop (range, fortran, nest);
      append_to_statement_list_force (nest, &body);
    }
  return omp_affinity_code (body, TREE_VEC_ELT (iterators, 5));
}

/* Return the iterators of CLAUSE, if it is an affinity clause with any.  */

inline tree
omp_affinity_iterators (tree clause)
{
  if (!clause || OMP_CLAUSE_CODE (clause) != OMP_CLAUSE_AFFINITY)
    return NULL_TREE;
  tree item = OMP_CLAUSE_DECL (clause);
  return TREE_CODE (item) == TREE_LIST ? TREE_PURPOSE (item) : NULL_TREE;
}

/* Turn each run of affinity clauses in CLAUSES that share iterators into one
   clause that holds their loops.  FORTRAN tells the language: C and C++ chain
   their clauses last first.  */

inline void
omp_affinity_expand_iterators (tree clauses, bool fortran)
{
  for (tree c = clauses; c; c = OMP_CLAUSE_CHAIN (c))
    if (tree iterators = omp_affinity_iterators (c))
      {
	auto_vec<tree> items;
	tree next = c;
	for (; omp_affinity_iterators (next) == iterators;
	     next = OMP_CLAUSE_CHAIN (next))
	  items.safe_insert (fortran ? items.length () : 0,
			     TREE_VALUE (OMP_CLAUSE_DECL (next)));
	OMP_CLAUSE_DECL (c) = omp_affinity_iterate (iterators, items, fortran);
	OMP_CLAUSE_CHAIN (c) = next;
      }
}

#endif /* GCC_OMP_AFFINITY_H */
