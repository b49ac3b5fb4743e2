/* Taskloops with no taskgroup hold copies of their objects in proportion to the threads,
   however many such loops a thread starts.  */
/* { dg-do run } */

#include "../libgomp.c/numa-test.h"

enum
{
  LOOPS = 300,
  TASKS = 64
};

static int live, most, ran;

struct counted
{
  counted () { ADD (live, 1); }
  counted (const counted &)
  {
    /* Only the thread that starts the loops makes copies.  */
    int now = ADD (live, 1);
    most = now > most ? now : most;
  }
  ~counted () { ADD (live, -1); }
};

int
main ()
{
  for (int threads = 1; threads <= 4; threads++)
    {
      most = ran = 0;
#pragma omp parallel num_threads(threads)
#pragma omp single
      for (int loop = 0; loop < LOOPS; loop++)
	{
	  counted object;
#pragma omp taskloop nogroup num_tasks(TASKS) firstprivate(object)
	  for (int i = 0; i < TASKS; i++)
	    ADD (ran, 1);
	}
      CHECK (ran == LOOPS * TASKS && live == 0);
      CHECK (most <= 8 * TASKS * threads);
    }
  return 0;
}
