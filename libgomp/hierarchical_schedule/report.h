/* Telling the program and the observer where work has gone.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_REPORT_H
#define GOMP_HIER_REPORT_H 1

#include "hierarchical_schedule/hierarchy.h"

#pragma GCC visibility push(hidden)

/* Tell that WORK has come to CURSOR's group.  If it is AS_PLANNED, the group's own
   iterations in it have never been elsewhere.  */
extern void gomp_announce (const struct gomp_cursor *cursor,
			   struct gomp_work work, bool as_planned);

#pragma GCC visibility pop

/* Return whether anyone wants to hear of moves in CURSOR's loop.  */

static inline bool
gomp_has_audience (const struct gomp_cursor *cursor)
{
  return gomp_unlikely (cursor->on_steal != NULL) || gomp_observing ();
}

#endif /* GOMP_HIER_REPORT_H */
