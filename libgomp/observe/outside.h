/* The time that passes outside any region.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_OUTSIDE_H
#define GOMP_OBSERVE_OUTSIDE_H 1

#include <stdint.h>

#pragma GCC visibility push(hidden)

/* Start to count at the time NOW, with no region running.  */
extern void gomp_outside_reset (int64_t now);

/* Return for how long no region has run, at the time NOW.  */
extern uint64_t gomp_outside_time (int64_t now);

/* Note that an outermost region begins, or that it ends at the time NOW.  */
extern void gomp_outside_ends (void);
extern void gomp_outside_resumes (int64_t now);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_OUTSIDE_H */
