/* The step of a worksharing loop, as libgomp must see it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GCC_OMP_LOOP_STEP_H
#define GCC_OMP_LOOP_STEP_H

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

  tree size = fold_build1 (NEGATE_EXPR, type, step);
  return fold_build1 (NEGATE_EXPR, fd->iter_type,
		      fold_convert (fd->iter_type, size));
}

#endif /* GCC_OMP_LOOP_STEP_H */
