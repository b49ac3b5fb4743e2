/* The child of a fork runs the tasks that were queued, and waits for none that a lost
   thread was running.  It has the CPUs that the process was given.  */
/* { dg-do run } */

#include "numa-test.h"

static int
count_cpus (void)
{
  cpu_set_t set;
  CHECK (sched_getaffinity (0, sizeof set, &set) == 0);
  return CPU_COUNT (&set);
}

int
main (void)
{
  for_each_value ("OMP_PROC_BIND", "false close");
  int cpus = count_cpus (), running = 0, forked = 0, ran = 0, status;
  pid_t child = -1;

#pragma omp parallel num_threads(2)
#pragma omp masked
  {
#pragma omp taskgroup
    {
#pragma omp task depend(out : running)
      {
	STORE (running, 1);
	AWAIT (LOAD (forked));
      }
      AWAIT (LOAD (running));
#pragma omp task
      ADD (ran, 1);

      child = fork ();
      if (child == 0)
	{
	  alarm (60);
	  CHECK (count_cpus () == cpus);
	}
      STORE (forked, 1);
#pragma omp taskwait depend(in : running)
#pragma omp taskwait
    }
  }

  CHECK (ran == 1);
  if (child == 0)
    _exit (0);
  CHECK (waitpid (child, &status, 0) == child && status == 0);
  return 0;
}
