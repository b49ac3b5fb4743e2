/* The end of a program with light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/shutdown.h"
#include "light_threads/queue.h"
#include "support/process.h"
#include "team/roster.h"
#include <unistd.h>

enum
{
  /* A program may well wait for a thread of its own, but seldom for this long unawares.  */
  WARNING_SECONDS = 5
};

static mthr_handler_t handler;
static pid_t handler_process;

static void
run_handler (void)
{
  static bool has_run;
  gomp_comes_after (&gomp_light.status);
  mthr_handler_t fn = __atomic_load_n (&handler, __ATOMIC_ACQUIRE);
  if (fn && getpid () == __atomic_load_n (&handler_process, __ATOMIC_RELAXED)
      && !__atomic_exchange_n (&has_run, true, __ATOMIC_ACQ_REL))
    fn ();
}

mthr_handler_t
mthr_set_shutdownhandler (mthr_handler_t fn)
{
  /* It is not for the children that the process forks.  */
  if (__atomic_exchange_n (&handler_process, getpid (), __ATOMIC_RELAXED) == 0)
    atexit (run_handler);
  return __atomic_exchange_n (&handler, fn, __ATOMIC_ACQ_REL);
}

/* Return whether the process may have a thread that is not from the CPUs' pool.  An
   emulator may report none at all.  */

static bool
has_other_threads (void)
{
  return gomp_thread_count () != gomp_roster_workers (gomp_light.pool) + 1;
}

void
gomp_light_standstill (double waited)
{
  /* A thread that has woken a CPU and ended has left that active.  */
  static bool warned, ending;
  bool has_others = has_other_threads ();
  if (__atomic_load_n (&gomp_light.active, __ATOMIC_SEQ_CST) != 0)
    return;

  long left = __atomic_load_n (&gomp_light.balance, __ATOMIC_RELAXED);
  for (unsigned i = 0; i < gomp_light.ncpus; i++)
    left += __atomic_load_n (&gomp_light.cpus[i]->balance, __ATOMIC_RELAXED);
  if (__atomic_load_n (&gomp_light.active, __ATOMIC_SEQ_CST) != 0)
    return;
  if (left > 0 && has_others)
    {
      if (waited >= WARNING_SECONDS
	  && !__atomic_exchange_n (&warned, true, __ATOMIC_RELAXED))
	gomp_error (
	  "All %ld light threads have been waiting for %d seconds.  This is a "
	  "deadlock, unless a thread of another kind wakes one",
	  left, WARNING_SECONDS);
      return;
    }
  if (__atomic_exchange_n (&ending, true, __ATOMIC_RELAXED))
    return;

  unsigned starved = gomp_queue_count (&gomp_light.starved);
  if (starved > 0)
    gomp_error (
      "Light threads are in deadlock: %u have no stack, and all the others "
      "wait.  "
      "The system has no memory or mappings left; use smaller stacks or fewer "
      "threads at once",
      starved);
  else if (left > 0)
    gomp_error ("Light threads are in deadlock: every one that is left (%ld) "
		"is waiting or suspended",
		left);
  run_handler ();
  exit (left > 0 ? EXIT_FAILURE : gomp_light.status);
}
