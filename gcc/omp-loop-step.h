/* Arithmetic on a loop's variable that holds for any type and direction.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* A step has the variable's type, so that of an unsigned variable that counts
   down is a large positive number.  It cannot be widened or divided by as it
   is.  The functions here work with distances, which are never negative.  */

#ifndef GCC_OMP_LOOP_STEP_H
#define GCC_OMP_LOOP_STEP_H

#include "gimple-iterator.h"
#include "gimplify-me.h"

/* Return VALUE in the type of the distances in LOOP.  */

inline tree
omp_loop_unsigned (const omp_for_data_loop *loop, tree value)
{
  return fold_convert (unsigned_type_for (TREE_TYPE (loop->v)),
		       unshare_expr (value));
}

/* Return how far LOOP's variable goes from the value FROM to the later TO.  */

inline tree
omp_loop_distance (const omp_for_data_loop *loop, tree from, tree to)
{
  if (loop->cond_code == GT_EXPR)
    std::swap (from, to);
  from = omp_loop_unsigned (loop, from);
  return fold_build2 (MINUS_EXPR, TREE_TYPE (from),
		      omp_loop_unsigned (loop, to), from);
}

/* Return how far LOOP's variable goes in one iteration.  */

inline tree
omp_loop_stride (const omp_for_data_loop *loop)
{
  return omp_loop_distance (loop, integer_zero_node, loop->step);
}

/* Return, as a TYPE, the number of LOOP's whole steps in DISTANCE.  */

inline tree
omp_loop_steps (const omp_for_data_loop *loop, tree distance, tree type)
{
  tree stride = omp_loop_stride (loop);
  return fold_convert (type, fold_build2 (TRUNC_DIV_EXPR, TREE_TYPE (stride),
					  omp_loop_unsigned (loop, distance),
					  stride));
}

/* Return, as a TYPE, the number of LOOP's iterations before the one in which
   its variable is VALUE.  */

inline tree
omp_loop_iteration (const omp_for_data_loop *loop, tree value, tree type)
{
  return omp_loop_steps (loop, omp_loop_distance (loop, loop->n1, value), type);
}

/* Return the number of iterations in which LOOP's unsigned variable goes from
   FROM up to TO, which is not before it.  Adding a stride to round the distance
   up could overflow.  */

inline tree
omp_loop_count (const omp_for_data_loop *loop, tree from, tree to)
{
  tree distance = omp_loop_distance (loop, from, to);
  tree type = TREE_TYPE (distance);
  tree rest
    = fold_build2 (TRUNC_MOD_EXPR, type, distance, omp_loop_stride (loop));
  tree partial
    = fold_build2 (NE_EXPR, boolean_type_node, rest, build_zero_cst (type));
  return fold_build2 (PLUS_EXPR, type, omp_loop_steps (loop, distance, type),
		      fold_convert (type, partial));
}

/* A non-rectangular nest has ROWS rows, the first with FIRST iterations and the
   last with LAST.  Return how many more each has than the one before, which may
   be negative.  */

inline tree
omp_loop_row_growth (tree first, tree last, tree rows)
{
  tree type = long_long_integer_type_node;
  tree total = fold_build2 (MINUS_EXPR, type, fold_convert (type, last),
			    fold_convert (type, first));
  if (integer_zerop (total))
    return total;
  tree gaps = fold_build2 (MINUS_EXPR, type, fold_convert (type, rows),
			   build_one_cst (type));
  return fold_build2 (TRUNC_DIV_EXPR, type, total, gaps);
}

/* Return COUNT, or zero if LOOP's variable has already reached BOUND.  */

inline tree
omp_loop_unless_empty (const omp_for_data_loop *loop, tree bound, tree count)
{
  tree type = TREE_TYPE (count);
  tree runs
    = fold_build2 (loop->cond_code, boolean_type_node, loop->v,
		   fold_convert (TREE_TYPE (loop->v), unshare_expr (bound)));
  return fold_build2 (MULT_EXPR, type, count, fold_convert (type, runs));
}

/* Return whether LOOP's variable is too narrow to count a nest's iterations.  */

inline bool
omp_loop_narrow_p (const omp_for_data_loop *loop)
{
  return (TYPE_PRECISION (TREE_TYPE (loop->v))
	  < TYPE_PRECISION (unsigned_type_node));
}

/* Return whether the doacross SINK names an earlier iteration of LOOP.  */

inline bool
omp_loop_sink_earlier_p (const omp_for_data_loop *loop, tree sink)
{
#ifdef OMP_CLAUSE_DOACROSS_SINK_NEGATIVE
  bool negative = OMP_CLAUSE_DOACROSS_SINK_NEGATIVE (sink);
#else
  bool negative = OMP_CLAUSE_DEPEND_SINK_NEGATIVE (sink);
#endif
  return negative == (loop->cond_code == LT_EXPR);
}

/* SINK adds OFFSET to LOOP's variable, or subtracts it.  Return whether the
   result is within LOOP's bounds, without computing it, as it might wrap
   around.  */

inline tree
omp_loop_sink_within (const omp_for_data_loop *loop, tree offset, tree sink)
{
  offset = omp_loop_unsigned (loop, offset);
  if (omp_loop_sink_earlier_p (loop, sink))
    return fold_build2 (LE_EXPR, boolean_type_node, offset,
			omp_loop_distance (loop, loop->n1, loop->v));
  return fold_build2 (LT_EXPR, boolean_type_node, offset,
		      omp_loop_distance (loop, loop->v, loop->n2));
}

/* Return, as a TYPE, what such a sink adds to the iteration's number.  */

inline tree
omp_loop_sink_steps (const omp_for_data_loop *loop, tree offset, tree sink,
		     tree type)
{
  tree steps = omp_loop_steps (loop, offset, type);
  if (omp_loop_sink_earlier_p (loop, sink))
    return fold_build1 (NEGATE_EXPR, type, steps);
  return steps;
}

/* Return whether the bounds and the stride of LOOP, whose variable is unsigned,
   are known to fit a long.  */

inline bool
omp_loop_fits_long (const omp_for_data_loop *loop)
{
  auto fits = [] (tree value) {
    return (TREE_CODE (value) == INTEGER_CST
	    && int_fits_type_p (value, long_integer_type_node));
  };
  return (fits (loop->n1) && fits (loop->n2)
	  && (loop->cond_code == GT_EXPR || fits (loop->step)));
}

/* Return the step of FD's loop in the type that the library takes.  The
   library tells the direction from the sign, which plain conversion loses
   when a narrower unsigned variable counts down.  */

inline tree
omp_loop_library_step (const omp_for_data *fd)
{
  tree step = fd->loop.step;
  tree type = TREE_TYPE (step);
  if (fd->loop.cond_code != GT_EXPR || !TYPE_UNSIGNED (type)
      || TYPE_PRECISION (type) >= TYPE_PRECISION (fd->iter_type))
    return fold_convert (fd->iter_type, step);

  return fold_build1 (
    NEGATE_EXPR, fd->iter_type,
    fold_convert (fd->iter_type, omp_loop_stride (&fd->loop)));
}

/* Return whether TYPE, in which the library gets FD's variable, holds only its
   low bits.  A long is used only for values that fit it.  */

inline bool
omp_loop_truncated_p (const omp_for_data *fd, tree type)
{
  return (type == long_long_unsigned_type_node
	  && TYPE_PRECISION (TREE_TYPE (fd->loop.v)) > TYPE_PRECISION (type));
}

/* Return what to add to the values of FD's variable for the library, computed
   before *GSI.  That is BIAS, unless they are truncated: then the loop starts in
   the middle of the library's range, so that it wraps in neither direction.  */

inline tree
omp_loop_library_bias (const omp_for_data *fd, gimple_stmt_iterator *gsi,
		       tree bias)
{
  if (!omp_loop_truncated_p (fd, fd->iter_type) || fd->ordered)
    return bias;

  tree type = fd->iter_type;
  tree middle = fold_convert (type, TYPE_MIN_VALUE (signed_type_for (type)));
  bias = fold_build2 (MINUS_EXPR, type, middle,
		      fold_convert (type, unshare_expr (fd->loop.n1)));
  return force_gimple_operand_gsi (gsi, bias, true, NULL_TREE, true,
				   GSI_SAME_STMT);
}

/* Return the value of LOOP's variable that has the low bits of VALUE, and is
   nearest to the loop's start.  */

inline tree
omp_loop_widen (const omp_for_data_loop *loop, tree value)
{
  tree type = TREE_TYPE (loop->v), low = long_long_unsigned_type_node;
  tree offset = fold_build2 (MINUS_EXPR, low, fold_convert (low, value),
			     fold_convert (low, unshare_expr (loop->n1)));
  offset = fold_convert (type, fold_convert (signed_type_for (low), offset));
  return fold_build2 (PLUS_EXPR, type,
		      fold_convert (type, unshare_expr (loop->n1)), offset);
}

/* Return VALUE, a value of FD's variable that came from the library, with any
   high bits that it lost there.  */

inline tree
omp_loop_restore (const omp_for_data *fd, tree value)
{
  return omp_loop_truncated_p (fd, fd->iter_type)
	   ? omp_loop_widen (&fd->loop, value)
	   : value;
}

#endif /* GCC_OMP_LOOP_STEP_H */
