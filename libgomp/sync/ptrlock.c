/* A pointer that the first thread to ask for it provides.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "sync/ptrlock.h"
#include "sync/wait.h"

/* Sleeping here is rare, so all share one event.  */
static struct gomp_event provided;

void *
gomp_ptrlock_wait (gomp_ptrlock_t *ptrlock)
{
  for (struct gomp_wait wait = { 0 };; gomp_wait_step (&wait, &provided))
    {
      void *seen = __atomic_load_n (ptrlock, __ATOMIC_ACQUIRE);
      if (seen == GOMP_PTRLOCK_CLAIMED && gomp_wait_is_armed (&wait))
	__atomic_compare_exchange_n (ptrlock, &seen, GOMP_PTRLOCK_AWAITED,
				     false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE);
      if ((uintptr_t) seen > (uintptr_t) GOMP_PTRLOCK_AWAITED)
	return seen;
    }
}

void
gomp_ptrlock_wake (void)
{
  gomp_event_notify (&provided);
}
