/* The order in which a thread looks at the others.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_VICTIMS_H
#define GOMP_TASK_SCHEDULE_VICTIMS_H 1

#include "libgomp.h"

#pragma GCC visibility push(hidden)

/* Return how far B is from A in TOPOLOGY, which may be null if neither is known:
   the same core is nearest, then the cache, the node, and other nodes by their
   distance.  */
extern unsigned gomp_steal_distance (const struct gomp_topology *topology,
				     const struct gomp_location *a,
				     const struct gomp_location *b);

/* Return the nearest to MEMBER, the caller, of CELLS, which are some bits of a
   summary.  */
extern uint64_t gomp_nearest_cells (struct gomp_member *member, uint64_t cells);

/* Return the bits of the cells that are on the node of MEMBER, the caller.  */
extern uint64_t gomp_cells_on_node (struct gomp_member *member);

#pragma GCC visibility pop

#endif /* GOMP_TASK_SCHEDULE_VICTIMS_H */
