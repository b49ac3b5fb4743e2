/* Cutting a team into groups.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_GROUPS_H
#define GOMP_HIER_GROUPS_H 1

#include "libgomp.h"

#pragma GCC visibility push(hidden)

/* Read OMP_MAX_THREAD_GROUP_SIZE, and print it for OMP_DISPLAY_ENV.  */
extern void gomp_groups_read_environment (void);
extern void gomp_groups_display_environment (void);

/* Return the most threads that a group of the caller's team may have.  */
extern unsigned gomp_groups_size_limit (void);

/* Return how many groups TEAM has.  Store the first thread of each in MASTERS,
   followed by the number of threads.  */
extern unsigned gomp_groups_of_team (const struct gomp_team *team,
				     unsigned *masters);

#pragma GCC visibility pop

#endif /* GOMP_HIER_GROUPS_H */
