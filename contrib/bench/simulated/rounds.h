/* Timing the rounds of a case on a simulated machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GOMP_BENCH_ROUNDS_H
#define GOMP_BENCH_ROUNDS_H 1

#include "../../manycore/guest.h"
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

/* The loops' schedule.  A peer gets its own at compile time, as in a program
   that was tuned for it.  */
#ifndef SCHEDULE
#define SCHEDULE runtime
#endif

enum
{
  /* Enough to fill the caches, and for a schedule to learn the loop.  */
  WARM_UP = 6,
  /* There is no noise to average out, only the changes between rounds.  */
  ROUNDS = 6,
  /* The first round includes starting the team, so the second is the trial.  */
  TRIAL = 1
};

/* Return the time in seconds that the optional argument TEXT gives, beyond
   which a round is hopeless.  */

static inline double
parse_hopeless (const char *text)
{
  return text ? atof (text) : INFINITY;
}

/* The lines that had come from memory when the timed rounds began.  */
static long local_before, remote_before;

/* Print the time of one of COUNT rounds that took SECONDS together, and the
   percentage of their lines from memory that were local, if there were any.
   Then exit at once: ending the team takes longer to simulate than a case.  */

static inline void
finish (double seconds, int count)
{
  long local = manycore_count (MANYCORE_LOCAL_FILLS) - local_before;
  long fills = local + manycore_count (MANYCORE_REMOTE_FILLS) - remote_before;
  printf ("seconds=%g rounds=%d\n", seconds / count, count);
  if (fills)
    printf ("local=%g\n", 100.0 * (double) local / (double) fills);
  fflush (stdout);
  _Exit (0);
}

/* Call RUN for each round, and finish.  Thread 0 keeps the time, and stops
   after the trial if that takes over HOPELESS seconds.  */

static inline void
time_rounds (void (*run) (int round), double hopeless)
{
  double start = 0;
  for (int round = 0;; round++)
    {
      if (omp_get_thread_num () == 0)
	{
	  if (round == WARM_UP)
	    {
	      local_before = manycore_count (MANYCORE_LOCAL_FILLS);
	      remote_before = manycore_count (MANYCORE_REMOTE_FILLS);
	    }
	  double now = omp_get_wtime ();
	  if (round == TRIAL + 1 && now - start > hopeless)
	    finish (now - start, 1);
	  if (round == WARM_UP + ROUNDS)
	    finish (now - start, ROUNDS);
	  if (round <= WARM_UP)
	    start = now;
	}
      run (round);
    }
}

#endif /* GOMP_BENCH_ROUNDS_H */
