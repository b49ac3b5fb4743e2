/* Task reductions and target tasks work in teams of any size, and outside any
   team, where the first of them gives the thread a team of its own.  */
/* { dg-do run } */

#include "numa-test.h"
#include <pthread.h>

/* Add the 2^LEVELS leaves of a tree of tasks to SUM[0].  */

static void
count_leaves (long *sum, int levels)
{
  for (int i = 0; i < 2; i++)
#pragma omp task in_reduction(+ : sum[:1]) untied
    if (levels == 1)
      sum[0]++;
    else
      count_leaves (sum, levels - 1);
}

static void
check_reductions (void)
{
  long outer[1] = { 1 }, product = 1, sum = 0;
#pragma omp taskgroup task_reduction(+ : outer) task_reduction(* : product)
  for (int i = 0; i < 10; i++)
#pragma omp task in_reduction(+ : outer) in_reduction(* : product)
    {
      long inner[1] = { 0 };
#pragma omp taskgroup task_reduction(+ : inner)
      {
	count_leaves (inner, 6);
	count_leaves (outer, 3);
      }
      outer[0] += inner[0];
      product *= 2;
    }
  CHECK (outer[0] == 1 + 10 * (64 + 8) && product == 1024);

#pragma omp taskloop reduction(+ : sum) grainsize(1)
  for (int i = 1; i <= 1000; i++)
    sum += i;
  CHECK (sum == 500500);
}

static void
check_targets (void)
{
  int value = 0, steps[40] = { 0 };
#pragma omp taskgroup
  for (int i = 0; i < 40; i++)
    {
      /* The task has the array as it is now.  */
      steps[i] = i + 1;
#pragma omp target nowait depend(inout : value) map(value) firstprivate(steps)
      value += steps[i];
      steps[i] = -1;
#pragma omp target update nowait depend(inout : value) from(value)
#pragma omp task depend(in : value) shared(value)
      CHECK (value == (i + 1) * (i + 2) / 2);
    }
  CHECK (value == 820);
}

static void
check_team (int nthreads)
{
  long region[1] = { 0 }, loop[1] = { 0 };
#pragma omp parallel num_threads(nthreads) reduction(task, + : region)
  {
    count_leaves (region, 5);
#pragma omp for reduction(task, + : loop)
    for (int i = 0; i < 20; i++)
      count_leaves (loop, 4);
    CHECK (loop[0] == 20 * 16);
    check_reductions ();
    check_targets ();
  }
  CHECK (region[0] == 32 * nthreads);
}

/* Begin a thread's use of OpenMP with the check at DATA, inside two tasks.  */

static void *
begin_with (void *data)
{
  void (**check) (void) = data;
#pragma omp taskgroup
#pragma omp task
#pragma omp task
  (*check) ();
  check_team (2);
  (*check) ();
  return NULL;
}

int
main (void)
{
  void (*checks[]) (void) = { check_reductions, check_targets };
  for (int i = 0; i < 2; i++)
    {
      pthread_t thread;
      CHECK (pthread_create (&thread, NULL, begin_with, &checks[i]) == 0);
      CHECK (pthread_join (thread, NULL) == 0);
    }
  for (int round = 0; round < 5; round++)
    for (int nthreads = 1; nthreads <= 27; nthreads *= 3)
      check_team (nthreads);
  return 0;
}
