/* A task that polls by making itself again does not keep an older one from running,
   wherever that is queued.  */
/* { dg-do run } */

#include "numa-test.h"
#include "torture.h"

static void
poll_for (const int *flag, int priority)
{
  if (!LOAD (*flag))
#pragma omp task priority(priority)
    poll_for (flag, priority);
}

/* The same, with a task on the side at each step.  */

static void
poll_busily (const int *flag)
{
  if (LOAD (*flag))
    return;
#pragma omp task
  poll_busily (flag);
#pragma omp task
  (void) LOAD (*flag);
}

int
main (void)
{
  for_each_value ("OMP_MAX_TASK_PRIORITY", "1");
  limit_time ();
  for (int threads = 1; threads <= 3; threads++)
    for (int way = 0; way < 6; way++)
      {
	int flags[3] = { 0 };
#pragma omp parallel num_threads(threads)
	{
	  int *flag = &flags[omp_get_thread_num ()];
	  if (way >= 3)
	    omp_set_task_placement (omp_task_placement_thread, 0);
#pragma omp task
	  STORE (*flag, 1);
	  omp_set_task_placement (omp_task_placement_anywhere, 0);
	  if (way % 3 == 2)
	    poll_busily (flag);
	  else
	    poll_for (flag, way % 3);
	}
	CHECK (flags[threads - 1] == 1);
      }
  return 0;
}
