/* A lock that serves threads in the order they came.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread draws the next ticket and waits until it is served.  Both counts wrap
   and are only compared for equality.  A sleeper names its ticket's bit, so that
   an unlock wakes about one thread.  Any thread may unlock, and reads the lock
   after giving it up, so its memory must stay valid.  */

#ifndef GOMP_SYNC_TICKET_LOCK_H
#define GOMP_SYNC_TICKET_LOCK_H 1

#include "sync/wait.h"

struct gomp_ticket_lock
{
  unsigned next, serving;
  struct gomp_event served;
  /* How many sleep on that.  It only chooses whom to wake, and may be stale.  */
  unsigned sleepers;
};

static inline bool
gomp_ticket_try (struct gomp_ticket_lock *lock)
{
  /* Pairs with the release in gomp_ticket_unlock.  */
  unsigned ticket = __atomic_load_n (&lock->serving, __ATOMIC_ACQUIRE);
  return __atomic_compare_exchange_n (&lock->next, &ticket, ticket + 1, false,
				      __ATOMIC_SEQ_CST, __ATOMIC_RELAXED);
}

static inline void
gomp_ticket_lock (struct gomp_ticket_lock *lock)
{
  unsigned ticket = __atomic_fetch_add (&lock->next, 1, __ATOMIC_SEQ_CST);
  struct gomp_wait wait = { 0 };
  while (__atomic_load_n (&lock->serving, __ATOMIC_ACQUIRE) != ticket)
    if (gomp_wait_is_armed (&wait))
      {
	__atomic_add_fetch (&lock->sleepers, 1, __ATOMIC_RELAXED);
	gomp_wait_sleep (&wait, &lock->served, gomp_futex_bit (ticket));
	__atomic_sub_fetch (&lock->sleepers, 1, __ATOMIC_RELAXED);
      }
    else
      gomp_wait_step (&wait, &lock->served);
}

/* Return whether threads wait for LOCK, which the caller holds.  One that is
   seen to wait will take the lock.  */

static inline bool
gomp_ticket_has_waiters (const struct gomp_ticket_lock *lock)
{
  return __atomic_load_n (&lock->next, __ATOMIC_RELAXED)
	 != __atomic_load_n (&lock->serving, __ATOMIC_RELAXED) + 1;
}

static inline void
gomp_ticket_unlock (struct gomp_ticket_lock *lock)
{
  /* Waking everyone clears the flag for sleepers, so do that once none is left.
     Otherwise a queue that never empties would pay for one sleep for ever.  */
  unsigned ticket = __atomic_add_fetch (&lock->serving, 1, __ATOMIC_SEQ_CST);
  bool sleepers = __atomic_load_n (&lock->sleepers, __ATOMIC_RELAXED) != 0;
  gomp_event_notify_fenced (&lock->served, sleepers ? gomp_futex_bit (ticket)
						    : GOMP_FUTEX_ANY);
}

#endif /* GOMP_SYNC_TICKET_LOCK_H */
