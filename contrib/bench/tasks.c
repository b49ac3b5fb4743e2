/* Time one program of small tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Usage: tasks CASE  */

#include "in_team.h"
#include <omp.h>
#include <string.h>

/* The work of a task of about NS nanoseconds.  */
#define WORK(seed, ns) bench_churn (seed, 9L * (ns) / 16)

static uint64_t
fibonacci_of (int n)
{
  uint64_t a, b;
  if (n < 2)
    return n;
#pragma omp task shared(a)
  a = fibonacci_of (n - 1);
#pragma omp task shared(b)
  b = fibonacci_of (n - 2);
#pragma omp taskwait
  return a + b;
}

static uint64_t
fibonacci (void)
{
  return fibonacci_of (25);
}

static uint64_t tree_sum;
#pragma omp threadprivate(tree_sum)

/* No task waits for its children, which is stock libgomp's best case.  */

static void
subtree (uint64_t seed, int depth)
{
  tree_sum += WORK (seed, 100);
  for (int i = 0; depth > 0 && i < 4; i++)
#pragma omp task
    subtree (4 * seed + i, depth - 1);
}

static uint64_t
tree (void)
{
  uint64_t sum = 0;
#pragma omp parallel reduction(+ : sum)
  {
    tree_sum = 0;
#pragma omp barrier
#pragma omp single
    subtree (1, 8);
    sum += tree_sum;
  }
  return sum;
}

static uint64_t
producer (void)
{
  enum
  {
    COUNT = 50000
  };
  static uint64_t results[COUNT];
  for (long i = 0; i < COUNT; i++)
#pragma omp task
    results[i] = WORK (i, 250);
#pragma omp taskwait
  return results[0] + results[COUNT / 2] + results[COUNT - 1];
}

static uint64_t
wavefront (void)
{
  enum
  {
    SIDE = 100
  };
  static uint64_t cells[SIDE + 1][SIDE + 1];
  for (int i = 1; i <= SIDE; i++)
    for (int j = 1; j <= SIDE; j++)
#pragma omp task depend(in                                  \
			: cells[i - 1][j], cells[i][j - 1]) \
  depend(out                                                \
	 : cells[i][j])
      cells[i][j] = WORK (cells[i - 1][j] + 3 * cells[i][j - 1], 1300);
#pragma omp taskwait
  return cells[SIDE][SIDE];
}

static uint64_t
chain (void)
{
  uint64_t value = 0;
  for (long i = 0; i < 2000000; i++)
#pragma omp task depend(inout : value) shared(value)
    value = WORK (value, 600);
#pragma omp taskwait
  return value;
}

int
main (int argc, char **argv)
{
  static const struct bench_case cases[]
    = { { "fibonacci", fibonacci }, { "tree", tree },
	{ "producer", producer },   { "wavefront", wavefront },
	{ "chain", chain },	    { NULL, NULL } };

  bench_chosen = bench_choose (cases, argc, argv);
  if (bench_chosen == chain)
    printf ("result=%llu ", (unsigned long long) bench_in_team ());
  else
    bench_report (bench_chosen == tree ? tree : bench_in_team, 1);
  bench_report_memory ();
  return 0;
}
