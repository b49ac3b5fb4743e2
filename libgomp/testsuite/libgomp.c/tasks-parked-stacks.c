/* Only a task that starts beside a parked one gets a stack.  That has a worker's size and a
   guard, and there is a bound to how many there are.  */
/* { dg-do run } */
/* { dg-set-target-env-var OMP_STACKSIZE "3M" } */

#include "numa-test.h"
#include "child-process.h"
#include <signal.h>
#include <sys/resource.h>

enum
{
  MIB = 1 << 20,
  BOUND = 256
};

static uintptr_t
here (void)
{
  return (uintptr_t) __builtin_frame_address (0);
}

static bool
is_near (uintptr_t a, uintptr_t b)
{
  return a - b + MIB < 2 * MIB;
}

static void
check_taken_when_needed (void)
{
  uintptr_t own = here (), last = 0;
#pragma omp parallel num_threads(1)
  for (int round = 0; round < 5; round++)
    {
#pragma omp task untied
      CHECK (is_near (here (), own));
#pragma omp taskwait
#pragma omp task
      {
	CHECK (!is_near (here (), own) && (last == 0 || last == here ()));
	last = here ();
      }
#pragma omp taskyield
      CHECK (last != 0);
#pragma omp taskwait
    }
}

static __attribute__ ((noinline)) int
descend (long kib)
{
  volatile char frame[1000];
  frame[0] = 1;
  return kib > 0 ? descend (kib - 1) + frame[0] : 0;
}

static void
use_stack (long kib)
{
#pragma omp parallel num_threads(1)
  {
#pragma omp task
    CHECK (descend (kib) == kib);
#pragma omp taskyield
  }
}

static void
overflow (void)
{
  use_stack (4096);
}

/* More tasks wait for each other than there may be stacks, and yet all start.  */

static void
check_progress_at_bound (void)
{
  enum
  {
    GROUPS = 3,
    TASKS = 200
  };
  uintptr_t stacks[GROUPS * TASKS];
  int started = 0, count = 0;
#pragma omp parallel num_threads(1)
  for (int group = 0; group < GROUPS; group++)
#pragma omp task untied
    {
      /* A task that ran at once would keep its parent from making the rest.  So would one
	 that ran on top of it, which a lock prevents.  */
      omp_lock_t own;
      omp_init_lock (&own);
      omp_set_lock (&own);
      while (LOAD (started) < group * TASKS)
	{
#pragma omp taskyield
	}
      omp_unset_lock (&own);
      omp_destroy_lock (&own);
      for (int t = 0; t < TASKS; t++)
#pragma omp task untied
	{
	  int i = 0;
	  while (i < count && !is_near (stacks[i], here ()))
	    i++;
	  stacks[i] = here ();
	  count += i == count;
	  for (started++; LOAD (started) < GROUPS * TASKS;)
	    {
#pragma omp taskyield
	    }
	}
    }
  CHECK (count > BOUND / 2 && count <= BOUND + 1);
}

/* A lock's holder can get no stack for a queued task.  It still gives turns to the task
   that it parked outside its region.  */

static void
poll_with_no_stack (void)
{
  int go = 0, done = 0, ran = 0;
#pragma omp parallel num_threads(1)
  {
#pragma omp task untied
    {
      while (!LOAD (go))
	{
#pragma omp taskyield
	}
      STORE (done, 1);
    }
#pragma omp taskyield
#pragma omp parallel num_threads(1)
    {
      struct rlimit limit;
      CHECK (getrlimit (RLIMIT_AS, &limit) == 0);
#pragma omp task
      ran++;
      CHECK (setrlimit (RLIMIT_AS, &(struct rlimit){ MIB, limit.rlim_max })
	     == 0);
#pragma omp critical
      for (STORE (go, 1); !LOAD (done);)
	{
#pragma omp taskyield
	}
      CHECK (setrlimit (RLIMIT_AS, &limit) == 0);
    }
  }
  CHECK (ran == 1);
}

int
main (void)
{
  alarm (280);
#if !defined __SANITIZE_THREAD__ && !defined __SANITIZE_ADDRESS__
  /* This is first, as no stack may be left in a pool.  */
  CHECK (run_in_child (poll_with_no_stack).status == 0);
#endif
  check_taken_when_needed ();
  use_stack (2800);
  check_progress_at_bound ();
#ifndef __SANITIZE_THREAD__
  struct ending ending = run_in_child (overflow);
  CHECK (WIFSIGNALED (ending.status) && WTERMSIG (ending.status) == SIGSEGV);
  CHECK (strstr (ending.messages, "stack of 3072 KiB; set OMP_STACKSIZE"));
#endif
  return 0;
}
