/* No thread is idle while a task is ready, however the task was made.  The tasks here
   wait for each other, so each test ends only if they run side by side.  */
/* { dg-do run } */

#include "numa-test.h"
#include "torture.h"
#include <pthread.h>

enum
{
  THREADS = 20,
  /* Far more than a parent may have waiting while the team is busy.  */
  CHAIN = 6000
};

static pthread_barrier_t meeting;

static void
attend (void)
{
  pthread_barrier_wait (&meeting);
}

static void
by_loop (void)
{
  for (int i = 0; i < THREADS; i++)
#pragma omp task
    attend ();
}

static void
by_release (void)
{
  static char gate __attribute__ ((unused));
#pragma omp task depend(out : gate)
  sched_yield ();
  for (int i = 0; i < THREADS; i++)
#pragma omp task depend(in : gate)
    attend ();
}

static void
by_inner_taskloop (void)
{
  /* These would be reason to run brief tasks at once.  */
  for (int i = 0; i < 8 * THREADS; i++)
#pragma omp task
    sched_yield ();
#pragma omp task
#pragma omp task
#pragma omp taskloop
  for (int i = 0; i < THREADS; i++)
    attend ();
}

/* Empty tasks are no reason to keep their long neighbours together.  */

static void
by_sparse_taskloop (void)
{
#pragma omp taskloop grainsize(1)
  for (int i = 0; i < 30 * THREADS; i++)
    if (i >= 10 * THREADS && i < 11 * THREADS)
      attend ();
}

/* Nobody waits for a part of a loop that has no taskgroup.  */

static void
by_ungrouped_taskloops (void)
{
  for (int i = 0; i < THREADS; i++)
#pragma omp taskloop nogroup num_tasks(8)
    for (int j = 0; j < 8; j++)
      if (j == 7)
	attend ();
}

/* The head of a second chain runs while the first is still long.  */

static void
check_chains (void)
{
  static int steps, second_began;
#pragma omp parallel num_threads(3)
#pragma omp single
  {
    for (int i = 0; i < CHAIN; i++)
#pragma omp task depend(inout : steps)
      {
	if (!LOAD (second_began))
	  usleep (2000);
	ADD (steps, 1);
      }
#pragma omp task
    {
      CHECK (LOAD (steps) < CHAIN / 2);
      STORE (second_began, 1);
    }
  }
}

/* A parent that waits for one child leaves the others to the team.  */

static void
check_taskwait_depend (void)
{
  for (int round = 0; round < 50; round++)
    {
      int made = 0, wanted = 0, resumed = 0;
#pragma omp parallel num_threads(2)
      if (omp_get_thread_num () == 1)
	AWAIT (LOAD (made));
      else
	{
#pragma omp task depend(out : wanted) shared(wanted)
	  wanted = 1;
	  for (int i = 0; i < 5; i++)
#pragma omp task shared(resumed)
	    AWAIT (LOAD (resumed));
#pragma omp taskwait depend(in : wanted)
	  CHECK (wanted == 1);
	  STORE (resumed, 1);
	  STORE (made, 1);
	}
    }
}

int
main (void)
{
  static void (*const ways[]) (void)
    = { by_loop, by_release, by_inner_taskloop, by_sparse_taskloop,
	by_ungrouped_taskloops };
  for_each_value ("GOMP_BARRIER_TYPE", "flat tree");
  for_each_value ("TEST_POLICY", "default passive");
  if (strcmp (test_variable ("TEST_POLICY"), "passive") == 0)
    for_each_value ("OMP_WAIT_POLICY", "passive");
  limit_time ();

  CHECK (pthread_barrier_init (&meeting, NULL, THREADS) == 0);
  for (int round = 0; round < 900; round++)
#pragma omp parallel num_threads(THREADS)
#pragma omp single
    ways[round % 5]();
  check_chains ();
  check_taskwait_depend ();
  return 0;
}
