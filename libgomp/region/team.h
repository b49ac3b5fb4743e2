/* Making, keeping and freeing teams.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_REGION_TEAM_H
#define GOMP_REGION_TEAM_H 1

#include "team/crew.h"

#pragma GCC visibility push(hidden)

/* Return a team of NTHREADS for CREW, which may be null.  It is not seated.  */
extern struct gomp_team *gomp_make_team (struct gomp_crew *crew,
					 unsigned nthreads);

/* Give TEAM members and a barrier for threads that are where BINDING says.  */
extern void gomp_seat_team (struct gomp_team *team,
			    const struct gomp_binding *binding);

/* Undo that, if TEAM is seated.  No worker may still be in it.  */
extern void gomp_unseat_team (struct gomp_team *team);

/* Get TEAM's work shares ready for a region, and clear them up after it, which
   the caller left in the work share LAST.  */
extern void gomp_begin_work_shares (struct gomp_team *team);
extern void gomp_end_work_shares (struct gomp_team *team,
				  struct gomp_work_share *last);

/* Free what PARTIAL holds.  Programs refer to reduction.c only weakly, so this is also
   what brings it into a static link.  */
extern void gomp_partial_destroy (struct gomp_partial *partial);

/* Free TEAM, which may be null, and those kept after it.  */
extern void gomp_free_teams (struct gomp_team *team);

/* What crews do in regions.  */
extern const struct gomp_duties gomp_region_duties;

/* Bring the values of OMP_NUM_THREADS into the range of the routines.  */
extern void gomp_size_read_environment (void);

#pragma GCC visibility pop

#endif /* GOMP_REGION_TEAM_H */
