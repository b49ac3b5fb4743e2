/* The futex lock.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* One word, with the three states of Drepper's "Futexes Are Tricky":

	      lock		  a waiter is about to sleep
     free <----------> held -------------------------------> contended
       ^      unlock					       |
       +------------------- unlock, and wake one --------------+

   A thread that has slept cannot know whether others still do, so it takes the
   lock as contended.  The lock is not fair: a thread that comes back at once
   keeps the line in its cache, which is what makes it fast.

   A lock of the program's is held with a tag, which differs from one taking to the
   next.  So a waiter can tell a lock that keeps changing hands, where its looks only
   slow the holders, from one long hold, whose end it should see at once.  */

#ifndef GOMP_SYNC_MUTEX_H
#define GOMP_SYNC_MUTEX_H 1

#include "sync/wait.h"

typedef unsigned gomp_mutex_t;

#define GOMP_MUTEX_INIT_0 1

enum gomp_mutex_state
{
  GOMP_MUTEX_FREE,
  GOMP_MUTEX_HELD,
  GOMP_MUTEX_CONTENDED
};

/* Any word with this bit is a tag, and means held.  */
#define GOMP_MUTEX_TAGGED (1U << 31)

#pragma GCC visibility push(hidden)

/* Take MUTEX, which was just found held, with the word HELD.  */
extern void gomp_mutex_lock_slow (gomp_mutex_t *mutex, unsigned held);

/* Its first half: spin for MUTEX, and return false if it is time to sleep.  Under a count
   of spins, it takes no more than MOST_SPINS.  */
extern bool gomp_mutex_spin (gomp_mutex_t *mutex, unsigned held,
			     uint64_t most_spins);

#pragma GCC visibility pop

static inline void
gomp_mutex_init (gomp_mutex_t *mutex)
{
  *mutex = GOMP_MUTEX_FREE;
}

static inline void
gomp_mutex_destroy (gomp_mutex_t *mutex)
{
  (void) mutex;
}

/* Take MUTEX with the word HELD if it is free.  Pairs with the release in gomp_mutex_unlock.  */

static inline bool
gomp_mutex_try_as (gomp_mutex_t *mutex, unsigned held)
{
  unsigned expected = GOMP_MUTEX_FREE;
  return __atomic_compare_exchange_n (mutex, &expected, held, false,
				      __ATOMIC_ACQUIRE, __ATOMIC_RELAXED);
}

static inline bool
gomp_mutex_try (gomp_mutex_t *mutex)
{
  return gomp_mutex_try_as (mutex, GOMP_MUTEX_HELD);
}

static inline void
gomp_mutex_lock (gomp_mutex_t *mutex)
{
  if (gomp_unlikely (!gomp_mutex_try (mutex)))
    gomp_mutex_lock_slow (mutex, GOMP_MUTEX_HELD);
}

static inline void
gomp_mutex_unlock (gomp_mutex_t *mutex)
{
  if (gomp_unlikely (
	__atomic_exchange_n (mutex, GOMP_MUTEX_FREE, __ATOMIC_RELEASE)
	== GOMP_MUTEX_CONTENDED))
    gomp_futex_wake (mutex, 1, GOMP_FUTEX_ANY);
}

/* Lengthen the time between WAIT's looks at a lock that it found held.  Each
   look takes the line from the holder, so looks begin a transfer apart and
   double, up to where a holder that loops loses under a tenth to them.  */

static inline void
gomp_lock_back_off (struct gomp_wait *wait)
{
  enum
  {
    FIRST_LOOK_NS = 64,
    LAST_LOOK_NS = 2048
  };
  wait->look_ns
    = gomp_min (gomp_max (2UL * wait->look_ns, FIRST_LOOK_NS), LAST_LOOK_NS);
}

#endif /* GOMP_SYNC_MUTEX_H */
