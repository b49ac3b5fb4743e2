/* An undeferred detachable task holds its parent only until its body ends.  Its event
   still holds its successors, and taskwait.  */
/* { dg-do run } */

#include "numa-test.h"
#include "torture.h"
#include <pthread.h>

static int fulfilled;

static void *
fulfil_later (void *event)
{
  usleep (20000);
  STORE (fulfilled, 1);
  omp_fulfill_event (*(omp_event_handle_t *) event);
  return NULL;
}

/* Make such a task, which is undeferred by its clause unless DEFERRABLE.  */

static void
check (bool deferrable)
{
  for (int by_dependence = 0; by_dependence < 2; by_dependence++)
    {
      omp_event_handle_t event;
      pthread_t thread;
      int ran = 0;
      fulfilled = 0;
#pragma omp task if (deferrable) detach(event) depend(out : ran) shared(ran)
      ran = 1;
      CHECK (ran == 1);

      CHECK (pthread_create (&thread, NULL, fulfil_later, &event) == 0);
      if (by_dependence)
	{
#pragma omp task depend(inout : ran) shared(ran)
	  ran += LOAD (fulfilled);
	}
#pragma omp taskwait
      CHECK (LOAD (fulfilled) && ran == 1 + by_dependence);
      CHECK (pthread_join (thread, NULL) == 0);
    }
}

int
main (void)
{
  limit_time ();
#pragma omp parallel num_threads(2)
#pragma omp single
  {
    check (false);
#pragma omp task final(true)
    check (true);
  }

  /* Outside any region every task is undeferred, also after one had an event.  */
  check (true);
  int ran = 0;
#pragma omp task shared(ran)
  ran++;
#pragma omp taskloop nogroup shared(ran)
  for (int i = 0; i < 3; i++)
    ran++;
  CHECK (ran == 4);
  return 0;
}
