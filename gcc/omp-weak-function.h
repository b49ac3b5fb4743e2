/* Functions that our libgomp has, and that a program can do without.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GCC_OMP_WEAK_FUNCTION_H
#define GCC_OMP_WEAK_FUNCTION_H

/* Return a new declaration of the library's function NAME, of TYPE.  Being new each time, it needs
   no root for the garbage collector.  */

static tree
omp_weak_function (const char *name, tree type)
{
  tree decl = build_fn_decl (name, type);
  SET_DECL_ASSEMBLER_NAME (decl, DECL_NAME (decl));
  /* Without noplt and PIE, its address would be that of an entry in the procedure
     linkage table, which is never null.  */
  DECL_ATTRIBUTES (decl) = NULL_TREE;
  for (const char *attribute : { "leaf", "noplt", "weak" })
    DECL_ATTRIBUTES (decl) = tree_cons (get_identifier (attribute), NULL_TREE,
					DECL_ATTRIBUTES (decl));
  DECL_VISIBILITY (decl) = VISIBILITY_DEFAULT;
  DECL_VISIBILITY_SPECIFIED (decl) = 1;
  DECL_WEAK (decl) = 1;
  /* Or the assembler would not be told that it is weak.  */
  TREE_USED (decl) = 1;
  return decl;
}

#endif /* GCC_OMP_WEAK_FUNCTION_H */
