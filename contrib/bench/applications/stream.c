/* The four kernels of STREAM: copy, scale, add and triad.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "../application.h"

/* The arrays take 96 MiB a thread.  application_races.py knows that, and
   scales them up where the caches are large.  */
#define ELEMENTS_PER_THREAD (4 << 20)
#define SCALAR 3.0

static long count;
static double *a, *b, *c;

/* Allocate the arrays for SIZE threads.  */

static void
prepare (double size)
{
  count = 1 + lround (size * ELEMENTS_PER_THREAD);
  ALLOCATE (a, count);
  ALLOCATE (b, count);
  ALLOCATE (c, count);
}

/* Return the first value of a[I], which is small enough for exact results.  */

static inline double
initial (long i)
{
  return 1 + (int) (i & 0xffff);
}

/* Fill the arrays.  */

static void
reset (void)
{
#pragma omp parallel for schedule(static)
  for (long i = 0; i < count; i++)
    {
      a[i] = initial (i);
      b[i] = c[i] = 0;
    }
}

/* Run each kernel once.  */

static void
compute (void)
{
  PARALLEL_FOR (i, count, c[i] = a[i]);
  PARALLEL_FOR (i, count, b[i] = SCALAR * c[i]);
  PARALLEL_FOR (i, count, c[i] = a[i] + b[i]);
  PARALLEL_FOR (i, count, a[i] = b[i] + SCALAR * c[i]);
}

/* Compare every element with its closed form.  */

static void
check (void)
{
#pragma omp parallel for schedule(static)
  for (long i = 0; i < count; i++)
    {
      double x = initial (i);
      application_expect ("a at", i, a[i], SCALAR * (2 + SCALAR) * x, 0);
      application_expect ("b at", i, b[i], SCALAR * x, 0);
      application_expect ("c at", i, c[i], (1 + SCALAR) * x, 0);
    }
}

const struct application application
  = { .prepare = prepare, .reset = reset, .compute = compute, .check = check };
