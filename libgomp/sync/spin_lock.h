/* A test-and-set lock with back-off.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Unlocking is a plain store, which wakes nobody.  A waiter that has spun and
   yielded for long enough takes timed sleeps.  */

#ifndef GOMP_SYNC_SPIN_LOCK_H
#define GOMP_SYNC_SPIN_LOCK_H 1

#include "sync/mutex.h"

struct gomp_spin_lock
{
  bool held;
};

/* Try for LOCK, which is likely to be free, in one transfer.  Pairs with the release in
   gomp_spin_unlock.  */

static inline bool
gomp_spin_grab (struct gomp_spin_lock *lock)
{
  return !__atomic_exchange_n (&lock->held, true, __ATOMIC_ACQUIRE);
}

/* Try for LOCK, without taking its line from a holder.  */

static inline bool
gomp_spin_try (struct gomp_spin_lock *lock)
{
  return !__atomic_load_n (&lock->held, __ATOMIC_RELAXED)
	 && gomp_spin_grab (lock);
}

static inline void
gomp_spin_lock (struct gomp_spin_lock *lock)
{
  for (struct gomp_wait wait = { 0 }; !gomp_spin_try (lock);
       gomp_wait_poll (&wait))
    gomp_lock_back_off (&wait);
}

static inline void
gomp_spin_unlock (struct gomp_spin_lock *lock)
{
  __atomic_store_n (&lock->held, false, __ATOMIC_RELEASE);
}

#endif /* GOMP_SYNC_SPIN_LOCK_H */
