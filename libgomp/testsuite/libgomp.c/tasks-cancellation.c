/* Cancelling discards the tasks of a taskgroup or region that have not started,
   wherever they wait, and no others.  */
/* { dg-do run } */

#include "numa-test.h"
#include <malloc.h>

enum
{
  TASKS = 50
};

/* Make tasks of every kind, each of which adds to *RAN after the tasks that write
   *GATE.  */

static void
make_followers (int *gate, int *ran)
{
  (void) gate;
  for (int i = 0; i < TASKS; i++)
    {
      omp_event_handle_t event;
      omp_set_task_placement ((omp_task_placement_t) (i % 4), 0);
#pragma omp task depend(in : *gate) priority(i % 2)
      ADD (*ran, 1);
#pragma omp task depend(inout : *gate) detach(event)
      {
	ADD (*ran, 1);
	omp_fulfill_event (event);
      }
#pragma omp target nowait depend(in : *gate) map(ran[:1])
      ADD (*ran, 1);
    }
}

static void
check_taskgroup (int nthreads)
{
  int discarded = 0, kept = 0;
#pragma omp parallel num_threads(nthreads)
  {
    int gate, other_gate;
    make_followers (&other_gate, &kept);
#pragma omp taskgroup
    {
#pragma omp task depend(out : gate)
      {
#pragma omp cancel taskgroup
	CHECK (false);
      }
      make_followers (&gate, &discarded);
    }
    make_followers (&gate, &kept);
#pragma omp taskwait
  }
  CHECK (discarded == 0 && kept == 2 * 3 * TASKS * nthreads);
}

/* The gate opens only once the region is cancelled.  Its event, and that of a task
   that is never made, may still be fulfilled.  */

static void
check_region (int nthreads)
{
  int discarded = 0, gate, ready = 0;
  omp_event_handle_t event, late;
#pragma omp parallel num_threads(nthreads)
  {
    if (omp_get_thread_num () == 0)
      {
#pragma omp task depend(out : gate) detach(event)
	;
	make_followers (&gate, &discarded);
	STORE (ready, 1);
	/* A new task is discarded as soon as the region is cancelled.  */
	for (bool ran = true; ran; sched_yield ())
	  {
	    ran = false;
#pragma omp task if (0) shared(ran)
	    ran = true;
	  }
#pragma omp task detach(late)
	ADD (discarded, 1);
	omp_fulfill_event (late);
	omp_fulfill_event (event);
      }
    else if (omp_get_thread_num () == 1)
      {
	AWAIT (LOAD (ready));
#pragma omp cancel parallel
      }
#pragma omp barrier
    CHECK (false);
  }
  CHECK (discarded == 0);
}

/* Tasks that are never made leave nothing behind for their events.  */

static void
check_events_take_no_memory (void)
{
  size_t before = mallinfo2 ().uordblks;
  int discarded = 0;
#pragma omp parallel num_threads(1)
#pragma omp taskgroup
  {
#pragma omp task if (0)
    {
#pragma omp cancel taskgroup
    }
    for (int i = 0; i < 10000; i++)
      {
	omp_event_handle_t event __attribute__ ((unused));
#pragma omp task detach(event)
	discarded++;
      }
  }
  CHECK (discarded == 0 && mallinfo2 ().uordblks < before + (1 << 20));
}

int
main (void)
{
  for_each_value ("OMP_CANCELLATION", "true");
  for_each_value ("OMP_MAX_TASK_PRIORITY", "1");
  alarm (60);
  check_events_take_no_memory ();
  for (int round = 0; round < 20; round++)
    for (int nthreads = 1; nthreads <= 8; nthreads *= 2)
      {
	check_taskgroup (nthreads);
	if (nthreads > 1)
	  check_region (nthreads);
      }
  return 0;
}
