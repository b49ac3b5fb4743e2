/* How many threads a team gets.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "region/team.h"
#include "support/carrier.h"
#include <limits.h>

enum
{
  /* No machine has a use for more, and making them would take minutes or exhaust its
     process numbers.  */
  MOST_THREADS = 1 << 16
};

void
gomp_size_read_environment (void)
{
  /* Upstream takes any long, and later cuts it to an int.  */
  gomp_global_icv.nthreads_var
    = gomp_min (gomp_global_icv.nthreads_var, INT_MAX);
  for (unsigned long i = 0; i < gomp_nthreads_var_list_len; i++)
    gomp_nthreads_var_list[i] = gomp_min (gomp_nthreads_var_list[i], INT_MAX);
}

/* Return the size of a team for which the absurd number WANTED was asked.  */

static __attribute__ ((cold)) unsigned
refuse (unsigned wanted)
{
  static bool warned;
  unsigned size = gomp_default_num_threads ();
  if (!__atomic_exchange_n (&warned, true, __ATOMIC_RELAXED))
    gomp_error (
      "A team of %d threads was asked for, by OMP_NUM_THREADS, "
      "omp_set_num_threads or num_threads, but the most is %d; running "
      "with %u",
      (int) wanted, MOST_THREADS, size);
  return size;
}

unsigned
gomp_resolve_num_threads (unsigned specified, unsigned count)
{
  /* The threads are made now, before anything is sized by their number.  */
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_crew *crew = gomp_crew_of (thr, &gomp_region_duties);
  unsigned wanted = gomp_requested_num_threads (specified, count);
  unsigned got
    = gomp_unlikely (wanted > MOST_THREADS) ? refuse (wanted) : wanted;
  /* The CPUs of light threads are taken, as those of an enclosing team would be.  */
  if (gomp_unlikely (gomp_carries_light_threads (thr->carrier)))
    got = 1;
  if (got > 1)
    got = gomp_crew_hire (crew, got);

  if (gomp_unlikely (got < wanted)
      && gomp_icv (false)->thread_limit_var != UINT_MAX)
    __atomic_sub_fetch (&thr->thread_pool->threads_busy, wanted - got,
			__ATOMIC_RELAXED);
  return got;
}
