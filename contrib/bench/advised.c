/* Programs that each deserve one piece of advice, before and after they take it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Usage: advised CASE before|after [ROUNDS].  Where the advice is a variable, the two are
   the same.  A loop that has taken the hierarchical schedule gets it from OMP_SCHEDULE, so
   that any GCC can build this.  The tests run it on the many-core simulator.  */

#include "common.h"
#include <omp.h>
#include <stdbool.h>
#ifdef __x86_64__
#include "../manycore/guest.h"
#endif

static bool simulated, after;
static int threads;
static __thread volatile uint64_t sink;

/* Compute for NS nanoseconds if simulated, and otherwise for roughly so long.  */

static void
work (long ns)
{
#ifdef __x86_64__
  if (simulated)
    return manycore_work (ns);
#endif
  sink = bench_churn (ns, ns * 5 / 9);
}

/* Run iteration I of COUNT, whose costs rise to 2 us.  */

static void
rising (long i, long count)
{
  work (2000 * i / count);
}

static void
even (void)
{
#pragma omp parallel for
  for (int i = 0; i < 200 * threads; i++)
    work (1000);
}

static void
runtime (void)
{
#pragma omp parallel for schedule(runtime)
  for (int i = 0; i < 200 * threads; i++)
    rising (i, 200L * threads);
}

static void
ramp (void)
{
  if (after)
    return runtime ();
#pragma omp parallel for
  for (int i = 0; i < 200 * threads; i++)
    rising (i, 200L * threads);
}

/* Run as a team the loop of a seesaw, whose costs rise or FALL.  */

static void
tilt (bool fall)
{
  int count = 200 * threads;
  if (after)
    {
#pragma omp for schedule(runtime)
      for (int i = 0; i < count; i++)
	rising (fall ? count - i : i, count);
      return;
    }
#pragma omp for
  for (int i = 0; i < count; i++)
    rising (fall ? count - i : i, count);
}

/* Over the whole region, the threads work alike.  */

static void
seesaw (void)
{
#pragma omp parallel
  {
    tilt (true);
    tilt (false);
  }
}

static void
coarse (void)
{
  if (after)
    return runtime ();
#pragma omp parallel for schedule(dynamic, 200)
  for (int i = 0; i < 200 * threads; i++)
    rising (i, 200L * threads);
}

static void
chunks (void)
{
#pragma omp parallel for schedule(dynamic)
  for (int i = 0; i < 1000 * threads; i++)
    work (50);
}

static void
barriers (void)
{
#pragma omp parallel
  for (int step = 0; step < 10; step++)
    {
#pragma omp for
      for (int i = 0; i < 256; i++)
	work (100);
    }
}

static void
lock (void)
{
#pragma omp parallel for
  for (int i = 0; i < 40 * threads; i++)
    {
      work (1000);
      if (after)
	{
	  work (3000);
	  continue;
	}
#pragma omp critical
      work (3000);
    }
}

static void
tasks (void)
{
  int grain = after ? 200 : 1;
#pragma omp parallel
#pragma omp single
  for (int i = 0; i < 800 * threads; i += grain)
    {
#pragma omp task
      for (int j = 0; j < grain; j++)
	work (100);
    }
}

/* Run the 2 ** DEPTH leaves of a tree.  */

static void
descend (int depth)
{
  if (depth == 0)
    return work (80);
  if (after && depth <= 8)
    {
      descend (depth - 1);
      descend (depth - 1);
      return;
    }
  for (int child = 0; child < 2; child++)
    {
#pragma omp task
      descend (depth - 1);
    }
#pragma omp taskwait
}

static void
tree (void)
{
  int depth = 10;
  for (int left = threads; left > 1; left /= 2)
    depth++;
#pragma omp parallel
#pragma omp single
  descend (depth);
}

static void
single (void)
{
  if (after)
    return even ();
#pragma omp parallel
#pragma omp single
  work (200000L * threads);
}

static void
alone (void)
{
#pragma omp parallel for if (after)
  for (int i = 0; i < 200 * threads; i++)
    work (1000);
}

static void
outside (void)
{
  if (after)
    even ();
  else
    work (200000L * threads);
  even ();
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    void (*run) (void);
  } cases[]
    = { { "even", even },	  { "runtime", runtime }, { "ramp", ramp },
	{ "seesaw", seesaw },	  { "coarse", coarse },	  { "chunks", chunks },
	{ "barriers", barriers }, { "lock", lock },	  { "tasks", tasks },
	{ "tree", tree },	  { "single", single },	  { "alone", alone },
	{ "outside", outside } };

#ifdef __x86_64__
  simulated = manycore_count (MANYCORE_TRANSFERS) >= 0;
#endif
  threads = omp_get_max_threads ();
  after = argc > 2 && strcmp (argv[2], "after") == 0;
  long rounds = argc > 3 ? strtol (argv[3], NULL, 10) : 500;
  for (size_t i = 0; argc > 2 && i < sizeof cases / sizeof *cases; i++)
    if (strcmp (argv[1], cases[i].name) == 0)
      {
	double begin = omp_get_wtime ();
	for (long round = 0; round < rounds; round++)
	  cases[i].run ();
	printf ("seconds=%.9f\n", omp_get_wtime () - begin);
	return 0;
      }
  fputs ("usage: advised CASE before|after [ROUNDS]\n", stderr);
  return 2;
}
