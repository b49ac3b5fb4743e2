/* A task that is made just after a barrier finds a sleeping thread to run it,
   though others have yet to wake from that barrier.  */
/* { dg-do run } */

#include "numa-test.h"

int
main (void)
{
  for_each_value ("OMP_WAIT_POLICY", "passive");
  for_each_value ("GOMP_BARRIER_TYPE", "flat tree");

  int ran = 0;
#pragma omp parallel num_threads(9)
  for (int round = 1; round <= 1000; round++)
    {
      int id = omp_get_thread_num (), count = omp_get_num_threads ();
      /* So that the threads in this barrier wait for tasks.  */
#pragma omp task
      sched_yield ();
#pragma omp barrier
      if (id == round % count)
	for (int i = 2 * round - 1; i <= 2 * round; i++)
	  {
#pragma omp task
	    ADD (ran, 1);
	    AWAIT (LOAD (ran) == i);
	  }
      else if (id != (round + 5) % count)
	AWAIT (LOAD (ran) == 2 * round);
#pragma omp barrier
    }
  CHECK (ran == 2000);
  return 0;
}
