/* Pausing between looks at something that wakes nobody.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "sync/backoff.h"
#include "support/machine.h"
#include <errno.h>
#include <sched.h>

enum
{
  /* Each look takes a cache line from its writer, so leave the writer about
     the time of one transfer.  */
  LOOK_NS = 200,
  /* The waits that this serves last microseconds unless the other thread has
     lost its CPU.  */
  SPIN_NS = 10000,
  YIELD_NS = 200000,
  /* The kernel's default timer slack; a shorter sleep takes as long.  */
  SLEEP_NS = 50000
};

void
gomp_backoff (int64_t waited)
{
  if (waited < SPIN_NS)
    {
      int64_t start = gomp_rough_clock ();
      do
	gomp_pause ();
      while ((uint64_t) (gomp_rough_clock () - start) < LOOK_NS);
    }
  else if (waited < YIELD_NS)
    sched_yield ();
  else
    {
      int saved = errno;
      nanosleep (&(struct timespec){ .tv_nsec = SLEEP_NS }, NULL);
      errno = saved;
    }
}
