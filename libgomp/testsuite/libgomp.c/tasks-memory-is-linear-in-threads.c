/* When every thread of a large team makes tasks, few wait for each: in deques, in
   inboxes, behind dependences, and under frames too large to nest many of.  */
/* { dg-do run } */

#include "numa-test.h"

enum
{
  THREADS = 32,
  TASKS = 10000,
  /* Half of what all would have if each could hold enough for the team.  */
  MOST_WAITING = THREADS * 1000
};

static int waiting;

static void
count_made (void)
{
  CHECK (ADD (waiting, 1) < MOST_WAITING);
}

static void
branch (int levels)
{
  volatile char frame[40000];
  frame[0] = 4;
  for (int i = 0; levels > 0 && i < frame[0]; i++)
    {
      count_made ();
#pragma omp task
      {
	ADD (waiting, -1);
	branch (levels - 1);
      }
    }
}

int
main (void)
{
  for (int way = 0; way < 3; way++)
    {
      int finished = 0;
#pragma omp parallel num_threads(THREADS)
      {
	static char cells[THREADS] __attribute__ ((unused));
	if (way == 1)
	  omp_set_task_placement (omp_task_placement_this_thread, 0);
	for (int i = 0; i < TASKS; i++)
	  {
	    count_made ();
	    if (way == 2)
#pragma omp task depend(inout : cells[omp_get_thread_num()])
	      ADD (waiting, -1);
	    else
#pragma omp task
	      ADD (waiting, -1);
	  }
	ADD (finished, 1);
	AWAIT (LOAD (finished) == THREADS);
      }
    }

#pragma omp parallel num_threads(2)
#pragma omp single
  for (int i = 0; i < 1000; i++)
#pragma omp task
    branch (i == 999 ? 10 : 0);
  CHECK (waiting == 0);
  return 0;
}
