/* Looking for work.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_SEARCH_H
#define GOMP_HIER_SEARCH_H 1

#include "hierarchical_schedule/hierarchy.h"

#pragma GCC visibility push(hidden)

/* Fill the batch of CURSOR, whose range has been refilling since the time SINCE, with
   another thread's work.  Return false when it should look no more.  */
extern bool gomp_search_for_work (struct gomp_cursor *cursor, int64_t since);

#pragma GCC visibility pop

#endif /* GOMP_HIER_SEARCH_H */
