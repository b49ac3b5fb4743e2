/* A thread's exit does not wait for its workers' destructors, and ends its workers even
   if it is cancelled.  */
/* { dg-do run } */

#include "numa-test.h"
#include "process-threads.h"
#include <pthread.h>

static pthread_key_t key;
static int joined, destroyed;

static void
destroy (void *unused)
{
  (void) unused;
  AWAIT (LOAD (joined));
  ADD (destroyed, 1);
}

static void *
own_a_team (void *cancelled)
{
  omp_set_max_active_levels (2);
#pragma omp parallel num_threads(2)
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    pthread_setspecific (key, &key);
  /* The request is still pending as the thread exits.  */
  if (cancelled)
    {
      pthread_cancel (pthread_self ());
      /* This reads a file, and is no cancellation point all the same.  */
      omp_set_dynamic (1);
#pragma omp parallel num_threads(2)
      sched_yield ();
    }
  return NULL;
}

static void *
cancel_within_region (void *unused)
{
  own_a_team (NULL);
#pragma omp parallel num_threads(1)
  {
    pthread_cancel (pthread_self ());
    pthread_testcancel ();
  }
  return unused;
}

int
main (void)
{
#pragma omp parallel num_threads(2)
  ADD (destroyed, 0);
  int before = count_threads ();

  CHECK (pthread_key_create (&key, destroy) == 0);
  for (int round = 0; round < 40; round++)
    {
      pthread_t thread;
      joined = destroyed = 0;
      bool within = round % 4 == 3;
      CHECK (pthread_create (&thread, NULL,
			     within ? cancel_within_region : own_a_team,
			     round % 2 ? &key : NULL)
	     == 0);
      void *result;
      CHECK (pthread_join (thread, &result) == 0
	     && result == (within ? PTHREAD_CANCELED : NULL));
      STORE (joined, 1);
      AWAIT (LOAD (destroyed) == 2 && count_threads () == before);
    }
  return 0;
}
