/* Pausing between looks at something that wakes nobody.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SYNC_BACKOFF_H
#define GOMP_SYNC_BACKOFF_H 1

#include <stdint.h>

#pragma GCC visibility push(hidden)

/* Let a little time pass, in a wait that began WAITED nanoseconds ago: spin at
   first, then yield, then sleep.  */
extern void gomp_backoff (int64_t waited);

#pragma GCC visibility pop

#endif /* GOMP_SYNC_BACKOFF_H */
