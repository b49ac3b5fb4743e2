/* The compiler's side of schedule(hierarchical).
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GCC_OMP_HIERARCHICAL_H
#define GCC_OMP_HIERARCHICAL_H

/* The number by which GOMP_loop_start knows the schedule.  It is
   GFS_HIERARCHICAL in libgomp.  */

const unsigned OMP_HIERARCHICAL_LIBGOMP_KIND = 5;

/* Diagnose a hierarchical schedule among CLAUSES that is asked to hand out
   iterations in order.  The clause then becomes dynamic, so that a template
   does not repeat the error at each instantiation.  */

inline void
omp_hierarchical_check_clauses (tree clauses)
{
  tree schedule = omp_find_clause (clauses, OMP_CLAUSE_SCHEDULE);
  if (schedule == NULL_TREE)
    return;

  int kind = OMP_CLAUSE_SCHEDULE_KIND (schedule);
  if ((kind & OMP_CLAUSE_SCHEDULE_MASK) != OMP_CLAUSE_SCHEDULE_HIERARCHICAL)
    return;

  if (kind & OMP_CLAUSE_SCHEDULE_MONOTONIC)
    error_at (OMP_CLAUSE_LOCATION (schedule),
	      "%<hierarchical%> schedule cannot be %<monotonic%>, because "
	      "work stealing runs iterations out of order; use %<dynamic%>");
  else if (omp_find_clause (clauses, OMP_CLAUSE_ORDERED))
    error_at (OMP_CLAUSE_LOCATION (schedule),
	      "%<hierarchical%> schedule cannot be used with the %<ordered%> "
	      "clause, because work stealing runs iterations out of order; "
	      "use %<dynamic%>");
  else
    return;
  OMP_CLAUSE_SCHEDULE_KIND (schedule) = OMP_CLAUSE_SCHEDULE_DYNAMIC;
}

/* Return whether CLAUSES have a conditional lastprivate variable that is a
   Fortran allocatable or pointer.  Its storage may be freed by a later
   assignment, so its value cannot be kept aside as omp-conditional.h does.  */

inline bool
omp_hierarchical_needs_order (tree clauses)
{
  for (tree c = clauses; c; c = OMP_CLAUSE_CHAIN (c))
    if (OMP_CLAUSE_CODE (c) == OMP_CLAUSE_LASTPRIVATE
	&& OMP_CLAUSE_LASTPRIVATE_CONDITIONAL (c)
	&& omp_is_allocatable_or_ptr (OMP_CLAUSE_DECL (c)))
      return true;
  return false;
}

/* Complete the schedule of FD, whose loop has CLAUSES, if it is
   hierarchical.  */

inline void
omp_hierarchical_resolve (omp_for_data *fd, tree clauses)
{
  if (fd->sched_kind != OMP_CLAUSE_SCHEDULE_HIERARCHICAL)
    return;

  /* A chunk size of zero asks the library to adapt the grain.  */
  if (fd->chunk_size == NULL_TREE)
    fd->chunk_size = integer_zero_node;

  if (omp_hierarchical_needs_order (clauses))
    {
      /* Dynamic would never finish with chunks of zero.  */
      tree type = TREE_TYPE (fd->chunk_size);
      fd->sched_kind = OMP_CLAUSE_SCHEDULE_DYNAMIC;
      fd->chunk_size
	= fold_build2 (MAX_EXPR, type, fd->chunk_size, build_one_cst (type));
    }
}

#endif /* GCC_OMP_HIERARCHICAL_H */
