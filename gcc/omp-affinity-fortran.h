/* Find the data that the items of a Fortran affinity clause name.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Part of fortran/trans-openmp.cc.  Sections are measured here because
   gfc_conv_expr_descriptor copies the data of some.  */

#ifndef GCC_OMP_AFFINITY_FORTRAN_H
#define GCC_OMP_AFFINITY_FORTRAN_H

#include "omp-affinity.h"

/* Return A CODE B in the type of array indices.  */

static tree
gfc_affinity_op (tree_code code, tree a, tree b)
{
  tree type = gfc_array_index_type;
  return fold_build2 (code, type, fold_convert (type, a),
		      fold_convert (type, b));
}

/* Return whether POINTER is not null.  */

static tree
gfc_affinity_nonnull (tree pointer)
{
  return fold_build2 (NE_EXPR, logical_type_node, pointer,
		      build_zero_cst (TREE_TYPE (pointer)));
}

/* Return VALUE, or zero if DATA is null.  */

static tree
gfc_affinity_if_allocated (tree data, tree value)
{
  return fold_build3 (COND_EXPR, TREE_TYPE (value), gfc_affinity_nonnull (data),
		      value, build_zero_cst (TREE_TYPE (value)));
}

/* Return a new expression for all of the variable at SYMTREE.  */

static gfc_expr *
gfc_affinity_whole (gfc_symtree *symtree, locus where)
{
  gfc_symbol *sym = symtree->n.sym;
  gfc_expr *expr = gfc_get_expr ();
  expr->expr_type = EXPR_VARIABLE;
  expr->symtree = symtree;
  expr->ts = sym->ts;
  expr->where = where;
  if (gfc_array_spec *as
      = sym->ts.type == BT_CLASS ? CLASS_DATA (sym)->as : sym->as)
    {
      expr->rank = as->rank;
      gfc_add_full_array_ref (expr, as);
    }
  return expr;
}

/* Translate EXPR into SE, up to the array of which it is a section if it has
   a rank.  Return the address of that array's or that scalar's data.  SE's
   expression is left as the array, the scalar or its class container.  */

static tree
gfc_affinity_locate (gfc_se *se, gfc_expr *expr)
{
  gfc_init_se (se, NULL);
  se->descriptor_only = expr->rank != 0;
  se->want_pointer = expr->rank == 0;
  gfc_conv_expr (se, expr);

  if (expr->rank != 0)
    {
      if (TREE_SIDE_EFFECTS (se->expr))
	se->expr = build_fold_indirect_ref (gfc_evaluate_now (
	  gfc_build_addr_expr (NULL_TREE, se->expr), &se->pre));
      return gfc_conv_array_data (se->expr);
    }

  tree address = se->expr;
  if (TREE_SIDE_EFFECTS (address))
    address = gfc_evaluate_now (address, &se->pre);
  se->expr = build_fold_indirect_ref (address);
  if (GFC_CLASS_TYPE_P (TREE_TYPE (se->expr)))
    return gfc_class_data_get (se->expr);
  return address;
}

/* Return the class container that holds the dynamic type of EXPR, which
   gfc_affinity_locate made OBJECT, or null if it is not at hand.  */

static tree
gfc_affinity_container (gfc_expr *expr, tree object)
{
  if (TREE_CODE (object) == COMPONENT_REF
      && GFC_CLASS_TYPE_P (TREE_TYPE (TREE_OPERAND (object, 0))))
    return TREE_OPERAND (object, 0);
  if (GFC_CLASS_TYPE_P (TREE_TYPE (object)))
    return object;

  for (gfc_ref *ref = expr->ref; ref; ref = ref->next)
    if (ref->type == REF_COMPONENT
	&& strcmp (ref->u.c.component->name, "_data") != 0)
      return NULL_TREE;

  tree decl = expr->symtree->n.sym->backend_decl;
  if (DECL_LANG_SPECIFIC (decl) && GFC_DECL_SAVED_DESCRIPTOR (decl))
    decl = GFC_DECL_SAVED_DESCRIPTOR (decl);
  if (POINTER_TYPE_P (TREE_TYPE (decl)))
    decl = build_fold_indirect_ref (decl);
  return GFC_CLASS_TYPE_P (TREE_TYPE (decl)) ? decl : NULL_TREE;
}

/* Return the bytes in one element of EXPR, which gfc_affinity_locate has
   translated into SE, or zero if they are unknown.  */

static tree
gfc_affinity_element_size (gfc_se *se, gfc_expr *expr)
{
  switch (expr->ts.type)
    {
    case BT_CHARACTER:
      if (se->string_length && !TREE_SIDE_EFFECTS (se->string_length))
	return gfc_affinity_op (MULT_EXPR, se->string_length,
				size_int (expr->ts.kind));
      break;

    case BT_CLASS:
      if (tree container = gfc_affinity_container (expr, se->expr))
	{
	  tree size = gfc_class_vtab_size_get (container);
	  if (!UNLIMITED_POLY (expr))
	    return size;
	  tree characters = gfc_class_len_get (container);
	  return gfc_affinity_op (
	    MULT_EXPR, size,
	    gfc_affinity_op (MAX_EXPR, characters, size_one_node));
	}
      break;

    case BT_ASSUMED:
      break;

    default:
      return omp_affinity_size (gfc_typenode_for_spec (&expr->ts));
    }

  if (GFC_DESCRIPTOR_TYPE_P (TREE_TYPE (se->expr)))
    return gfc_conv_descriptor_elem_len (se->expr);
  return size_zero_node;
}

/* Return the value of the subscript EXPR, evaluated in BLOCK, or else
   FALLBACK if EXPR is null.  */

static tree
gfc_affinity_subscript (stmtblock_t *block, gfc_expr *expr, tree fallback)
{
  if (!expr)
    return fallback;

  gfc_se se;
  gfc_init_se (&se, NULL);
  gfc_conv_expr_type (&se, expr, gfc_array_index_type);
  gfc_add_block_to_block (block, &se.pre);
  tree value = gfc_evaluate_now (se.expr, block);
  gfc_add_block_to_block (block, &se.post);
  return value;
}

/* Return the number of elements in the vector subscript EXPR, evaluated in
   BLOCK.  */

static tree
gfc_affinity_vector_length (stmtblock_t *block, gfc_expr *expr)
{
  gfc_se se;
  gfc_init_se (&se, NULL);
  gfc_conv_expr_descriptor (&se, expr);
  gfc_add_block_to_block (block, &se.pre);
  tree length = gfc_evaluate_now (gfc_conv_descriptor_size (se.expr, 1), block);
  gfc_add_block_to_block (block, &se.post);
  return length;
}

/* Return the number of elements that AR selects from ARRAY, and set *OFFSET to
   the distance in elements from ARRAY's data to the lowest of them.  Evaluate
   the subscripts in BLOCK.  */

static tree
gfc_affinity_measure (stmtblock_t *block, tree array, gfc_array_ref *ar,
		      tree *offset)
{
  const tree zero = gfc_index_zero_node, one = gfc_index_one_node;
  bool may_descend = (ar->as->type == AS_ASSUMED_SHAPE
		      || GFC_DESCRIPTOR_TYPE_P (TREE_TYPE (array)));
  bool whole = ar->type == AR_FULL;
  tree count = one;

  *offset = zero;
  for (int d = 0; d < (whole ? ar->as->rank : ar->dimen); d++)
    {
      tree lower = gfc_conv_array_lbound (array, d);
      tree first = lower, extent = one;
      if (!whole && ar->dimen_type[d] == DIMEN_VECTOR)
	extent = gfc_affinity_vector_length (block, ar->start[d]);
      else if (!whole && ar->dimen_type[d] == DIMEN_ELEMENT)
	first = gfc_affinity_subscript (block, ar->start[d], lower);
      else
	{
	  first = gfc_affinity_subscript (block, whole ? NULL : ar->start[d],
					  lower);
	  tree last = gfc_affinity_subscript (block, whole ? NULL : ar->end[d],
					      gfc_conv_array_ubound (array, d));
	  extent = gfc_affinity_op (PLUS_EXPR, one,
				    gfc_affinity_op (MINUS_EXPR, last, first));
	}
      extent = gfc_affinity_op (MAX_EXPR, extent, zero);
      count = gfc_affinity_op (MULT_EXPR, count, extent);

      tree stride = gfc_conv_array_stride (array, d);
      auto advance = [&] (tree steps, tree step) {
	*offset = gfc_affinity_op (PLUS_EXPR, *offset,
				   gfc_affinity_op (MULT_EXPR, steps, step));
      };
      advance (gfc_affinity_op (MINUS_EXPR, first, lower), stride);
      /* Where the stride is negative, the last element is the lowest.  */
      if (may_descend)
	advance (gfc_affinity_op (MINUS_EXPR, extent, one),
		 gfc_affinity_op (MIN_EXPR, stride, zero));
    }
  return count;
}

/* EXPR has a rank, and gfc_affinity_locate has translated it into SE.  Change
   *ADDRESS from that of the array, and *LENGTH from that of an element, to
   those of EXPR.  */

static void
gfc_affinity_section (gfc_se *se, gfc_expr *expr, tree *address, tree *length)
{
  gfc_symbol *sym = expr->symtree->n.sym;
  tree array = se->expr;
  tree count, offset = gfc_index_zero_node;
  gfc_ref *ref = expr->ref;
  while (ref->type != REF_ARRAY || ref->u.ar.type == AR_ELEMENT
	 || ref->u.ar.as->rank == 0)
    ref = ref->next;

  if (expr->rank < 0)
    /* An assumed-size actual argument has a negative size.  */
    count = gfc_affinity_op (
      MAX_EXPR, gfc_index_zero_node,
      gfc_tree_array_size (&se->pre, array, expr, NULL_TREE));
  else
    count = gfc_affinity_measure (&se->pre, array, &ref->u.ar, &offset);

  /* The elements of a pointer's target may be components of larger ones.  */
  tree span = *length;
  if (GFC_DESCRIPTOR_TYPE_P (TREE_TYPE (array)) && expr->ts.type != BT_CLASS
      && (gfc_expr_attr (expr).pointer || sym->attr.subref_array_pointer
	  || GFC_TYPE_ARRAY_AKIND (TREE_TYPE (array)) == GFC_ARRAY_POINTER))
    span = gfc_conv_descriptor_span_get (array);

  /* The first element must do where a component follows a vector subscript,
     and for all of an optional polymorphic array, whose span is in a container
     that default(none) gives no way to list.  */
  bool keep_first = (ref->next
		     || (ref->u.ar.type == AR_FULL && sym->attr.optional
			 && sym->ts.type == BT_CLASS
			 && !GFC_DESCRIPTOR_TYPE_P (TREE_TYPE (array))));
  if (!integer_zerop (offset) && !keep_first)
    *address
      = fold_build_pointer_plus (fold_convert (ptr_type_node, *address),
				 gfc_affinity_op (MULT_EXPR, offset, span));
  *length = gfc_affinity_op (MULT_EXPR, count, *length);
}

/* Return the condition under which the variable WHOLE is present and has
   data.  */

static tree
gfc_affinity_exists (gfc_expr *whole)
{
  gfc_symbol *sym = whole->symtree->n.sym;
  tree exists = logical_true_node;
  if (sym->attr.dummy && sym->attr.optional)
    exists = fold_convert (logical_type_node, gfc_conv_expr_present (sym));

  if (sym->ts.type == BT_CLASS ? (CLASS_DATA (sym)->attr.allocatable
				  || CLASS_DATA (sym)->attr.class_pointer)
			       : sym->attr.allocatable || sym->attr.pointer)
    {
      gfc_se se;
      tree data = gfc_affinity_locate (&se, whole);
      exists = fold_build2 (TRUTH_ANDIF_EXPR, logical_type_node, exists,
			    gfc_affinity_nonnull (data));
    }
  return exists;
}

/* Return the item for EXPR, which is passed on only if EXISTS holds.  */

static tree
gfc_affinity_item (gfc_expr *expr, tree exists)
{
  gfc_se se;
  tree data = gfc_affinity_locate (&se, expr);
  tree address = data;
  tree length = gfc_affinity_element_size (&se, expr);
  if (expr->rank != 0)
    gfc_affinity_section (&se, expr, &address, &length);
  length = fold_convert (sizetype, length);

  /* Prefer a plain lvalue, which reads best in dumps.  */
  tree pointer = tree_strip_nop_conversions (address);
  if (integer_onep (exists) && !se.pre.head && !se.post.head
      && POINTER_TYPE_P (TREE_TYPE (pointer))
      && TREE_CODE (length) == INTEGER_CST
      && tree_int_cst_equal (length,
			     TYPE_SIZE_UNIT (TREE_TYPE (TREE_TYPE (pointer)))))
    return build_fold_indirect_ref (pointer);

  /* EXISTS covers the variable, but not its components.  */
  if (GFC_DESCRIPTOR_TYPE_P (TREE_TYPE (se.expr))
      || GFC_CLASS_TYPE_P (TREE_TYPE (se.expr)))
    {
      address = gfc_affinity_if_allocated (data, address);
      length = gfc_affinity_if_allocated (data, length);
    }

  gfc_add_expr_to_block (&se.pre, omp_affinity_extent (address, length));
  gfc_add_block_to_block (&se.pre, &se.post);
  return omp_affinity_code (build3_v (COND_EXPR, exists,
				      gfc_finish_block (&se.pre),
				      build_empty_stmt (input_location)));
}

/* Return the item for the list entry N.  */

static tree
gfc_affinity_entry (gfc_omp_namelist *n)
{
  if (n->sym->attr.proc_pointer)
    {
      tree decl = gfc_trans_omp_variable (n->sym, false);
      return omp_affinity_extent (
	n->sym->attr.dummy ? decl : gfc_build_addr_expr (NULL_TREE, decl),
	omp_affinity_size (ptr_type_node));
    }

  /* A renamed symbol has no symtree under its own name.  */
  gfc_symtree symtree = {};
  symtree.name = n->sym->name;
  symtree.n.sym = n->sym;

  gfc_expr *whole = gfc_affinity_whole (&symtree, n->where);
  tree item = gfc_affinity_item (n->expr ? n->expr : whole,
				 gfc_affinity_exists (whole));
  gfc_free_expr (whole);
  return item;
}

/* Add a clause to CLAUSES for each entry of the affinity list N, and return
   the result.  Evaluate the bounds of iterators in BLOCK.  */

static tree
gfc_trans_omp_affinity (stmtblock_t *block, gfc_omp_namelist *n, tree clauses)
{
  gfc_namespace *scope = NULL;
  tree iterators = NULL_TREE;
  for (; n; n = n->next)
    {
      if (n->u2.ns && n->u2.ns != scope)
	{
	  tree variables = make_node (BLOCK);
	  TREE_USED (variables) = 1;
	  iterators = handle_iterator (n->u2.ns, block, variables);
	  TREE_VEC_ELT (iterators, 5) = variables;
	}
      scope = n->u2.ns;

      tree item = gfc_affinity_entry (n);
      tree c = build_omp_clause (input_location, OMP_CLAUSE_AFFINITY);
      OMP_CLAUSE_DECL (c) = scope ? build_tree_list (iterators, item) : item;
      clauses = gfc_trans_add_clause (c, clauses);
    }
  return clauses;
}

#endif /* GCC_OMP_AFFINITY_FORTRAN_H */
