/* omp_set_schedule and OMP_SCHEDULE serve schedule(runtime), and loops that
   must be monotonic fall back.  */
/* { dg-set-target-env-var OMP_SCHEDULE " Hierarchical , 7 " } */

#include "numa-test.h"

enum
{
  N = 500
};

static int hits[N];

static void
check_schedule (omp_sched_t kind, int chunk)
{
  omp_sched_t found_kind;
  int found_chunk;
  omp_get_schedule (&found_kind, &found_chunk);
  CHECK (found_kind == kind && found_chunk == chunk);
}

static void
check_ours (int i, bool ours)
{
  int owner = ours ? i / (N / 4) : omp_get_thread_group_num ();
  CHECK (omp_get_gws_owner_thread_group_num () == owner);
  if (i == 0)
    usleep (2000);
  ADD (hits[i], 1);
}

static void
nonmonotonic_loops (bool ours)
{
  volatile size_t n = N;
  long sum = 0;
#pragma omp parallel for schedule(runtime)
  for (int i = 0; i < N; i++)
    check_ours (i, ours);
#pragma omp parallel
  {
#pragma omp for schedule(nonmonotonic : runtime)
    for (size_t i = 0; i < n; i++)
      check_ours ((int) i, ours);
#pragma omp for schedule(runtime) reduction(task, + : sum)
    for (int i = 0; i < N; i++)
      {
	check_ours (i, ours);
	sum++;
      }
  }
  CHECK (sum == N);
  check_hits (hits, N, 3);
}

static void
monotonic_loops (void)
{
  int next = 0, seen = -1, previous = -1;
#pragma omp parallel for schedule(monotonic : runtime) firstprivate(previous)
  for (int i = 0; i < N; i++)
    {
      CHECK (i > previous);
      previous = i;
      check_ours (i, false);
    }
#pragma omp parallel for schedule(runtime) ordered
  for (int i = 0; i < N; i++)
#pragma omp ordered
    CHECK (i == next++);
#pragma omp parallel for schedule(runtime) ordered(1)
  for (int i = 0; i < N; i++)
    {
#pragma omp ordered depend(sink : i - 1)
      CHECK (N + i == next++);
#pragma omp ordered depend(source)
    }
#pragma omp parallel for schedule(runtime) lastprivate(conditional : seen)
  for (int i = 0; i < N; i++)
    {
      check_ours (i, false);
      if (i % 7 == 0)
	seen = i;
    }
  CHECK (seen == (N - 1) / 7 * 7);
  check_hits (hits, N, 2);
}

/* Stock libgomp runs this rightly, although it breaks OpenMP's rule.  */

static void
set_by_one_thread (omp_sched_t kind)
{
#pragma omp parallel
  for (int round = 0; round < 20; round++)
    {
#pragma omp single
      omp_set_schedule (kind, round);
#pragma omp for schedule(runtime)
      for (int i = 0; i < N; i++)
	ADD (hits[i], 1);
    }
  check_hits (hits, N, 20);
}

int
main (void)
{
  omp_set_num_threads (4);
  check_schedule (omp_sched_hierarchical, 7);
  nonmonotonic_loops (true);
  monotonic_loops ();

  set_by_one_thread (omp_sched_dynamic);
  set_by_one_thread (omp_sched_hierarchical);

  omp_set_schedule (omp_sched_hierarchical, -1);
  omp_set_schedule ((omp_sched_t) 77, 3);
  check_schedule (omp_sched_hierarchical, 0);
  nonmonotonic_loops (true);
  monotonic_loops ();

  omp_set_schedule (omp_sched_hierarchical | omp_sched_monotonic, 2);
  check_schedule (omp_sched_hierarchical | omp_sched_monotonic, 2);
  nonmonotonic_loops (false);

  omp_set_schedule (omp_sched_dynamic, 2);
  check_schedule (omp_sched_dynamic, 2);
  set_by_one_thread (omp_sched_hierarchical);
  nonmonotonic_loops (false);
  return 0;
}
