/* To OpenMP a light thread is an initial thread whose regions have one thread.  It may wait
   within them, and with OpenMP's locks.  */
/* { dg-do run } */

#include "numa-test.h"
#include "light-test.h"

enum
{
  THREADS = 12
};

static mthr_barrier_t barrier;
static int inside, entries;

static void
wait_in_place (void)
{
  long home = cpu_name ();
  usleep (300);
  OK (mthr_barrier_check (barrier));
  CHECK (cpu_name () == home);
}

static void
wait_in_teams (void)
{
#pragma omp teams num_teams(1)
  wait_in_place ();
}

static void
use_openmp (void *data)
{
  int id = (int) (intptr_t) data, sum = 0, ran = 0;
  CHECK (omp_get_level () == 0 && !omp_in_parallel ());
  omp_set_schedule (omp_sched_dynamic, id + 1);
  for (int round = 0; round < 10; round++)
    {
#pragma omp parallel num_threads(4)
      {
	long home = cpu_name ();
	CHECK (omp_get_num_threads () == 1 && omp_get_level () == 1);
#pragma omp for schedule(runtime) reduction(+ : sum)
	for (int i = 0; i < 20; i++)
	  {
	    mthr_yield ();
	    sum += i;
	  }
	for (int i = 0; i < 3; i++)
#pragma omp task untied
	  {
#pragma omp taskyield
	    OK (mthr_barrier_check (barrier));
	    CHECK (cpu_name () == home);
	    ran++;
	  }
      }
      wait_in_teams ();
#pragma omp critical
      {
	CHECK (inside++ == 0);
	mthr_yield ();
	entries++;
	inside--;
      }
      omp_sched_t kind;
      int chunk;
      omp_get_schedule (&kind, &chunk);
      CHECK (omp_get_level () == 0 && chunk == id + 1);
    }
  CHECK (sum == 1900 && ran == 30);
}

int
main (void)
{
  omp_set_num_threads (11);
  for_each_cpu_count ("1 3");
  barrier = mthr_new_barrier (THREADS);
  run_threads (THREADS, MTHR_CPU_LOCAL, use_openmp);
  CHECK (entries == 10 * THREADS && omp_get_max_threads () == 11);
  return 0;
}
