/* On a simulated machine with caches of eight cores, print how many of a taskloop's
   iterations run at the cache where schedule(static) would run them.  */

#include "../../manycore/guest.h"
#include <assert.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum
{
  EACH = 4,
  CACHE = 8,
  MAX_THREADS = 64,
  ROUNDS = 6
};

static struct
{
  _Alignas(128) int runs, at_home;
} counts[EACH * MAX_THREADS];

static void
run (int i)
{
  manycore_work (5000);
  counts[i].runs++;
  counts[i].at_home += omp_get_thread_num () / CACHE == i / EACH / CACHE;
}

int
main (int argc, char **argv)
{
  int threads = omp_get_max_threads (), n = EACH * threads, at_home = 0;
  assert (threads <= MAX_THREADS && argc == 2);

  for (int round = 0; round < ROUNDS; round++)
#pragma omp parallel
#pragma omp masked filter(round * 11 % threads)
    {
      manycore_work (10000);
      /* NOLINTBEGIN(bugprone-branch-clone): the directives differ.  */
      if (*argv[1] == 'g')
#pragma omp taskloop grainsize(1)
	for (int i = 0; i < n; i++)
	  run (i);
      else
#pragma omp taskloop grainsize(1) nogroup
	for (int i = 0; i < n; i++)
	  run (i);
      /* NOLINTEND(bugprone-branch-clone) */
    }

  for (int i = 0; i < n; i++)
    {
      assert (counts[i].runs == ROUNDS);
      at_home += counts[i].at_home;
    }
  printf ("at_home=%g\n", (double) at_home / n / ROUNDS);
  fflush (stdout);
  _Exit (0);
}
