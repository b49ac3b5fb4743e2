/* The loops on which schedules are raced.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* This file is compiled once, and linked to every contender.  */

#include "loop_shapes.h"
#include "common.h"
#include <string.h>

double *triad_a, *triad_b, *triad_c;
long shape_count;

enum
{
  /* The steps of an iteration of about 5 ns, with its call.  */
  LIGHT = 8
};

static uint64_t
even (long i)
{
  return bench_churn (i, LIGHT);
}

static uint64_t
ramp (long i)
{
  return bench_churn (i, 1 + 200 * i / shape_count);
}

static uint64_t
heavy_start (long i)
{
  return bench_churn (i, i < shape_count / 200 ? 4000 : LIGHT);
}

static uint64_t
heavy_end (long i)
{
  return bench_churn (i, i >= shape_count - shape_count / 200 ? 4000 : LIGHT);
}

static uint64_t
spikes (long i)
{
  return bench_churn (i, bench_churn (i, 3) >> 52 == 0 ? 50000 : LIGHT);
}

static uint64_t
few_heavy (long i)
{
  return bench_churn (i, 50000 + 15000 * (i * 48 / shape_count));
}

static const struct shape shapes[] = {
  { "even", 1000000, even },
  { "ramp", 60000, ramp },
  { "heavy-start", 200000, heavy_start },
  { "heavy-end", 200000, heavy_end },
  { "spikes", 300000, spikes },
  { "few-heavy", 24, few_heavy },
  { "triad", 16384, NULL },
  { "short", 600, even },
};

static double *
new_array (double value)
{
  double *array = aligned_alloc (64, shape_count * sizeof *array);
  if (array == NULL)
    abort ();
  for (long i = 0; i < shape_count; i++)
    array[i] = value * (double) (i % 16);
  return array;
}

const struct shape *
shape_prepare (const char *name, int nthreads)
{
  for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++)
    if (strcmp (name, shapes[i].name) == 0)
      {
	shape_count = shapes[i].count * nthreads;
	if (shapes[i].work == NULL)
	  {
	    triad_a = new_array (0);
	    triad_b = new_array (1);
	    triad_c = new_array (2);
	  }
	return &shapes[i];
      }
  fprintf (stderr, "no shape is called %s\n", name);
  exit (2);
}

void
triad_check (void)
{
  for (long i = 0; triad_a && i < shape_count; i++)
    if (triad_a[i] != triad_b[i] + 3 * triad_c[i])
      {
	fprintf (stderr, "the triad is wrong at %ld\n", i);
	exit (1);
      }
}
