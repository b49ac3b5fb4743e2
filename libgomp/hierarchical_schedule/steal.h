/* Taking work from another thread.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_STEAL_H
#define GOMP_HIER_STEAL_H 1

#include "hierarchical_schedule/hierarchy.h"

#pragma GCC visibility push(hidden)

/* Return the least time that a victim, which may be FAR, must have left for CURSOR to gain by a
   steal.  */
extern int64_t gomp_steal_worth_ns (const struct gomp_cursor *cursor, bool far);

/* Return how much OFFER promises to CURSOR at the time NOW, or zero if it is not worth
   taking yet.  FAR is whether it is in another cell.  */
extern uint64_t gomp_appeal (const struct gomp_cursor *cursor,
			     const struct gomp_offer *offer, int64_t now,
			     bool far);

/* Try to fill the batch and the refilling range of CURSOR from VICTIM, which may be FAR,
   if its offer still has STATE.  Return whether CURSOR has a batch.  */
extern bool gomp_steal (struct gomp_cursor *cursor, struct gomp_cursor *victim,
			enum gomp_offer_state state, bool far);

/* Try to open the range of ABSENT for CURSOR's loop, to which it should have come by the
   time DUE.  Return whether it is open.  */
extern bool gomp_open_absent (const struct gomp_cursor *cursor,
			      struct gomp_cursor *absent, int64_t due);

/* Tell those who search that CURSOR's offer has work, where they may think it dry.  */
extern void gomp_advertise (const struct gomp_cursor *cursor);

/* Announce the work that the plan has put in CURSOR's locked range.  The lock is given up
   meanwhile.  */
extern void gomp_announce_plan (struct gomp_cursor *cursor);

#pragma GCC visibility pop

#endif /* GOMP_HIER_STEAL_H */
