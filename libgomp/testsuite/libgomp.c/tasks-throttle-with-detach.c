/* A producer is never held back for good when its tasks wait for an event that
   only it will fulfil.  */
/* { dg-do run } */

#include "numa-test.h"

enum
{
  /* Several times what a producer may have waiting.  */
  TASKS = 20000
};

static void
check_chain_behind_event (void)
{
  omp_event_handle_t event;
  int next = 0;
#pragma omp task detach(event) depend(out : next)
  ;
  for (int i = 0; i < TASKS; i++)
#pragma omp task depend(inout : next) shared(next)
    CHECK (next++ == i);
  CHECK (next == 0);
  omp_fulfill_event (event);
#pragma omp taskwait
  CHECK (next == TASKS);
}

static void
check_many_events (void)
{
  static omp_event_handle_t events[TASKS];
  int ran = 0;
  for (int i = 0; i < TASKS; i++)
    {
      omp_event_handle_t event;
#pragma omp task detach(event) shared(ran)
      ADD (ran, 1);
      events[i] = event;
    }
  for (int i = 0; i < TASKS; i++)
    omp_fulfill_event (events[i]);
#pragma omp taskwait
  CHECK (ran == TASKS);
}

int
main (void)
{
  for_each_value ("OMP_WAIT_POLICY", "active passive");
  alarm (60);
  for (int nthreads = 1; nthreads <= 4; nthreads *= 2)
#pragma omp parallel num_threads(nthreads)
#pragma omp single
    {
      check_chain_behind_event ();
      check_many_events ();
    }
  return 0;
}
