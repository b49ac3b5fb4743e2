/* The CPU time that control groups allow the process.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TOPOLOGY_QUOTA_H
#define GOMP_TOPOLOGY_QUOTA_H 1

#pragma GCC visibility push(hidden)

/* Return how many CPUs' worth of time the process may use, rounded up, or
   UINT_MAX.  The files are read at the first call.  */
extern unsigned gomp_cpu_quota (void);

#pragma GCC visibility pop

#endif /* GOMP_TOPOLOGY_QUOTA_H */
