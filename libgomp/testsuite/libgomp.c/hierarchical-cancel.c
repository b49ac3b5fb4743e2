/* A cancelled loop or region ends, and leaves nothing behind for the next.  */
/* Needs our compiler.  */
/* { dg-set-target-env-var OMP_CANCELLATION "true" } */

#include "numa-test.h"

enum
{
  N = 3000
};

static int hits[N], later[N];

static void
keep_default (long start, long end, long *part_start, long *part_end)
{
  CHECK (start <= *part_start && *part_end <= end);
}

static void
cancel_loop (int at)
{
  int ran = 0;
#pragma omp parallel
  {
#pragma omp for schedule(hierarchical)
    for (int i = 0; i < N; i++)
      {
	CHECK (ADD (hits[i], 1) == 1);
#pragma omp cancel for if (i == at)
	ADD (ran, 1);
      }
#pragma omp for schedule(hierarchical)
    for (int i = 0; i < N; i++)
      ADD (later[i], 1);
  }
  CHECK (ran < N && hits[at] == 1);
  memset (hits, 0, sizeof hits);
  check_hits (later, N, 1);
}

static void
cancel_region (int canceller)
{
#pragma omp parallel
  {
#pragma omp cancel parallel if (omp_get_thread_num() == canceller)
    omp_set_loop_partitioner (keep_default);
#pragma omp for schedule(hierarchical)
    for (int i = 0; i < N; i++)
      CHECK (ADD (hits[i], 1) == 1);
  }
  memset (hits, 0, sizeof hits);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2");
  CHECK (omp_get_cancellation ());
  uint64_t seed = test_seed (1);
  omp_set_num_threads (5);
  for (int round = 0; round < 200; round++)
    {
      cancel_loop ((int) random_below (&seed, N));
      if (round % 10 == 0)
	cancel_region (round / 10 % 5);
    }
  cancel_loop (N - 1);
  return 0;
}
