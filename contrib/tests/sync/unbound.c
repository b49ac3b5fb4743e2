/* On a simulated machine, print how many lines a barrier of an unbound team sends between
   nodes: at first, just after its threads have swapped CPUs, and some time later.  */

#define _GNU_SOURCE
#include "../../manycore/guest.h"
#include <assert.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum
{
  BARRIERS = 20
};

static void
measure (const char *name)
{
  long before = 0, after = 0;
#pragma omp parallel
  for (int i = -2; i <= BARRIERS; i++)
    {
#pragma omp barrier
#pragma omp masked
      *(i <= 0 ? &before : &after) = manycore_count (MANYCORE_NODE_TRANSFERS);
    }
  printf ("%s=%ld\n", name, (after - before) / BARRIERS);
}

int
main (void)
{
  measure ("first");
#pragma omp parallel
  {
    cpu_set_t set;
    assert (sched_getaffinity (0, sizeof set, &set) == 0);
    assert (CPU_COUNT (&set) == omp_get_num_threads ());
    CPU_ZERO (&set);
    CPU_SET (omp_get_thread_num () * 5 % omp_get_num_threads (), &set);
    assert (sched_setaffinity (0, sizeof set, &set) == 0);
  }
  measure ("moved");
  usleep (500000);
  measure ("later");
  fflush (stdout);
  _Exit (0);
}
