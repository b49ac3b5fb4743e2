/* The time that passes outside any region.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Several of the program's own threads may run regions.  Two that begin at the same moment
   may both count the gap before them, which an estimate can bear.  */

#include "observe/outside.h"

static unsigned running;
static int64_t last_ended;

void
gomp_outside_reset (int64_t now)
{
  running = 0;
  last_ended = now;
}

uint64_t
gomp_outside_time (int64_t now)
{
  /* Pairs with the release in gomp_outside_resumes.  */
  if (__atomic_load_n (&running, __ATOMIC_ACQUIRE) > 0)
    return 0;
  int64_t since = __atomic_load_n (&last_ended, __ATOMIC_RELAXED);
  return now > since ? now - since : 0;
}

void
gomp_outside_ends (void)
{
  __atomic_add_fetch (&running, 1, __ATOMIC_RELAXED);
}

void
gomp_outside_resumes (int64_t now)
{
  __atomic_store_n (&last_ended, now, __ATOMIC_RELAXED);
  __atomic_sub_fetch (&running, 1, __ATOMIC_RELEASE);
}
