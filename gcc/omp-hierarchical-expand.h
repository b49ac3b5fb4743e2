/* The expansion of a schedule(hierarchical) loop that must be monotonic.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GCC_OMP_HIERARCHICAL_EXPAND_H
#define GCC_OMP_HIERARCHICAL_EXPAND_H

#include "omp-hierarchical.h"

/* Return whether FD's loop was written as hierarchical and made dynamic.  If
   so, store in *SCHED what tells GOMP_loop_start, which must know that this is
   the loop that a partitioner was set for.  */

inline bool
omp_hierarchical_fell_back (const omp_for_data *fd,
			    unsigned HOST_WIDE_INT *sched)
{
  tree schedule = omp_find_clause (gimple_omp_for_clauses (fd->for_stmt),
				   OMP_CLAUSE_SCHEDULE);
  if (fd->sched_kind != OMP_CLAUSE_SCHEDULE_DYNAMIC
      || (OMP_CLAUSE_SCHEDULE_KIND (schedule) & OMP_CLAUSE_SCHEDULE_MASK)
	   != OMP_CLAUSE_SCHEDULE_HIERARCHICAL)
    return false;
  *sched = OMP_HIERARCHICAL_LIBGOMP_KIND + (HOST_WIDE_INT_1U << 31);
  return true;
}

#endif /* GCC_OMP_HIERARCHICAL_EXPAND_H */
