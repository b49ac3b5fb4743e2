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

/* Complete the schedule of FD, if it is hierarchical.  */

inline void
omp_hierarchical_resolve (omp_for_data *fd)
{
  if (fd->sched_kind != OMP_CLAUSE_SCHEDULE_HIERARCHICAL)
    return;

  /* A chunk size of zero asks the library to adapt the grain.  */
  if (fd->chunk_size == NULL_TREE)
    fd->chunk_size = integer_zero_node;

  /* The code for lastprivate(conditional:) needs each thread's chunks in
     rising order.  Dynamic would never finish with chunks of zero.  */
  if (fd->lastprivate_conditional)
    {
      tree type = TREE_TYPE (fd->chunk_size);
      fd->sched_kind = OMP_CLAUSE_SCHEDULE_DYNAMIC;
      fd->chunk_size
	= fold_build2 (MAX_EXPR, type, fd->chunk_size, build_one_cst (type));
    }
}

#endif /* GCC_OMP_HIERARCHICAL_H */
