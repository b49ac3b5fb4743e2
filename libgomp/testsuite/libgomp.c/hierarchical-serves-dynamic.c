/* GOMP_DYNAMIC_SCHEDULE takes over nonmonotonic dynamic loops and keeps their
   chunks whole.  Without it they rise.  */

#include "numa-test.h"

enum
{
  N = 1000,
  CHUNK = 7
};

static int hits[N], runner[N], partitions;

static void
count_partitions (long start, long end, long *part_start, long *part_end)
{
  CHECK (*part_start % CHUNK == start && *part_end <= end);
  ADD (partitions, 1);
}

static void
check_chunks (void)
{
  for (int i = 0; i < N; i++)
    CHECK (runner[i] == runner[i - i % CHUNK]);
  check_hits (hits, N, 1);
}

static void
visit (int i, int *previous, bool rising)
{
  CHECK (!rising || i > *previous);
  *previous = i;
  if (i < 3)
    usleep (500);
  runner[i] = omp_get_thread_num ();
  ADD (hits[i], 1);
}

int
main (void)
{
  for_each_value ("GOMP_DYNAMIC_SCHEDULE", "dynamic hierarchical");
  bool ours = *test_variable ("GOMP_DYNAMIC_SCHEDULE") == 'h';
  volatile size_t n = N;

  for (int nthreads = 1; nthreads <= 4; nthreads++)
    {
      int previous = -1;
      partitions = 0;
      omp_set_num_threads (nthreads);

      omp_set_loop_partitioner (count_partitions);
#pragma omp parallel for schedule(monotonic \
				  : dynamic, CHUNK) firstprivate(previous)
      for (int i = 0; i < N; i++)
	visit (i, &previous, true);
      check_chunks ();
      CHECK (partitions == 0);

#pragma omp parallel for schedule(dynamic, CHUNK) firstprivate(previous)
      for (int i = 0; i < N; i++)
	visit (i, &previous, !ours);
      check_chunks ();

      omp_set_loop_partitioner (count_partitions);
#pragma omp parallel for schedule(dynamic, CHUNK) firstprivate(previous)
      for (size_t i = 0; i < n; i++)
	visit ((int) i, &previous, !ours);
      check_chunks ();
      CHECK (partitions == (ours ? 2 * nthreads : 0));
    }
  return 0;
}
