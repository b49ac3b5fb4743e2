/* A fence whose whole cost falls on one side.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Two threads that each store a flag and then load the other's need a full
   fence between their store and their load.  Where one side runs all the time
   and the other almost never, the frequent side can do with a compiler barrier
   if the rare side has the kernel interrupt every running thread of the
   process, which acts as a fence in each.  */

#ifndef GOMP_SYNC_ASYMMETRIC_FENCE_H
#define GOMP_SYNC_ASYMMETRIC_FENCE_H 1

#include <stdbool.h>

#pragma GCC visibility push(hidden)

/* Get ready, if that costs nothing now.  Called when the library loads.  */
extern void gomp_asymmetric_fence_prepare (void);

/* Return whether the kernel offers the heavy fence.  If not, the frequent side
   must use a real fence.  */
extern bool gomp_asymmetric_fence_works (void);

/* The rare side's fence.  Return false if it failed, as it does under a system
   call filter installed after we started.  */
extern bool gomp_heavy_fence (void);

#pragma GCC visibility pop

/* The frequent side's fence.  */

static inline void
gomp_light_fence (void)
{
  __atomic_signal_fence (__ATOMIC_SEQ_CST);
}

#endif /* GOMP_SYNC_ASYMMETRIC_FENCE_H */
