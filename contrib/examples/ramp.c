/* One uneven loop under three schedules, to look at in a timeline.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Build it with any GCC, and run it with

     gcc -O2 -fopenmp ramp.c -o ramp
     gomp-run --schedule hierarchical --stats --trace ramp.json ./ramp
     gomp-timeline ramp.json  */

#include <stdint.h>
#include <stdio.h>

enum
{
  COUNT = 1200
};

/* Return the result of iteration I, which takes a time in proportion to I.  */

static uint64_t
work (int i)
{
  uint64_t value = i;
  for (int step = 0; step < 40 * i; step++)
    value = (value ^ value >> 31) * 6364136223846793005U + 1;
  return value;
}

static uint64_t
with_static (void)
{
  uint64_t sum = 0;
#pragma omp parallel for schedule(static) reduction(+ : sum)
  for (int i = 0; i < COUNT; i++)
    sum += work (i);
  return sum;
}

static uint64_t
with_dynamic (void)
{
  uint64_t sum = 0;
#pragma omp parallel for schedule(dynamic, 30) reduction(+ : sum)
  for (int i = 0; i < COUNT; i++)
    sum += work (i);
  return sum;
}

static uint64_t
with_hierarchical (void)
{
  uint64_t sum = 0;
#pragma omp parallel for schedule(runtime) reduction(+ : sum)
  for (int i = 0; i < COUNT; i++)
    sum += work (i);
  return sum;
}

int
main (void)
{
  uint64_t sum = with_static ();
  int wrong = with_dynamic () != sum;
  wrong += with_hierarchical () != sum;
  puts (wrong ? "The results DIFFER." : "The results agree.");
  return wrong;
}
