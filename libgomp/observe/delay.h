/* How long the kernel has kept a thread from running.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_DELAY_H
#define GOMP_OBSERVE_DELAY_H 1

#include <stdint.h>

#pragma GCC visibility push(hidden)

/* Return for how many nanoseconds in all the caller has waited for a CPU, or zero if the
   kernel does not tell.  This takes some microseconds.  */
extern uint64_t gomp_run_delay (void);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_DELAY_H */
