/* A static loop gives each thread an equal block of its group's range, in thread order, however
   late the thread is.  The routine acts on one loop, and the variable on all.  */
/* Needs our compiler.  */

#include "numa-test.h"

enum
{
  N = 103,
  THREADS = 5
};

static int home[N], hits[N], done;

static void
first_half (long start, long end, long *part_start, long *part_end)
{
  *part_start = start;
  *part_end = end / 2;
}

/* Run a loop that must be static.  */

static void
fixed (void)
{
  CHECK (omp_get_hierarchical_static ());
  if (omp_get_thread_num () == 1)
    usleep (2000);
#pragma omp for schedule(hierarchical)
  for (int i = 0; i < N; i++)
    {
      CHECK (home[i] == omp_get_thread_num ());
      ADD (hits[i], 1);
    }
}

/* Run one that ends only if it is not.  */

static void
shared (void)
{
  CHECK (!omp_get_hierarchical_static ());
  if (omp_get_thread_num () == 1)
    AWAIT (LOAD (done) == N);
#pragma omp for schedule(hierarchical)
  for (int i = 0; i < N; i++)
    ADD (done, 1);
#pragma omp single
  done = 0;
}

static void
partitioned (void)
{
  int size = omp_get_thread_group_size (), pos = omp_get_thread_group_pos ();
  int each = N / 2 / size, extra = N / 2 % size;
  int next = pos * each + (pos < extra ? pos : extra);
  int last = next + each + (pos < extra);
  if (pos == 0)
    usleep (1000);
#pragma omp for schedule(hierarchical)
  for (int i = 0; i < N; i++)
    CHECK (i == next++);
  CHECK (next == last);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 3 8");
  for_each_value ("OMP_HIERARCHICAL_STATIC", "false true");
  bool always = *test_variable ("OMP_HIERARCHICAL_STATIC") == 't';
  CHECK (omp_get_hierarchical_static () == always);

  omp_set_num_threads (THREADS);
#pragma omp parallel for schedule(static)
  for (int i = 0; i < N; i++)
    home[i] = omp_get_thread_num ();

  omp_set_hierarchical_static (!always);
#pragma omp parallel
  {
    (always ? shared : fixed) ();
    (always ? fixed : shared) ();
#pragma omp single
    omp_set_hierarchical_static (1);
    fixed ();
    omp_set_hierarchical_static (0);
    shared ();
    for (int round = 0; round < 10; round++)
      {
	omp_set_hierarchical_static (1);
	omp_set_loop_partitioner (first_half);
	partitioned ();
      }
  }
  check_hits (hits, N, 2);
  CHECK (omp_get_hierarchical_static () == always);
  return 0;
}
