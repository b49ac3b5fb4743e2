/* The futex lock.  See mutex.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "sync/mutex.h"

void
gomp_mutex_lock_slow (gomp_mutex_t *mutex)
{
  struct gomp_wait wait = { 0 };
  for (gomp_lock_back_off (&wait); gomp_wait_spin (&wait);
       gomp_lock_back_off (&wait))
    if (__atomic_load_n (mutex, __ATOMIC_RELAXED) == GOMP_MUTEX_FREE
	&& gomp_mutex_try (mutex))
      return;

  while (__atomic_exchange_n (mutex, GOMP_MUTEX_CONTENDED, __ATOMIC_ACQUIRE)
	 != GOMP_MUTEX_FREE)
    gomp_futex_wait (mutex, GOMP_MUTEX_CONTENDED, GOMP_FUTEX_ANY);
}
