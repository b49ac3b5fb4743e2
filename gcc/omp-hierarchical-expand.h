/* The calls that start a schedule(hierarchical) loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Part of omp-expand.cc, whose regions it reads.

   The library remembers how each loop ran, by its site: a constant whose upper
   56 bits name the construct and are never all zero, and whose low 8 bits tell
   what the compiler knows about it.  */

#ifndef GCC_OMP_HIERARCHICAL_EXPAND_H
#define GCC_OMP_HIERARCHICAL_EXPAND_H

#include "omp-hierarchical.h"

/* The flags in a site.  These values are ABI.  */

enum
{
  /* It does not matter which thread runs the final iteration, or what that
     thread runs after it.  */
  OMP_SITE_FREE_END = 1,
  /* All iterations should cost about the same.  */
  OMP_SITE_PLAIN = 2,
  OMP_SITE_FLAG_BITS = 8
};

/* Return the directive that opens REGION.  */

static gimple *
omp_region_directive (const omp_region *region)
{
  return gsi_stmt (gsi_last_nondebug_bb (region->entry));
}

/* Return whether the loop STMT was written with a hierarchical schedule.  */

static bool
omp_hierarchical_p (const gimple *stmt)
{
  tree schedule
    = omp_find_clause (gimple_omp_for_clauses (stmt), OMP_CLAUSE_SCHEDULE);
  return (schedule
	  && ((OMP_CLAUSE_SCHEDULE_KIND (schedule) & OMP_CLAUSE_SCHEDULE_MASK)
	      == OMP_CLAUSE_SCHEDULE_HIERARCHICAL));
}

/* Return whether CLAUSES make a variable depend on the final iteration.  */

static bool
omp_site_clauses_need_end (tree clauses)
{
  for (tree c = clauses; c; c = OMP_CLAUSE_CHAIN (c))
    if (OMP_CLAUSE_CODE (c) == OMP_CLAUSE_LASTPRIVATE
	/* A simd's own variable is linear even if nothing else sees it.  */
	|| (OMP_CLAUSE_CODE (c) == OMP_CLAUSE_LINEAR
	    && !(OMP_CLAUSE_LINEAR_NO_COPYIN (c)
		 && OMP_CLAUSE_LINEAR_NO_COPYOUT (c))))
      return true;
  return false;
}

/* Return whether the loop of REGION, or a construct that is combined with it,
   has a use for the final iteration.  */

static bool
omp_site_needs_end (const omp_region *region)
{
  auto needs_end = [] (const omp_region *loop) {
    return omp_site_clauses_need_end (
      gimple_omp_for_clauses (omp_region_directive (loop)));
  };
  gimple *stmt = omp_region_directive (region);
  if (needs_end (region)
      || (gimple_omp_for_combined_p (stmt) && needs_end (region->inner)))
    return true;

  const omp_region *team = region->outer;
  if (team == NULL || team->type != GIMPLE_OMP_PARALLEL)
    return false;
  return (
    omp_site_clauses_need_end (
      gimple_omp_parallel_clauses (omp_region_directive (team)))
    || (gimple_omp_for_combined_into_p (stmt) && needs_end (team->outer)));
}

/* Return whether each statement in BB takes a short and even time.  */

static bool
omp_site_plain_block (basic_block bb)
{
  for (gimple_stmt_iterator gsi = gsi_start_bb (bb); !gsi_end_p (gsi);
       gsi_next (&gsi))
    {
      gimple *stmt = gsi_stmt (gsi);
      if (gimple_code (stmt) == GIMPLE_ASM)
	return false;
      if (!is_gimple_call (stmt) || gimple_call_internal_p (stmt))
	continue;

      tree callee = gimple_call_fndecl (stmt);
      if (callee == NULL_TREE || !fndecl_built_in_p (callee)
	  || !((gimple_call_flags (stmt) & ECF_CONST)
	       || fndecl_built_in_p (callee, BUILT_IN_PREFETCH)))
	return false;
    }
  return true;
}

/* Return whether the body of REGION's loop has only plain blocks, and no loop
   or construct.  */

static bool
omp_site_plain_body (const omp_region *region)
{
  if (gimple_omp_for_combined_p (omp_region_directive (region)))
    region = region->inner;
  if (region->inner || region->cont == NULL)
    return false;

  /* Search depth first.  A block stays on the stack while its successors are
     searched, and an edge to such an open block closes a loop.  */
  auto_bitmap seen, open;
  auto_vec<basic_block> stack;
  stack.safe_push (FALLTHRU_EDGE (region->entry)->dest);
  while (!stack.is_empty ())
    {
      basic_block bb = stack.last ();
      if (!bitmap_set_bit (seen, bb->index))
	{
	  bitmap_clear_bit (open, stack.pop ()->index);
	  continue;
	}
      if (!omp_site_plain_block (bb))
	return false;
      if (bb == region->cont)
	continue;

      bitmap_set_bit (open, bb->index);
      for (edge e : bb->succs)
	if (bitmap_bit_p (open, e->dest->index))
	  return false;
	else
	  stack.safe_push (e->dest);
    }
  return true;
}

/* Return a hash of the place of REGION's construct in the source.  It is 64-bit
   FNV-1a, as GCC's own hashes have only 32 bits.  */

static uint64_t
omp_site_hash (const omp_region *region)
{
  uint64_t hash = 0xcbf29ce484222325;
  auto add = [&] (unsigned value) { hash = (hash ^ value) * 0x100000001b3; };
  auto add_text = [&] (const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
      add ((unsigned char) text[i]);
    add (0);
  };

  /* Loops from one macro differ only in their position among the regions.  */
  for (const omp_region *level = region; level; level = level->outer)
    {
      unsigned position = 0;
      for (const omp_region *peer = level; peer; peer = peer->next)
	position++;
      add (position);
    }

  expanded_location place
    = expand_location (gimple_location (omp_region_directive (region)));
  add (place.line);
  add (place.column);
  const char *file = place.file ? lbasename (place.file) : "";
  add_text (file, strlen (file));

  /* What follows a dot numbers a clone or a local function, and depends on the
     rest of the translation unit.  */
  const char *function
    = IDENTIFIER_POINTER (DECL_ASSEMBLER_NAME (current_function_decl));
  add_text (function, strcspn (function, "."));
  return hash;
}

/* Return the site of REGION, or zero if it is not a hierarchical loop.  The
   regions within it must not have been expanded.  */

static uint64_t
omp_hierarchical_site (const omp_region *region)
{
  if (region->type != GIMPLE_OMP_FOR
      || !omp_hierarchical_p (omp_region_directive (region)))
    return 0;

  uint64_t name = omp_site_hash (region) >> OMP_SITE_FLAG_BITS;
  return ((name ? name : 1) << OMP_SITE_FLAG_BITS
	  | (omp_site_needs_end (region) ? 0 : OMP_SITE_FREE_END)
	  | (omp_site_plain_body (region) ? OMP_SITE_PLAIN : 0));
}

/* CALL starts a loop with the built-in START.  If that is a hierarchical one,
   return a call that also passes SITE.  Else return CALL.  */

static tree
omp_hierarchical_add_site (tree call, built_in_function start, uint64_t site)
{
  /* GOMP_loop_start has room for the site's lower half above the schedule.  */
  if (start == BUILT_IN_GOMP_LOOP_START
      || start == BUILT_IN_GOMP_LOOP_ULL_START)
    {
      tree *sched
	= &CALL_EXPR_ARG (call, start == BUILT_IN_GOMP_LOOP_START ? 3 : 4);
      if (wi::to_wide (*sched) == OMP_HIERARCHICAL_LIBGOMP_KIND)
	*sched = build_int_cstu (TREE_TYPE (*sched),
				 site << 32 | OMP_HIERARCHICAL_LIBGOMP_KIND);
      return call;
    }

  const char *name;
  if (start == BUILT_IN_GOMP_LOOP_HIERARCHICAL_START)
    name = "GOMP_loop_hierarchical_site_start";
  else if (start == BUILT_IN_GOMP_LOOP_ULL_HIERARCHICAL_START)
    name = "GOMP_loop_ull_hierarchical_site_start";
  else
    return call;

  auto_vec<tree> args, types;
  tree formal = TYPE_ARG_TYPES (TREE_TYPE (builtin_decl_explicit (start)));
  for (int i = 0; i < call_expr_nargs (call); i++, formal = TREE_CHAIN (formal))
    {
      args.safe_push (CALL_EXPR_ARG (call, i));
      types.safe_push (TREE_VALUE (formal));
    }
  /* The site comes before the two pointers for the chunk's bounds.  */
  unsigned at = args.length () - 2;
  args.safe_insert (at, build_int_cstu (long_long_unsigned_type_node, site));
  types.safe_insert (at, long_long_unsigned_type_node);

  /* Each declaration is new, so that there is no root for the garbage collector
     to know of.  It is nothrow, but no leaf: it may call a partitioner.  */
  tree decl = build_fn_decl (
    name, build_function_type_array (TREE_TYPE (call), types.length (),
				     types.address ()));
  SET_DECL_ASSEMBLER_NAME (decl, DECL_NAME (decl));
  DECL_VISIBILITY (decl) = VISIBILITY_DEFAULT;
  DECL_VISIBILITY_SPECIFIED (decl) = 1;
  return build_call_expr_loc_array (UNKNOWN_LOCATION, decl, args.length (),
				    args.address ());
}

/* Return whether FD's loop is a hierarchical one with lastprivate(conditional:),
   which starts with GOMP_loop_start.  If so, store its schedule in *SCHED.  For
   a loop that was made dynamic that is a monotonic hierarchical one, as the
   library must know that this is the loop that a partitioner was set for.  */

static bool
omp_hierarchical_conditional (const omp_for_data *fd,
			      unsigned HOST_WIDE_INT *sched)
{
  if (!fd->lastprivate_conditional || !omp_hierarchical_p (fd->for_stmt))
    return false;
  *sched = OMP_HIERARCHICAL_LIBGOMP_KIND;
  if (fd->sched_kind == OMP_CLAUSE_SCHEDULE_DYNAMIC)
    *sched += HOST_WIDE_INT_1U << 31;
  return true;
}

#endif /* GCC_OMP_HIERARCHICAL_EXPAND_H */
