/* The schedule works in each construct and with each kind of variable that
   dynamic works with.  */
/* Needs our compiler.  */

#include "numa-test.h"

enum
{
  N = 999
};

static int hits[N];

static void
orphaned (void)
{
#pragma omp for schedule(nonmonotonic : hierarchical)
  for (int i = 0; i < N; i++)
    ADD (hits[i], 1);
}

static void
constructs (int n)
{
  orphaned ();
#pragma omp parallel
  orphaned ();
#pragma omp parallel if (false)
  orphaned ();
#pragma omp parallel for simd schedule(hierarchical)
  for (int i = 0; i < n; i++)
    hits[i]++;
#pragma omp teams distribute parallel for schedule(hierarchical, 2) num_teams(3)
  for (int i = 0; i < n; i++)
    ADD (hits[i], 1);
#pragma omp target teams distribute parallel for simd schedule(hierarchical) \
  map(hits)
  for (int i = 0; i < n; i++)
    hits[i]++;
#pragma omp parallel for schedule(hierarchical) collapse(3)
  for (int i = 0; i < n / 111; i++)
    for (long j = 36; j >= 0; j--)
      for (unsigned k = 0; k != 3; k++)
	ADD (hits[111L * i + 3 * j + k], 1);
#pragma omp parallel for schedule(hierarchical) order(concurrent)
  for (int i = 0; i < n; i++)
    hits[i]++;
  check_hits (hits, N, 8);
}

static void
variables (int n)
{
#pragma omp parallel
  {
#pragma omp for schedule(hierarchical)
    for (int *p = hits + n; p > hits; p--)
      ADD (p[-1], 1);
#pragma omp for schedule(hierarchical)
    for (short i = -500; i <= (short) (n - 501); i++)
      ADD (hits[i + 500], 1);
#pragma omp for schedule(hierarchical)
    for (unsigned i = n; i > 0; i--)
      ADD (hits[i - 1], 1);
#pragma omp for schedule(hierarchical, 5)
    for (unsigned i = 3 * n; i > 0; i -= 3)
      ADD (hits[i / 3 - 1], 1);
#pragma omp for schedule(hierarchical)
    for (size_t i = 0; i < (size_t) n; i++)
      ADD (hits[i], 1);
  }
  /* The step of such a loop loses its sign in stock GCC.  */
#pragma omp parallel for schedule(dynamic)
  for (unsigned i = N; i > 0; i--)
    ADD (hits[i - 1], 1);
  check_hits (hits, N, 6);
}

static void
task_reductions (int n)
{
  long sum = 0;
#pragma omp parallel
  {
#pragma omp for schedule(hierarchical) reduction(task, + : sum)
    for (int i = 0; i < n; i++)
      {
	sum += i;
#pragma omp task in_reduction(+ : sum)
	sum += i;
      }
#pragma omp for schedule(hierarchical, 3) reduction(task, + : sum)
    for (size_t i = 0; i < (size_t) n; i++)
#pragma omp task in_reduction(+ : sum)
      sum += (long) i;
  }
  CHECK (sum == 3L * n * (n - 1) / 2);
}

int
main (void)
{
#ifndef GOMP_HIERARCHICAL_SCHEDULE
#error omp.h does not announce the schedule
#endif
  volatile int n = N;
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 2");
  for (int nthreads = 1; nthreads <= 5; nthreads++)
    {
      omp_set_num_threads (nthreads);
      constructs (n);
      variables (n);
      task_reductions (n);
    }
  return 0;
}
