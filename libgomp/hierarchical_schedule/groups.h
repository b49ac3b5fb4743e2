/* Cutting a team into groups.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_GROUPS_H
#define GOMP_HIER_GROUPS_H 1

#include "libgomp.h"
#include "hierarchical_schedule/block.h"
#include "topology/topology.h"

#pragma GCC visibility push(hidden)

/* Read OMP_MAX_THREAD_GROUP_SIZE, and print it for OMP_DISPLAY_ENV.  */
extern void gomp_groups_read_environment (void);
extern void gomp_groups_display_environment (void);

/* Return the most threads that one of GROUPS may have.  */
extern unsigned gomp_groups_size_limit (const struct gomp_groups *groups);

/* Return how many groups a team of NTHREADS with BINDING has.  Store the first
   thread of each in MASTERS, followed by NTHREADS.  */
extern unsigned gomp_groups_of_team (const struct gomp_binding *binding,
				     unsigned nthreads, unsigned *masters);

/* Make *GROUPS those of such a team, or of the team that the caller, which is in none,
   would get.  */
extern void gomp_groups_init (struct gomp_groups *groups,
			      const struct gomp_binding *binding,
			      unsigned nthreads);
extern void gomp_groups_init_next (struct gomp_groups *groups);

/* Free what GROUPS holds.  */
extern void gomp_groups_destroy (struct gomp_groups *groups);

/* Return the domains that hold all the threads of that team from FIRST to
   before LAST.  */
extern struct gomp_location
gomp_group_location (const struct gomp_binding *binding, unsigned first,
		     unsigned last);

#pragma GCC visibility pop

#endif /* GOMP_HIER_GROUPS_H */
