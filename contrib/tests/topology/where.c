/* Print where the kernel runs each thread: where nodes|cpus THREADS...
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Return whether the caller is bound, and only within the place it reports.  */

static int
within_place (void)
{
  int place = omp_get_place_num (), ids[CPU_SETSIZE];
  cpu_set_t mask;
  sched_getaffinity (0, sizeof mask, &mask);
  omp_get_place_proc_ids (place, ids);
  for (int i = 0; i < omp_get_place_num_procs (place); i++)
    CPU_CLR (ids[i], &mask);
  return CPU_COUNT (&mask) == 0;
}

int
main (int argc, char **argv)
{
  for (int argument = 2; argument < argc; argument++)
    {
      int nthreads = atoi (argv[argument]);
#pragma omp parallel for ordered schedule(static, 1) num_threads(nthreads)
      for (int thread = 0; thread < nthreads; thread++)
	{
	  unsigned cpu, node;
	  getcpu (&cpu, &node);
#pragma omp ordered
	  printf ("%u%s\n", strcmp (argv[1], "cpus") == 0 ? cpu : node,
		  within_place () ? "" : " (not bound)");
	}
    }
  return 0;
}
