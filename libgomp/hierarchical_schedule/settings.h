/* Which loops are hierarchical.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_SETTINGS_H
#define GOMP_HIER_SETTINGS_H 1

#include "hierarchical_schedule/loop.h"

#pragma GCC visibility push(hidden)

/* Whether GOMP_DYNAMIC_SCHEDULE makes dynamic loops ours.  */
extern bool gomp_dynamic_is_hierarchical;

/* The value of OMP_HIERARCHICAL_STATIC.  */
extern bool gomp_static_by_default;

/* Return whether ICV makes nonmonotonic runtime loops ours.  */
extern bool gomp_runtime_is_hierarchical (const struct gomp_task_icv *icv);

/* Return how to cut a loop with SCHED and CHUNK, which gomp_hier_serves.  */
extern struct gomp_hier_request gomp_hier_request (long sched, uint64_t chunk);

#pragma GCC visibility pop

#endif /* GOMP_HIER_SETTINGS_H */
