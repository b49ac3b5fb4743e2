/* The CPUs that the process was given.  This replaces upstream's proc.c.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "support/machine.h"
#include "topology/binding.h"
#include "topology/discover.h"
#include "topology/quota.h"
#include <unistd.h>

/* These are set as the library loads, before we have narrowed any mask.  */
static struct gomp_cpuset allowed;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static unsigned allowed_count, real_count;
/* Zero until then.  */
static unsigned count_at_first_use;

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
  pthread_once (&once, find_allowed);
  return &allowed;
}

void
gomp_forget_allowed_cpus (void)
{
  gomp_cpuset_clear (&allowed);
  once = (pthread_once_t) PTHREAD_ONCE_INIT;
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

/* Return how many CPUs the program has left itself since we loaded.  */

static unsigned
count_remaining (void)
{
  struct gomp_cpuset own = { 0 };
  unsigned count = gomp_allowed_cpu_count ();
  if (gomp_binding_is_off () && !gomp_simulated ()
      && gomp_cpuset_of_program (&own))
    count = gomp_min (count, gomp_cpuset_count (&own));
  gomp_cpuset_clear (&own);
  return count;
}

void
gomp_note_first_use (void)
{
  unsigned none = 0;
  if (__atomic_load_n (&count_at_first_use, __ATOMIC_RELAXED) == 0)
    __atomic_compare_exchange_n (&count_at_first_use, &none, count_remaining (),
				 false, __ATOMIC_RELAXED, __ATOMIC_RELAXED);
}

unsigned long
gomp_peek_default_num_threads (void)
{
  unsigned count = __atomic_load_n (&count_at_first_use, __ATOMIC_RELAXED);
  return gomp_min (count ? count : count_remaining (), gomp_cpu_quota ());
}

unsigned long
gomp_default_num_threads (void)
{
  gomp_note_first_use ();
  return gomp_peek_default_num_threads ();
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
