/* A switch that one thread sets holds for its whole team from the next barrier on, and for no
   other loop than it was set for.  */
/* Needs our compiler.  */

#include "numa-test.h"

enum
{
  N = 240,
  THREADS = 6
};

static int hits[N], done, announced;

static void
everything (long start, long end, long *part_start, long *part_end)
{
  *part_start = start;
  *part_end = end;
}

static void
count_stolen (int owner, long start, long end)
{
  CHECK (owner != omp_get_thread_group_num () && start < end);
  ADD (announced, 1);
}

static void
count_iterations (void)
{
#pragma omp for schedule(hierarchical)
  for (int i = 0; i < N; i++)
    ADD (hits[i], 1);
}

static void
expect (int times)
{
  count_iterations ();
#pragma omp single
  check_hits (hits, N, times);
}

static void
partitioner_by (int setter)
{
  bool sets = omp_get_thread_num () == setter;
  if (sets)
    omp_set_loop_partitioner (everything);
#pragma omp barrier
#pragma omp barrier
  expect (omp_get_num_thread_groups ());
  expect (1);

  /* One that all have set and used does not come back at the barrier.  */
  omp_set_loop_partitioner (everything);
  expect (omp_get_num_thread_groups ());
  expect (1);

  /* A thread's own setting gives way to one that is made after a loop.  */
  omp_set_loop_partitioner (everything);
#pragma omp for schedule(hierarchical) nowait
  for (int i = 0; i < N; i++)
    ADD (hits[i], 1);
  if (sets)
    omp_set_loop_partitioner (everything);
#pragma omp barrier
  expect (2 * omp_get_num_thread_groups ());

  /* A task may set one.  */
  if (sets)
#pragma omp task
    omp_set_loop_partitioner (everything);
  count_iterations ();
  expect (1 + omp_get_num_thread_groups ());

  /* One that a nested team has used is not for this team.  */
  if (sets)
    {
      omp_set_loop_partitioner (everything);
#pragma omp parallel num_threads(1)
      count_iterations ();
    }
#pragma omp barrier
  expect (2);
}

static void
others_by (int setter)
{
  bool sets = omp_get_thread_num () == setter;
  if (sets)
    omp_set_hierarchical_stealing (0);
#pragma omp barrier
  CHECK (!omp_get_hierarchical_stealing ());
  if (sets)
    usleep (1000);
#pragma omp for schedule(hierarchical)
  for (int i = 0; i < N; i++)
    CHECK (omp_get_gws_owner_thread_group_num ()
	   == omp_get_thread_group_num ());

  if (sets)
    {
      omp_set_hierarchical_stealing (1);
      omp_set_after_stealing_fun (count_stolen);
      done = announced = 0;
    }
#pragma omp barrier
  if (omp_get_thread_group_master_num () <= setter
      && setter
	   < omp_get_thread_group_master_num () + omp_get_thread_group_size ())
    AWAIT (LOAD (done) == N);
#pragma omp for schedule(hierarchical)
  for (int i = 0; i < N; i++)
    ADD (done, 1);
  CHECK (LOAD (announced) > 0);
#pragma omp single
  omp_set_after_stealing_fun (NULL);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2 4");
  for (int round = 0; round < 3; round++)
#pragma omp parallel num_threads(THREADS)
    for (int setter = 0; setter < THREADS; setter++)
      partitioner_by (setter);

  /* A fresh team each time, for which the loops have no calm history.  */
  for (int setter = 0; setter < THREADS; setter++)
#pragma omp parallel num_threads(THREADS + setter)
    others_by (setter);

#pragma omp parallel num_threads(THREADS)
  if (omp_get_thread_num () == 2)
    omp_set_hierarchical_stealing (0);
  CHECK (!omp_get_hierarchical_stealing ());
  return 0;
}
