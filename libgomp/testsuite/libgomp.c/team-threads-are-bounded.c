/* Idle workers end if they are nested, or beyond the last team of a thread other than
   the first.  No more are kept than OMP_THREAD_LIMIT.  */
/* { dg-do run } */

#include "numa-test.h"
#include "process-threads.h"
#include <pthread.h>

enum
{
  LIMIT = 8,
  /* Enough for a worker to be sought just as its own crew starts a region.  */
  ROUNDS = 4000
};

static int mark, others;
#pragma omp threadprivate(mark)

/* Check that a team of THREADS has its marks, or else SET them.  */

static void
use_marks (int threads, bool set)
{
#pragma omp parallel num_threads(threads)
  {
    if (set)
      mark = 1 + omp_get_thread_num ();
    CHECK (mark == 1 + omp_get_thread_num ());
  }
}

static void
nest (int depth, uint64_t state)
{
  int size = 1 + (int) random_below (&state, 4), threads = 0;
#pragma omp parallel num_threads(size)
  {
    ADD (threads, 1);
#pragma omp barrier
    CHECK (LOAD (threads) == omp_get_num_threads ());
    if (depth > 0)
      nest (depth - 1, state * 7 + omp_get_thread_num ());
  }
}

static void *
serve (void *unused)
{
  int before = count_threads ();
  use_marks (6, true);
  /* Long enough for the workers to sleep for good.  */
  usleep (1500000);
  use_marks (6, false);
  use_marks (3, false);
  AWAIT (count_threads () == before + 2);
  use_marks (3, false);
  use_marks (6, true);
  return unused;
}

static void
check_retirement (void)
{
  pthread_t server;
  use_marks (5, true);
  nest (2, 3);
  use_marks (2, true);
  AWAIT (count_threads () == others + 5);

  CHECK (pthread_create (&server, NULL, serve, NULL) == 0);
  CHECK (pthread_join (server, NULL) == 0);
  AWAIT (count_threads () == others + 5);
  use_marks (5, false);
  nest (2, 3);
}

int
main (void)
{
  for_each_value ("TEST_CASE", "retire keep limit active teams");
  const char *test = test_variable ("TEST_CASE");
  /* Then nothing but the limit ends the growth, and no thread is counted as it exits.  */
  if (strcmp (test, "keep") == 0 || strcmp (test, "limit") == 0)
    for_each_value ("GOMP_KEEP_THREADS", "true");
  if (strcmp (test, "limit") == 0)
    for_each_value ("OMP_THREAD_LIMIT", "8");
  if (strcmp (test, "active") == 0)
    for_each_value ("OMP_WAIT_POLICY", "active");
  omp_set_max_active_levels (5);
  /* A sanitizer starts a thread of its own with the first of ours.  */
  use_marks (2, true);
  others = count_threads () - 2;

  if (strcmp (test, "retire") == 0)
    check_retirement ();
  else if (strcmp (test, "active") == 0)
    {
      /* With a CPU for each, no thread would otherwise stop spinning.  */
      CHECK (omp_pause_resource_all (omp_pause_soft) == 0);
#pragma omp parallel num_threads(1)
      use_marks (2, true);
      AWAIT (count_threads () == others + 1);
    }
  else if (strcmp (test, "teams") == 0)
    {
      use_marks (6, true);
#pragma omp teams num_teams(1) thread_limit(3)
#pragma omp parallel num_threads(1)
      use_marks (3, true);
      use_marks (6, false);
    }
  else if (strcmp (test, "keep") == 0)
    {
#pragma omp parallel num_threads(2)
      use_marks (3, true);
      usleep (1500000);
      CHECK (count_threads () == others + 6);
    }
  else
    for (int round = 0; round < ROUNDS; round++)
      {
	nest (3, round);
	if (round % 50 == 0)
	  use_marks (LIMIT, true);
	CHECK (count_threads () <= others + LIMIT);
      }
  return 0;
}
