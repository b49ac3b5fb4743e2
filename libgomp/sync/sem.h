/* A counting semaphore.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The count and a flag for sleepers share one word.  A post changes it in one
   step and then never reads it, so the waiter may free the semaphore at once. */

#ifndef GOMP_SYNC_SEM_H
#define GOMP_SYNC_SEM_H 1

#include "sync/aside.h"
#include <limits.h>

typedef unsigned gomp_sem_t;

enum
{
  GOMP_SEM_SLEEPERS = 1,
  GOMP_SEM_ONE = 2
};

static inline void
gomp_sem_init (gomp_sem_t *sem, unsigned count)
{
  *sem = count * GOMP_SEM_ONE;
}

/* Add one to SEM.  Pairs with the acquire in gomp_sem_wait.  */

static inline void
gomp_sem_post (gomp_sem_t *sem)
{
  unsigned old = 0;
  while (!__atomic_compare_exchange_n (
    sem, &old, (old + GOMP_SEM_ONE) & ~GOMP_SEM_SLEEPERS, true,
    __ATOMIC_RELEASE, __ATOMIC_RELAXED))
    ;
  if (gomp_unlikely (old & GOMP_SEM_SLEEPERS))
    gomp_futex_wake (sem, INT_MAX, GOMP_FUTEX_ANY);
}

/* Take one from SEM, once it has one.  */

static inline void
gomp_sem_wait (gomp_sem_t *sem)
{
  for (struct gomp_aside aside = { 0 };;)
    {
      unsigned old = __atomic_load_n (sem, __ATOMIC_RELAXED);
      if (old >= GOMP_SEM_ONE)
	{
	  if (__atomic_compare_exchange_n (sem, &old, old - GOMP_SEM_ONE, true,
					   __ATOMIC_ACQUIRE, __ATOMIC_RELAXED))
	    return;
	}
      else if (!gomp_make_way (&aside) && !gomp_wait_spin (&aside.wait)
	       && __atomic_compare_exchange_n (sem, &old, GOMP_SEM_SLEEPERS,
					       true, __ATOMIC_RELAXED,
					       __ATOMIC_RELAXED))
	gomp_futex_wait (sem, GOMP_SEM_SLEEPERS, GOMP_FUTEX_ANY);
    }
}

#endif /* GOMP_SYNC_SEM_H */
