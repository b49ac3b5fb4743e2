/* Queued tasks run by their priority, and the oldest first among equals.  */
/* { dg-do run } */

#include "numa-test.h"

int
main (void)
{
  for_each_value ("OMP_MAX_TASK_PRIORITY", "1000");
  uint64_t state = test_seed (1);
  for (int round = 0; round < 200; round++)
    {
      int levels = 1 + (int) random_below (&state, round % 2 ? 5 : 1000);
      int count = 1 + (int) random_below (&state, 64);
      int last_priority = 1000, last = -1, ran = 0;
#pragma omp parallel num_threads(1)
      for (int i = 0; i < count; i++)
	{
	  int priority = 1 + (int) random_below (&state, levels);
#pragma omp task priority(priority)
	  {
	    CHECK (priority < last_priority
		   || (priority == last_priority && i > last));
	    last_priority = priority;
	    last = i;
	    ran++;
	  }
	}
      CHECK (ran == count);
    }
  return 0;
}
