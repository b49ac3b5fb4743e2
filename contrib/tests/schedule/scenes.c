/* Loops for the many-core simulator.  The argument names one, which prints what it has counted.  */

#include "../../manycore/guest.h"
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum
{
  EACH = 100,
  RUNS = 16,
  /* The runs from this one on are counted.  */
  SETTLED = 10,
  MOST_THREADS = 512
};

static int runner[EACH * MOST_THREADS];
static long moved, changed, transfers, early;
static __thread long ran;

/* Each returns the nanoseconds of iteration I of N in a RUN.  */

static long
even (long i, long n, int run)
{
  return 200;
}

static long
long_even (long i, long n, int run)
{
  return 1000;
}

/* One thread is slower by half, and in each run another is interrupted.  */

static long
noisy (long i, long n, int run)
{
  return (omp_get_thread_num () == 3 ? 1500 : 1000)
	 + (i == run * 7919L % n ? 60000 : 0);
}

static long
ramp (long i, long n, int run)
{
  return 400 * i / n;
}

static long
turning (long i, long n, int run)
{
  return run < SETTLED / 2 ? ramp (i, n, run) : even (i, n, run);
}

static long
stuck (long i, long n, int run)
{
  return run == SETTLED && i == EACH / 2 ? 300000 : 200;
}

static void
note_steal (int owner, long start, long end)
{
  if (ran == 0)
    __atomic_add_fetch (&early, 1, __ATOMIC_RELAXED);
}

static void
play (long (*cost) (long, long, int))
{
  long n = (long) EACH * omp_get_max_threads ();
  omp_set_after_stealing_fun (note_steal);
#pragma omp parallel reduction(+ : moved, changed) reduction(max : transfers)
  for (int run = 0, me = omp_get_thread_num (); run < RUNS; run++)
    {
      long before = manycore_count (MANYCORE_OWN_TRANSFERS);
      ran = 0;
#pragma omp for schedule(runtime) nowait
      for (long i = 0; i < n; i++)
	{
	  manycore_work (cost (i, n, run));
	  ran++;
	  if (i / EACH != me)
	    {
	      moved += run >= SETTLED;
	      changed += run >= SETTLED && runner[i] != me;
	      runner[i] = me;
	    }
	}
      if (run >= SETTLED)
	transfers += manycore_count (MANYCORE_OWN_TRANSFERS) - before;
#pragma omp barrier
    }
  printf ("moved=%g changed=%g early=%ld transfers=%g membarriers=%ld\n",
	  (double) moved / (double) n / (RUNS - SETTLED),
	  (double) changed / (double) n / (RUNS - SETTLED), early,
	  (double) transfers / (RUNS - SETTLED),
	  manycore_count (MANYCORE_MEMBARRIERS));
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    long (*cost) (long, long, int);
  } scenes[]
    = { { "even", even }, { "long_even", long_even }, { "noisy", noisy },
	{ "ramp", ramp }, { "turning", turning },     { "stuck", stuck } };
  for (unsigned i = 0; argc == 2 && i < sizeof scenes / sizeof *scenes; i++)
    if (strcmp (argv[1], scenes[i].name) == 0)
      {
	play (scenes[i].cost);
	fflush (stdout);
	_Exit (0);
      }
  return 2;
}
