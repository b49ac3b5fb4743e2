/* What hierarchical loops tell GOMP_STATS and GOMP_TRACE.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_REPORT_H
#define GOMP_HIER_REPORT_H 1

#include "hierarchical_schedule/hierarchy.h"

#pragma GCC visibility push(hidden)

/* Do as gomp_find_work does, and report where CURSOR stopped and what it found. */
extern bool gomp_find_work_observed (struct gomp_cursor *cursor,
				     struct gomp_span *final) GOMP_REPORT;

#pragma GCC visibility pop

#endif /* GOMP_HIER_REPORT_H */
