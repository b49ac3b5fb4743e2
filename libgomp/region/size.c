/* How many threads a team gets.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "region/team.h"
#include <limits.h>

unsigned
gomp_resolve_num_threads (unsigned specified, unsigned count)
{
  /* The threads are made now, before anything is sized by their number.  */
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_crew *crew = gomp_crew_of (thr, &gomp_region_duties);
  unsigned wanted = gomp_requested_num_threads (specified, count);
  unsigned got = gomp_crew_hire (crew, wanted);

  if (gomp_unlikely (got < wanted)
      && gomp_icv (false)->thread_limit_var != UINT_MAX)
    __atomic_sub_fetch (&thr->thread_pool->threads_busy, wanted - got,
			__ATOMIC_RELAXED);
  return got;
}
