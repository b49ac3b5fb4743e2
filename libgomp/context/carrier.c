/* The kernel threads that change stacks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "context/carrier.h"
#include "context/stack.h"
#include "team/overflow.h"
#include <errno.h>

/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
extern gomp_exception_finder_t __cxa_get_globals __attribute__ ((weak));

static pthread_key_t key;
static pthread_once_t once = PTHREAD_ONCE_INIT;

static void
free_carrier (void *data)
{
  struct gomp_carrier *carrier = data;
  gomp_thread ()->carrier = NULL;
  gomp_stacks_spill (carrier, 0);
  gomp_unwatch_stack (carrier->signal_stack);
  gomp_aligned_free (carrier);
}

static void
prepare (void)
{
  if (pthread_key_create (&key, free_carrier) != 0)
    gomp_fatal ("could not register the handler for thread exit");
  if (__cxa_get_globals)
    __atomic_store_n (&gomp_found_exception_finder, __cxa_get_globals,
		      __ATOMIC_RELAXED);
  gomp_choose_switch ();
  gomp_stacks_prepare ();
}

struct gomp_carrier *
gomp_make_carrier (void)
{
  pthread_once (&once, prepare);

  /* A target region that runs on the host hides the thread's data meanwhile.  */
  struct gomp_carrier *carrier = pthread_getspecific (key);
  if (carrier == NULL)
    {
      carrier = gomp_aligned_alloc (GOMP_CACHE_LINE, sizeof *carrier);
      *carrier
	= (struct gomp_carrier){ .error = &errno,
				 .signal_stack = gomp_watch_other_stacks () };
      gomp_carrier_find_exceptions (carrier);
      pthread_setspecific (key, carrier);
    }
  return gomp_thread ()->carrier = carrier;
}

void
gomp_forget_carriers (void)
{
  struct gomp_carrier *carrier = gomp_thread ()->carrier;
  if (carrier && carrier->stack)
    return;
  if (carrier)
    {
      pthread_setspecific (key, NULL);
      free_carrier (carrier);
    }
  gomp_stacks_forget ();
  once = (pthread_once_t) PTHREAD_ONCE_INIT;
}

void
gomp_carrier_find_exceptions (struct gomp_carrier *carrier)
{
  carrier->finder = gomp_exception_finder ();
  carrier->exceptions
    = carrier->finder ? carrier->finder () : &carrier->no_exceptions;
}
