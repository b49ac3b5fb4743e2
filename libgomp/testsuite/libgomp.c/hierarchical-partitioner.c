/* A partitioner chooses each group's range, for one loop.  */
/* Needs our compiler.  */

#include "numa-test.h"
#include <limits.h>

enum
{
  N = 600
};

static int hits[N], calls;
static long wanted_start, wanted_end;

static void
same_for_all (long start, long end, long *part_start, long *part_end)
{
  CHECK (omp_get_thread_group_pos () == 0);
  CHECK ((start == 0 && end == N) || (start == 3 * N - 3 && end == -1));
  ADD (calls, 1);
  *part_start = wanted_start;
  *part_end = wanted_end;
}

static void
all_to_last_group (long start, long end, long *part_start, long *part_end)
{
  bool last = omp_get_thread_group_num () == omp_get_num_thread_groups () - 1;
  *part_start = start;
  *part_end = last ? end : start;
}

static void
upwards (void)
{
#pragma omp for schedule(hierarchical)
  for (size_t i = 0; i < N; i++)
    ADD (hits[i], 1);
}

static void
downwards (void)
{
#pragma omp for schedule(hierarchical, 4)
  for (int i = 3 * N - 3; i >= 0; i -= 3)
    ADD (hits[i / 3], 1);
}

/* With each group given START to END, LOOP runs FIRST to LAST in each.  */

static void
overlap (void (*loop) (void), long start, long end, int first, int last)
{
  int ngroups = 0;
  wanted_start = start;
  wanted_end = end;
  calls = 0;

  omp_set_loop_partitioner (same_for_all);
#pragma omp parallel
  {
    STORE (ngroups, omp_get_num_thread_groups ());
    loop ();
    loop ();
    omp_set_loop_partitioner (same_for_all);
    loop ();
  }
#pragma omp parallel
  loop ();

  CHECK (calls == 2 * ngroups);
  check_hits (hits, first, 2);
  check_hits (hits + first, last - first, 2 + 2 * ngroups);
  check_hits (hits + last, N - last, 2);
}

/* Groups with nothing of their own wait for a late master, and steal.  */

static void
steal_from_late_master (void)
{
  int done = 0;
  omp_set_loop_partitioner (all_to_last_group);
#pragma omp parallel num_threads(6)
  {
    int owner = omp_get_num_thread_groups () - 1;
    if (omp_get_thread_group_num () == owner)
      usleep (5000);
#pragma omp for schedule(hierarchical, 1)
    for (int i = 0; i < N; i++)
      {
	CHECK (omp_get_gws_owner_thread_group_num () == owner);
	if (omp_get_thread_group_num () == owner)
	  AWAIT (LOAD (done) > 0);
	else
	  ADD (done, 1);
	ADD (hits[i], 1);
      }
  }
  check_hits (hits, N, 1);
}

/* It is for the region's own loop, not one in a nested region, and a loop with
   lastprivate(conditional:) calls it and uses it up like any other.  */

static void
right_loop (void)
{
  int seen = 0;
  wanted_start = wanted_end = 0;
  omp_set_loop_partitioner (same_for_all);
#pragma omp parallel
  {
#pragma omp single
#pragma omp parallel
    upwards ();
    upwards ();
  }
  check_hits (hits, N, 1);

  wanted_end = N / 2;
  omp_set_loop_partitioner (same_for_all);
#pragma omp parallel for schedule(hierarchical) lastprivate(conditional : seen)
  for (int i = 0; i < N; i++)
    if (i % 2)
      seen = i;
#pragma omp parallel
  upwards ();
  CHECK (seen == N / 2 - 1);
  check_hits (hits, N, 1);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2 3");
  for (int nthreads = 1; nthreads <= 7; nthreads += 2)
    for (int round = 0; round < 20; round++)
      {
	omp_set_num_threads (nthreads);
	overlap (upwards, 0, N, 0, N);
	overlap (upwards, LONG_MIN, LONG_MAX, 0, N);
	overlap (upwards, 10, 20, 10, 20);
	overlap (upwards, 20, 10, 0, 0);
	overlap (downwards, LONG_MAX, LONG_MIN, 0, N);
	overlap (downwards, 100, 30, 11, 34);
      }
  steal_from_late_master ();
  right_loop ();
  return 0;
}
