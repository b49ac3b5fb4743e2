/* Waiting for an iteration of a doacross loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SYNC_DOACROSS_H
#define GOMP_SYNC_DOACROSS_H 1

#include "libgomp.h"
#include <errno.h>

/* Wait until the counter at PROGRESS, last SEEN, is beyond NEEDED.  Posting is a
   plain store that wakes nobody.  */

static inline void
doacross_spin (const unsigned long *progress, unsigned long needed,
	       unsigned long seen)
{
  gomp_wait_begins (GOMP_WAIT_ORDERED);
  for (struct gomp_aside aside = { 0 }; seen <= needed;
       seen = __atomic_load_n (progress, __ATOMIC_ACQUIRE))
    if (!gomp_make_way (&aside))
      gomp_wait_poll (&aside.wait);
  gomp_activity_ends (GOMP_WAIT);
}

#endif /* GOMP_SYNC_DOACROSS_H */
