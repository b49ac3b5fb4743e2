/* Time one kind of synchronisation.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Usage: sync CASE [COUNT].  Prints the time of one operation.  With COUNT, it
   takes one sample of that many, which is all that the simulator needs.  */

#define _GNU_SOURCE
#include "common.h"
#include <omp.h>
#include <sched.h>
#include <string.h>

static long count;

static uint64_t
regions (void)
{
  for (long i = 0; i < count; i++)
    {
#pragma omp parallel
      __asm__ volatile("");
    }
  return 0;
}

static uint64_t
barriers (void)
{
#pragma omp parallel
  for (long i = 0; i < count; i++)
    {
#pragma omp barrier
    }
  return 0;
}

static uint64_t
singles (void)
{
  uint64_t taken = 0;
#pragma omp parallel reduction(+ : taken)
  for (long i = 0; i < count; i++)
    {
#pragma omp single
      taken++;
    }
  return taken == (uint64_t) count;
}

static uint64_t
criticals (void)
{
  uint64_t sum = 0;
#pragma omp parallel for schedule(static)
  for (long i = 0; i < count; i++)
    {
#pragma omp critical
      sum += bench_churn (i, 10);
    }
  return sum;
}

static uint64_t
locks (void)
{
  uint64_t sum = 0;
  omp_lock_t lock;
  omp_init_lock (&lock);
#pragma omp parallel for schedule(static)
  for (long i = 0; i < count; i++)
    {
      omp_set_lock (&lock);
      sum += bench_churn (i, 10);
      omp_unset_lock (&lock);
    }
  omp_destroy_lock (&lock);
  return sum;
}

static uint64_t
alternating_sizes (void)
{
  for (long i = 0; i < count; i++)
    {
#pragma omp parallel num_threads(omp_get_max_threads() * (1 + i % 2))
      __asm__ volatile("");
    }
  return 0;
}

static uint64_t
nested_regions (void)
{
  omp_set_max_active_levels (2);
  for (long i = 0; i < count; i++)
    {
#pragma omp parallel
#pragma omp parallel num_threads(2)
      __asm__ volatile("");
    }
  return 0;
}

/* Parallel steps of about 50 us.  */

static uint64_t
steps (void)
{
  uint64_t sum = 0;
  for (long i = 0; i < count; i++)
    {
#pragma omp parallel reduction(+ : sum)
      sum += bench_churn (omp_get_thread_num (), 28000);
    }
  return sum;
}

/* The floor: two threads pass one cache line back and forth.  */

static uint64_t
transfers (void)
{
  static long turn __attribute__ ((aligned (128)));
  turn = 0;
#pragma omp parallel num_threads(2)
  for (long i = omp_get_thread_num (); i < count; i += omp_get_num_threads ())
    {
      for (long spins = 1; __atomic_load_n (&turn, __ATOMIC_ACQUIRE) != i;
	   spins++)
	if (spins % 100000 == 0)
	  sched_yield ();
      __atomic_store_n (&turn, i + 1, __ATOMIC_RELEASE);
    }
  return 0;
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    uint64_t (*run) (void);
    long count, crowded_count;
  } cases[] = { { "region", regions, 10000, 500 },
		{ "barrier", barriers, 20000, 1000 },
		{ "single", singles, 20000, 1000 },
		{ "critical", criticals, 200000, 20000 },
		{ "lock", locks, 200000, 20000 },
		{ "alternating", alternating_sizes, 400, 100 },
		{ "nested", nested_regions, 200, 50 },
		{ "steps", steps, 1500, 100 },
		{ "transfer", transfers, 20000, 20000 } };

  for (size_t i = 0; argc > 1 && i < sizeof cases / sizeof *cases; i++)
    if (strcmp (argv[1], cases[i].name) == 0)
      {
	count = omp_get_max_threads () > omp_get_num_procs ()
		  ? cases[i].crowded_count
		  : cases[i].count;
	if (argc > 2)
	  {
	    count = atol (argv[2]);
	    double seconds = bench_sample (cases[i].run, 1, cases[i].run ());
	    printf ("seconds=%g\n", seconds / (double) count);
	  }
	else
	  bench_report (cases[i].run, count);
	return 0;
      }
  return 2;
}
