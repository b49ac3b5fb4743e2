/* The tests of -fopenmp-schedule.  */

#include "numa-test.h"

enum
{
  N = 50,
  THREADS = 3
};

static int hits[N], owners[N], done;

/* Thread 0 waits in its first iteration until the others have run nearly all the rest, which they
   would not under static.  */

static void
visit (int i)
{
  if (omp_get_thread_num () == 0)
    AWAIT (LOAD (done) >= N - 3);
  ADD (hits[i], 1);
  ADD (done, 1);
}

static void
check_shared (void)
{
  check_hits (hits, N, 1);
  done = 0;
}

static __attribute__ ((noinline)) void
orphan (void)
{
#pragma omp for
  for (int i = 0; i < N; i++)
    visit (i);
}

static void
note_owner (int i)
{
  owners[i] = omp_get_thread_num () + 1;
  if (omp_get_thread_num () == 0)
    usleep (300);
}

static void
check_owner (int i)
{
  CHECK (owners[i] == omp_get_thread_num () + 1);
  ADD (hits[i], 1);
}

static __attribute__ ((noinline)) void
first (void)
{
#pragma omp for nowait
  for (int i = 0; i < N; i++)
    note_owner (i);
}

static __attribute__ ((noinline)) void
second (unsigned long long count)
{
#pragma omp for
  for (unsigned long long i = 0; i < count; i++)
    check_owner ((int) i);
}

static void
check_nowait (void)
{
  int last = -1;
#pragma omp parallel
  {
#pragma omp for nowait
    for (int i = 0; i < N; i++)
      note_owner (i);
#pragma omp for
    for (int i = 0; i < N; i++)
      check_owner (i);
    first ();
    second (N);
    first ();
#pragma omp for lastprivate(conditional : last)
    for (int i = 0; i < N; i++)
      {
	check_owner (i);
	if (i % 7 == 3)
	  last = i;
      }
#pragma omp single
    check_hits (hits, N, 3);
    orphan ();
  }
  CHECK (last == 45);
  check_shared ();
}

static void
check_results (void)
{
  int sum = 0, last = 0, running = 0, sums[N];
#pragma omp parallel for simd collapse(2) reduction(+ : sum) lastprivate(last)
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      sum += last = j;
#pragma omp parallel for simd collapse(2) reduction(+ : sum)
  for (int i = 0; i < N; i++)
    for (int j = 0; j < i; j++)
      sum--;
#pragma omp teams distribute parallel for num_teams(2) reduction(+ : sum)
  for (int i = 0; i < N; i++)
    sum -= i;
#pragma omp parallel loop reduction(+ : sum)
  for (int i = 0; i < N; i++)
    sum += i;
  CHECK (sum == N * (N - 1) / 2 * (N - 1) && last == N - 1);
#pragma omp parallel for collapse(2) lastprivate(conditional : last)
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++)
      if (j == 7 && i % 9 == 0)
	last = i;
  CHECK (last == 45);
#pragma omp parallel for reduction(inscan, + : running)
  for (int i = 0; i < N; i++)
    {
      running += i;
#pragma omp scan inclusive(running)
      sums[i] = running;
    }
  for (int i = 0; i < N; i++)
    CHECK (sums[i] == i * (i + 1) / 2);
}

static __attribute__ ((noinline)) void
count_all (int depth)
{
#pragma omp for
  for (int i = 0; i < N; i++)
    if (depth > 0)
      count_all (depth - 1);
    else
      hits[i]++;
}

/* Outside any region loops may nest, as static ones can, and a task may give the thread a team.  */

static void
check_without_team (void)
{
#ifndef SCHEDULES
  count_all (1);
  check_hits (hits, N, N);
#endif
#pragma omp for
  for (int i = 0; i < N; i++)
    {
      omp_event_handle_t event = 0;
#pragma omp task detach(event)
      hits[i]++;
      omp_fulfill_event (event);
    }
  count_all (0);
  check_hits (hits, N, 2);
}

int
main (void)
{
#ifdef SCHEDULES
  for_each_value ("OMP_SCHEDULE", SCHEDULES);
#endif
  omp_set_num_threads (THREADS);
#pragma omp parallel for
  for (int i = 0; i < N; i++)
    visit (i);
  check_shared ();
#pragma omp parallel for schedule(auto)
  for (int i = 0; i < N; i++)
    visit (i);
  check_shared ();
  check_nowait ();
  check_results ();
  check_without_team ();
  return 0;
}
