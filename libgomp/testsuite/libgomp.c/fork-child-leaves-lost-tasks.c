/* The child of a fork runs the tasks that were queued, and waits for none that a lost
   thread was running.  It does wait for its own events.  */
/* Needs a real machine: qemu-user cannot start threads in the child of a fork.  */
/* { dg-do run } */

#include "numa-test.h"
#include <pthread.h>

static int fulfilled;

static void *
fulfil_later (void *event)
{
  usleep (100000);
  STORE (fulfilled, 1);
  omp_fulfill_event (*(omp_event_handle_t *) event);
  return NULL;
}

/* An event from before the fork, once fulfilled, does not excuse a later one.  */

static inline void
check_events (void)
{
#pragma omp parallel num_threads(2)
#pragma omp masked
  {
    omp_event_handle_t before = 0, after = 0;
    pthread_t thread;
    int status;
#pragma omp task detach(before) if (0)
    sched_yield ();
    pid_t child = fork ();
    omp_fulfill_event (before);
    if (child == 0)
      {
	alarm (60);
#pragma omp task detach(after) if (0)
	sched_yield ();
	CHECK (pthread_create (&thread, NULL, fulfil_later, &after) == 0);
#pragma omp taskwait
	_exit (!LOAD (fulfilled));
      }
    CHECK (waitpid (child, &status, 0) == child && status == 0);
  }
}

int
main (void)
{
  for_each_value ("OMP_PROC_BIND", "false close");
  int running = 0, forked = 0, ran = 0, status;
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
	alarm (60);
      STORE (forked, 1);
#pragma omp taskwait depend(in : running)
#pragma omp taskwait
    }
  }

  CHECK (ran == 1);
  if (child == 0)
    _exit (0);
  CHECK (waitpid (child, &status, 0) == child && status == 0);
  /* ThreadSanitizer allows no new thread in such a child.  */
#ifndef __SANITIZE_THREAD__
  check_events ();
#endif
  return 0;
}
