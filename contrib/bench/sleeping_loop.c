/* Balance and locality in a large team, simulated with iterations that sleep.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Usage: sleeping-loop even|ramp, with OMP_SCHEDULE set.  Prints the time over
   that of perfect balance, and the share of iterations that ran in the group
   to which schedule(static) gives them.  */

#include "common.h"
#include <omp.h>
#include <string.h>

enum
{
  THREADS = 32,
  GROUP = 8,
  COUNT = THREADS * 200,
  MEAN_NS = 2000000
};

int
main (int argc, char **argv)
{
  int ramp = argc > 1 && strcmp (argv[1], "ramp") == 0;
  double start = 0, slept = 0;
  long at_home = 0;

#pragma omp parallel num_threads(THREADS) reduction(+ : slept, at_home)
  {
#pragma omp barrier
#pragma omp single
    start = bench_now ();
#pragma omp for schedule(nonmonotonic : runtime)
    for (long i = 0; i < COUNT; i++)
      {
	struct timespec length
	  = { 0, ramp ? 2L * MEAN_NS * i / COUNT : MEAN_NS };
	double before = bench_now ();
	nanosleep (&length, NULL);
	slept += bench_now () - before;
	at_home
	  += i / (COUNT / THREADS * GROUP) == omp_get_thread_num () / GROUP;
      }
  }
  printf ("balance=%g home=%g\n", (bench_now () - start) * THREADS / slept,
	  (double) at_home / COUNT);
  return 0;
}
