/* How many threads a team gets under OMP_DYNAMIC.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "support/variable.h"
#include "topology/sysfs.h"
#include <limits.h>

enum
{
  /* The load is read this often, which costs under 0.1% of the time.  */
  READING_NS = 10000000
};

ialias_redirect (omp_get_num_procs)

/* Return how many threads of the whole machine want a CPU now, or zero.  */

static unsigned
count_running (void)
{
  char *text = gomp_sysfs_text ("/proc/loadavg");
  const char *rest = text;
  unsigned long number = 0;
  bool found = text != NULL;

  /* It follows the three averages.  */
  for (int figure = 0; found && figure < 3; figure++)
    found = gomp_scan_number (&rest, INT_MAX, &number)
	    && gomp_scan_word (&rest, ".")
	    && gomp_scan_number (&rest, 99, &number);
  found = found && gomp_scan_number (&rest, INT_MAX, &number);
  free (text);
  return found ? number : 0;
}

/* Return how many threads other than our own want a CPU.  */

static unsigned
count_rivals (void)
{
  /* Threads that race here find much the same.  */
  static int64_t read_at;
  static unsigned last, before;
  int64_t now = gomp_rough_clock ();
  int64_t then = __atomic_load_n (&read_at, __ATOMIC_RELAXED);

  if (then == 0 || (uint64_t) (now - then) > READING_NS)
    {
      unsigned running = count_running (), ours = gomp_wait_awake ();
      unsigned rivals = running > ours ? running - ours : 0;
      __atomic_store_n (&before,
			then && (uint64_t) (now - then) < 4 * READING_NS
			  ? __atomic_load_n (&last, __ATOMIC_RELAXED)
			  : rivals,
			__ATOMIC_RELAXED);
      __atomic_store_n (&last, rivals, __ATOMIC_RELAXED);
      __atomic_store_n (&read_at, now | 1, __ATOMIC_RELAXED);
    }
  /* One that is in only one of two readings is a passer-by.  */
  return gomp_min (__atomic_load_n (&last, __ATOMIC_RELAXED),
		   __atomic_load_n (&before, __ATOMIC_RELAXED));
}

unsigned
gomp_dynamic_max_threads (void)
{
  /* Other programs are taken to use first the CPUs that we may not.  */
  unsigned cpus = gomp_topology ()->count[GOMP_LEVEL_THREAD];
  const struct gomp_team *team = gomp_thread ()->ts.team;
  unsigned busy = count_rivals () + (team ? team->nthreads - 1 : 0);
  return gomp_min (
    gomp_min (omp_get_num_procs (), gomp_nthreads_var (gomp_icv (false))),
    busy < cpus ? cpus - busy : 1);
}
