/* What the benchmark programs share.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Each program prints one line of NAME=VALUE words, which race.py reads.  */

#ifndef GOMP_BENCH_COMMON_H
#define GOMP_BENCH_COMMON_H 1

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

/* Seconds to run before timing, as the kernel takes some milliseconds to spread
   new threads over the CPUs; and the least to run for one sample.  */
#define BENCH_WARM_UP 0.03
#define BENCH_SAMPLE 0.005

struct bench_case
{
  const char *name;
  uint64_t (*run) (void);
};

/* Return the function of the one among CASES, which end with a null name, that
   the command line names, or exit.  */

static inline uint64_t (*bench_choose (const struct bench_case *cases, int argc,
				       char **argv)) (void)
{
  for (; argc > 1 && cases->name; cases++)
    if (strcmp (argv[1], cases->name) == 0)
      return cases->run;
  fprintf (stderr, "%s: name a case\n", argv[0]);
  exit (2);
}

static inline void
bench_report_memory (void)
{
  struct rusage usage;
  getrusage (RUSAGE_SELF, &usage);
  printf ("mebibytes=%g\n", (double) usage.ru_maxrss / 1024);
}

static inline double
bench_now (void)
{
  struct timespec now;
  clock_gettime (CLOCK_MONOTONIC, &now);
  return (double) now.tv_sec + 1e-9 * (double) now.tv_nsec;
}

/* Return SEED after STEPS of arithmetic, each of which needs the one before
   and takes 1.8 ns on the machine of docs/performance.md.  */

static inline uint64_t
bench_churn (uint64_t seed, long steps)
{
  for (long step = 0; step < steps; step++)
    seed = (seed ^ (seed >> 29)) * UINT64_C (0xbf58476d1ce4e5b9) + 1;
  return seed;
}

static inline int
bench_compare (const void *a, const void *b)
{
  double x = *(const double *) a, y = *(const double *) b;
  return (x > y) - (x < y);
}

/* Sort the COUNT VALUES, and return the middle one.  */

static inline double
bench_median (double *values, size_t count)
{
  qsort (values, count, sizeof *values, bench_compare);
  return values[count / 2];
}

/* Return the time of one of REPEATS calls of RUN, each of which must give
   RESULT.  */

static inline double
bench_sample (uint64_t (*run) (void), long repeats, uint64_t result)
{
  double start = bench_now ();
  for (long i = 0; i < repeats; i++)
    if (run () != result)
      {
	fputs ("the result changed between runs\n", stderr);
	exit (1);
      }
  return (bench_now () - start) / (double) repeats;
}

/* Time RUN in several samples of a few milliseconds or more, after warming up.
   Print the median divided by COUNT, and RUN's result.  */

static inline void
bench_report (uint64_t (*run) (void), long count)
{
  enum
  {
    SAMPLES = 5
  };
  double seconds[SAMPLES];
  uint64_t result = run ();

  long runs = 0;
  for (double start = bench_now (); bench_now () - start < BENCH_WARM_UP;
       runs++)
    bench_sample (run, 1, result);

  for (int i = 0; i < SAMPLES; i++)
    seconds[i] = bench_sample (
      run, 1 + (long) ((double) runs * BENCH_SAMPLE / BENCH_WARM_UP), result);
  printf ("seconds=%g result=%llu\n",
	  bench_median (seconds, SAMPLES) / (double) count,
	  (unsigned long long) result);
}

#endif /* GOMP_BENCH_COMMON_H */
