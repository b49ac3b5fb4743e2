/* Agreeing on how a loop is divided.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_TERMS_H
#define GOMP_HIER_TERMS_H 1

#include "hierarchical_schedule/loop.h"

#pragma GCC visibility push(hidden)

/* Return a team's tickets, to be freed with free.  */
extern void *gomp_tickets_make (void);

/* Set the terms, cut, key and kind of the loop over SPACE with REQUEST, to which CURSOR
   has come as the member with LOOPS.  Return with the cursor's range locked.  */
extern void gomp_agree_on_terms (struct gomp_cursor *cursor,
				 const struct gomp_member_loops *loops,
				 const struct gomp_space *space,
				 const struct gomp_hier_request *request);

#pragma GCC visibility pop

#endif /* GOMP_HIER_TERMS_H */
