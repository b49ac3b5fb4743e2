/* The child of a fork can use OpenMP, whether the fork came between regions, in
   one, or while other threads were in the library.  */
/* Needs a real machine: qemu-user cannot start threads in the child of a fork.  */

#include "numa-test.h"
#include "process-threads.h"
#include "torture.h"
#include <pthread.h>

static void
use_openmp (void)
{
  int threads = 0, tasks = 0;
  omp_lock_t lock;
  omp_init_lock (&lock);
#pragma omp parallel num_threads(3)
#pragma omp parallel num_threads(2)
  {
#pragma omp critical
    threads++;
#pragma omp task
    {
      omp_set_lock (&lock);
      tasks++;
      omp_unset_lock (&lock);
    }
  }
  omp_destroy_lock (&lock);
  CHECK (threads == 6 && tasks == 6);
}

/* Fork.  The child uses OpenMP and returns true.  The parent waits for it.  */

static bool
in_child (void)
{
  pid_t child = fork ();
  if (child == 0)
    {
      limit_time ();
      use_openmp ();
      return true;
    }
  int status;
  CHECK (child > 0 && waitpid (child, &status, 0) == child && status == 0);
  return false;
}

/* Fork as thread OUTER of one region and thread INNER of one within it.  The
   child leaves both.  If it was a worker, it ends with its part.  */

static void
fork_inside (int outer, int inner)
{
  bool child = false;
#pragma omp parallel num_threads(3)
  {
#pragma omp parallel num_threads(2)
    {
      if (omp_get_ancestor_thread_num (1) == outer
	  && omp_get_thread_num () == inner)
	child = in_child ();
#pragma omp barrier
    }
#pragma omp barrier
  }
  if (child)
    {
      use_openmp ();
      CHECK (omp_pause_resource_all (omp_pause_soft) == 0);
      AWAIT (count_threads () == 1);
      _exit (0);
    }
}

static void *
keep_busy (void *stop)
{
  while (!LOAD (*(bool *) stop))
    {
      use_openmp ();
      omp_pause_resource_all (omp_pause_soft);
    }
  return NULL;
}

int
main (void)
{
  setenv ("OMP_MAX_ACTIVE_LEVELS", "4", 1);
  for_each_value ("GOMP_LOCK_TYPE", "auto mcs cohort");
  for_each_value ("GOMP_BARRIER_TYPE", "flat tree");
  use_openmp ();
  if (in_child ())
    {
      in_child ();
      _exit (0);
    }

  for (int place = 0; place < 4; place++)
    fork_inside (place / 2, place % 2);

  pthread_t thread;
  bool stop = false;
  CHECK (pthread_create (&thread, NULL, keep_busy, &stop) == 0);
  for (int i = 0; i < 10; i++)
    if (in_child ())
      _exit (0);
  STORE (stop, true);
  CHECK (pthread_join (thread, NULL) == 0);
  use_openmp ();
  return 0;
}
