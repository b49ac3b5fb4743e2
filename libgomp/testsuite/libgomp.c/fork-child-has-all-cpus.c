/* The child of a fork has the CPUs that the process was given, whichever thread forks
   and whichever first used OpenMP.  A thread that has pinned itself keeps its own.  */
/* Needs a real machine: qemu-user cannot start threads in the child of a fork.  */
/* { dg-do run } */

#include "numa-test.h"
#include <pthread.h>

static cpu_set_t given;

static bool
has_mask (const cpu_set_t *expected)
{
  cpu_set_t set;
  CHECK (sched_getaffinity (0, sizeof set, &set) == 0);
  return CPU_EQUAL (&set, expected);
}

/* Check that the CHILD of a fork has the mask EXPECTED.  */

static void
check_child (pid_t child, const cpu_set_t *expected)
{
  int status;
  if (child == 0)
    _exit (!has_mask (expected));
  CHECK (waitpid (child, &status, 0) == child && status == 0);
}

static cpu_set_t
pin_to_last (void)
{
  cpu_set_t one;
  int cpu = CPU_SETSIZE - 1;
  while (!CPU_ISSET (cpu, &given))
    cpu--;
  CPU_ZERO (&one);
  CPU_SET (cpu, &one);
  CHECK (sched_setaffinity (0, sizeof one, &one) == 0);
  return one;
}

static void *
use_openmp_pinned (void *unused)
{
  pin_to_last ();
  omp_get_place_num ();
  return unused;
}

static void *
fork_twice (void *unused)
{
  check_child (fork (), &given);
  cpu_set_t own = pin_to_last ();
  check_child (fork (), &own);
  return unused;
}

static void
in_thread (void *(*fn) (void *) )
{
  pthread_t thread;
  CHECK (pthread_create (&thread, NULL, fn, NULL) == 0);
  CHECK (pthread_join (thread, NULL) == 0);
}

int
main (void)
{
  for_each_value ("OMP_PLACES", "threads");
  for_each_value ("TEST_FIRST", "main helper");
  CHECK (sched_getaffinity (0, sizeof given, &given) == 0);
  if (strcmp (test_variable ("TEST_FIRST"), "helper") == 0)
    in_thread (use_openmp_pinned);

  pid_t child = -1;
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    check_child (fork (), &given);
#pragma omp parallel num_threads(2)
#pragma omp masked
  child = fork ();
  check_child (child, &given);
  check_child (fork (), &given);
  in_thread (fork_twice);
  return 0;
}
