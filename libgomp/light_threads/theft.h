/* Taking light threads from other CPUs.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_LIGHT_THREADS_THEFT_H
#define GOMP_LIGHT_THREADS_THEFT_H 1

#include "light_threads/state.h"

#pragma GCC visibility push(hidden)

/* Give CPU, the caller, its list of the others.  */
extern void gomp_find_neighbours (struct gomp_light_cpu *cpu);

/* Return a thread from elsewhere for CPU, which has been idle for IDLE_NS at the time NOW,
   or NULL.  It may queue more.  */
extern struct mthr *gomp_steal_thread (struct gomp_light_cpu *cpu, int64_t now,
				       uint64_t idle_ns);

#pragma GCC visibility pop

#endif /* GOMP_LIGHT_THREADS_THEFT_H */
