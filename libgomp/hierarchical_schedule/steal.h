/* Finding a thread its next batch.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_STEAL_H
#define GOMP_HIER_STEAL_H 1

#include "hierarchical_schedule/hierarchy.h"

#pragma GCC visibility push(hidden)

/* Fill CURSOR's retired batch, and return true.  Or return false, as nothing is
   left but perhaps the loop's final chunk: if the caller is to run that, set
   CURSOR's TOOK_FINAL and store it in *FINAL.  */
extern bool gomp_find_work (struct gomp_cursor *cursor,
			    struct gomp_span *final);

#pragma GCC visibility pop

#endif /* GOMP_HIER_STEAL_H */
