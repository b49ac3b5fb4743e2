/* Running a function once as the process exits.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* When a region meets an error, often all its threads call exit.  They share the
   handlers out, and the first to find none left ends the process.  So there are
   spare handlers, in which the others wait, each after putting one back.

   Unlike atexit's, on_exit's handlers are not run with their library's destructors.
   Unless dlopen loaded us, ours date from before main, and so follow all that could
   still use OpenMP.  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/exit.h"
#include <signal.h>

enum
{
  /* How many threads can be between taking a handler and putting one back.  Beyond
     32 in all, glibc's exit calls free, which can hang in a signal handler.  */
  HANDLERS = 16
};

static void (*action) (void);
/* The thread that runs it, or zero; and whether that has finished.  */
static pthread_t actor;
static bool done;

/* Run the action.  A closed pipe or a limit on file sizes must not change how the
   program ends, so the signals that its writes raise are taken and dropped.  */

static void
act (void)
{
  int state;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &state);
  sigset_t ours, before;
  sigemptyset (&ours);
  sigaddset (&ours, SIGPIPE);
  sigaddset (&ours, SIGXFSZ);
  pthread_sigmask (SIG_BLOCK, &ours, &before);
  action ();
  while (sigtimedwait (&ours, NULL, &(struct timespec){ 0 }) > 0)
    ;
  pthread_sigmask (SIG_SETMASK, &before, NULL);
  pthread_setcancelstate (state, NULL);
}

static void
handler (int status, void *unused)
{
  (void) status;
  /* DONE passes no data on: the action's work is in the kernel.  */
  if (__atomic_load_n (&done, __ATOMIC_RELAXED))
    return;

  pthread_t self = pthread_self (), other = 0;
  if (__atomic_compare_exchange_n (&actor, &other, self, false,
				   __ATOMIC_RELAXED, __ATOMIC_RELAXED))
    {
      act ();
      __atomic_store_n (&done, true, __ATOMIC_RELAXED);
    }
  /* If the actor is the caller, a signal has cut the action short.  */
  else if (other != self)
    {
      on_exit (handler, unused);
      for (struct gomp_wait wait = { 0 };
	   !__atomic_load_n (&done, __ATOMIC_RELAXED);)
	gomp_wait_poll (&wait);
    }
}

static void
after_fork (void)
{
  actor = 0;
  done = false;
}

void
gomp_call_at_exit (void (*function) (void))
{
  action = function;
  pthread_atfork (NULL, NULL, after_fork);
  for (int i = 0; i < HANDLERS; i++)
    on_exit (handler, NULL);
}
