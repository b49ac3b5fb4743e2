/* The CPUs that the process was given.  This replaces upstream's proc.c.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "support/machine.h"
#include "support/variable.h"
#include "topology/binding.h"
#include "topology/discover.h"
#include "topology/quota.h"
#include "topology/sysfs.h"
#include <limits.h>
#include <unistd.h>

/* These are set as the library loads, before we have narrowed any mask.  */
static struct gomp_cpuset allowed;
static unsigned allowed_count, real_count;

/* Find the CPUs that the process was given.  */

static void
find_allowed (void)
{
  struct gomp_cpuset real = { 0 }, simulated = { 0 };
  if (!gomp_cpuset_of_caller (&real))
    {
      long online = sysconf (_SC_NPROCESSORS_ONLN);
      gomp_cpuset_add (&real, 0);
      for (long cpu = 1; cpu < online && cpu < GOMP_CPU_LIMIT; cpu++)
	gomp_cpuset_add (&real, cpu);
    }
  real_count = gomp_cpuset_count (&real);

  if (gomp_simulated ())
    gomp_read_online_cpus (&simulated);
  bool use_simulated = gomp_cpuset_count (&simulated) > 0;
  allowed = use_simulated ? simulated : real;
  gomp_cpuset_clear (use_simulated ? &real : &simulated);
  allowed_count = gomp_cpuset_count (&allowed);
}

const struct gomp_cpuset *
gomp_allowed_cpus (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, find_allowed);
  return &allowed;
}

unsigned
gomp_allowed_cpu_count (void)
{
  gomp_allowed_cpus ();
  return allowed_count;
}

unsigned
gomp_real_cpu_count (void)
{
  gomp_allowed_cpus ();
  return real_count;
}

unsigned long
gomp_default_num_threads (void)
{
  return gomp_min (gomp_allowed_cpu_count (), gomp_cpu_quota ());
}

/* Set the default number of threads, as the library loads.  */

void
gomp_init_num_threads (void)
{
  gomp_global_icv.nthreads_var = gomp_allowed_cpu_count ();
}

/* Return how many CPUs the caller's teams can use now.  */

static unsigned
count_processors (void)
{
  /* Unless we set the caller's mask, it may have changed since the start.  */
  struct gomp_cpuset now = { 0 };
  if (!gomp_binding_is_off () || gomp_simulated ()
      || !gomp_cpuset_of_caller (&now))
    return gomp_allowed_cpu_count ();
  unsigned count = gomp_cpuset_count (&now);
  gomp_cpuset_clear (&now);
  return count;
}

int
omp_get_num_procs (void)
{
  return count_processors ();
}

ialias (omp_get_num_procs)

/* Return how many CPUs were kept busy over the last 15 minutes.  One that was
   busy for nine tenths of the time counts.  */

static unsigned
long_term_load (void)
{
  char *text = gomp_sysfs_text ("/proc/loadavg");
  const char *rest = text;
  unsigned long whole, hundredths;
  bool found = text != NULL;

  /* It is the third figure.  The locale may keep strtod from reading it.  */
  for (int figure = 0; found && figure < 3; figure++)
    found = gomp_scan_number (&rest, INT_MAX, &whole)
	    && gomp_scan_word (&rest, ".")
	    && gomp_scan_number (&rest, 99, &hundredths);
  free (text);
  return found ? whole + (hundredths >= 90) : 0;
}

/* Return the most threads that a team should have under OMP_DYNAMIC.  */

unsigned
gomp_dynamic_max_threads (void)
{
  unsigned most
    = gomp_min (count_processors (), gomp_nthreads_var (gomp_icv (false)));
  unsigned load = long_term_load ();
  return load < most ? most - load : 1;
}
