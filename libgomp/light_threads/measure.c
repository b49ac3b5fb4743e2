/* How much of a thread's data a cache still holds.  See measure.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* With K = (N - 1) / N for N lines, a line outlasts one miss with probability K.  The
   library does not need libm, so the two functions that it would give are here.  */

#include "light_threads/measure.h"
#include "mthreads.h"
#include "support/machine.h"

#define LOG_2 0.6931471805599453

enum
{
  /* Enough for a double, in the ranges to which the arguments are reduced.  */
  TERMS = 14,
  /* What any move costs: its stack, and what it shares with the threads that it leaves.
     Found with the Jacobi case of "make bench".  */
  MOVE_NS = 20000,
  /* A run touches no more than it has time to, and reloading takes about as long, up to
     this for the whole of a core's cache.  */
  REFILL_NS = 100000,
  /* A line from another cache, where prefetching helps.  */
  LINE_NS = 10
};

/* Return the logarithm of (1 + Z) / (1 - Z), for a small Z.  */

static double
log_of_ratio (double z)
{
  double sum = 0, power = z;
  for (int i = 0; i < TERMS && sum + power != sum; i++, power *= z * z)
    sum += power / (2 * i + 1);
  return 2 * sum;
}

/* Return the logarithm of X, which is above zero and at most one.  */

static double
log_of (double x)
{
  int halvings = 0;
  while (x < 0.7)
    {
      x *= 2;
      halvings++;
    }
  return log_of_ratio ((x - 1) / (x + 1)) - halvings * LOG_2;
}

/* Return e to the power X, which is not positive.  */

static double
exp_of (double x)
{
  if (x < -60 * LOG_2)
    return 0;
  int halvings = (int) (-x / LOG_2 + 0.5);
  double rest = x + halvings * LOG_2, sum = 1, term = rest;
  for (int i = 2; i < TERMS + 2 && sum + term != sum; term *= rest / i++)
    sum += term;
  return sum / (double) (UINT64_C (1) << halvings);
}

static double
log_of_k (double lines)
{
  return log_of_ratio (-1 / (2 * lines - 1));
}

double
gomp_footprint_left (double lines, double footprint, double misses)
{
  return footprint * exp_of (misses * log_of_k (lines));
}

double
gomp_footprint_grown (double lines, double footprint, double misses)
{
  return lines - gomp_footprint_left (lines, lines - footprint, misses);
}

double
gomp_reload_misses (double lines, double footprint, double misses)
{
  /* No number of misses is sure to fill the last line.  */
  if (footprint > lines - 1)
    footprint = lines - 1;
  double left = gomp_footprint_left (lines, footprint, misses);
  return log_of ((lines - footprint) / (lines - left)) / log_of_k (lines);
}

struct gomp_warmth
gomp_warmth_after (double lines, struct gomp_warmth warmth, uint64_t before,
		   uint64_t after)
{
  uint64_t own = after - before;
  double left = gomp_footprint_left (lines, warmth.footprint,
				     (double) (before - warmth.seen));
  return (
    struct gomp_warmth){ after, own, warmth.sum + own,
			 gomp_footprint_grown (lines, left, (double) own) };
}

uint64_t
gomp_affinity_rank (int measure, const struct gomp_warmth *warmth,
		    uint64_t tick)
{
  if (measure == MTHR_AFFINITY_MISSES)
    return warmth->last;
  return measure == MTHR_AFFINITY_MISS_SUM ? warmth->sum : tick;
}

uint64_t
gomp_moving_cost (unsigned distance, uint64_t stint_ns, double footprint)
{
  uint64_t data_ns = footprint > 0 ? (uint64_t) footprint * LINE_NS
				   : gomp_min (stint_ns, REFILL_NS);
  /* In tenths of what it is within a node.  */
  return (MOVE_NS + data_ns) * gomp_max (distance, 2) / 10;
}
