/* The futex lock.  See mutex.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* In a large team, the waiters that share a cache take turns to watch the lock.  So few
   lines cross the machine, and the next holder is likely to be near the last.  A turn
   guards nothing, and a waiter that has been without it for long watches all the same.  */

#include "libgomp.h"

enum
{
  /* While the lock changes hands, the time between looks doubles from about a
     transfer up to where a holder that loops loses under a tenth to them, or the
     whole team looks about once in a transfer.  */
  FIRST_LOOK_NS = 64,
  BUSY_LOOK_NS = 2048,
  BUSY_LOOK_NS_PER_THREAD = 128,
  /* During one hold it is at most this for each thread, so that the lock is never
     free for long and not all of them rush at it.  */
  HELD_LOOK_NS_PER_THREAD = 16,
  LOSER_FACTOR = 2,
  /* By now the thread whose turn it is may have lost its CPU.  */
  TURN_PATIENCE_NS = 200000
};

/* Spin in WAIT until the caller has taken MUTEX with the word HELD, and return true, or
   until it is time to sleep or MOST_SPINS are spent.  As many as THREADS may be doing the same.  */

static bool
watch (gomp_mutex_t *mutex, unsigned held, struct gomp_wait *wait,
       uint64_t threads, uint64_t most_spins)
{
  const uint64_t most_ns
    = gomp_max (BUSY_LOOK_NS, BUSY_LOOK_NS_PER_THREAD * threads);
  uint64_t look_ns = FIRST_LOOK_NS, held_ns = HELD_LOOK_NS_PER_THREAD * threads;

  wait->look_ns = FIRST_LOOK_NS;
  for (unsigned before = GOMP_MUTEX_FREE;
       wait->spins < most_spins && gomp_wait_spin (wait);)
    {
      unsigned seen = __atomic_load_n (mutex, __ATOMIC_RELAXED);
      if (seen == GOMP_MUTEX_FREE)
	{
	  if (gomp_mutex_try_as (mutex, held))
	    return true;
	  /* The losers of a race delay the winner's unlock, which looks like a long
	     hold.  So they stay away, whatever they see next.  */
	  look_ns = held_ns = gomp_min (LOSER_FACTOR * held_ns, most_ns);
	}
      else if (seen == before && (seen & GOMP_MUTEX_TAGGED))
	look_ns = gomp_min (look_ns, held_ns);
      else
	look_ns = gomp_min (2 * look_ns, most_ns);
      before = seen;
      /* At random, so that waiters do not come back together.  */
      wait->look_ns
	= look_ns / 2 + (gomp_hash (gomp_rough_clock ()) >> 40) % look_ns;
    }
  return false;
}

/* Spin in WAIT until the caller has the turn in *WATCHED for MUTEX, and return true, or
   until it had better do without.  */

static bool
take_turn (const gomp_mutex_t **watched, const gomp_mutex_t *mutex,
	   struct gomp_wait *wait)
{
  int64_t start = gomp_rough_clock ();
  do
    {
      const gomp_mutex_t *seen = __atomic_load_n (watched, __ATOMIC_RELAXED);
      if (seen == NULL
	  && __atomic_compare_exchange_n (watched, &seen, mutex, false,
					  __ATOMIC_RELAXED, __ATOMIC_RELAXED))
	return true;
      if (seen != mutex)
	return false;
    }
  while (gomp_wait_spin (wait)
	 && (uint64_t) (gomp_rough_clock () - start) < TURN_PATIENCE_NS);
  return false;
}

bool
gomp_mutex_spin (gomp_mutex_t *mutex, unsigned held, uint64_t most_spins)
{
  const struct gomp_member *member = gomp_thread ()->ts.member;
  struct gomp_wait wait = { 0 };
  unsigned threads = gomp_wait_awake ();
  bool has_turn = member && member->team->tasks.ncells > 1
		  && threads <= gomp_wait_cpus ()
		  && take_turn (&member->tasks.cell->watched, mutex, &wait);
  bool taken = watch (mutex, held, &wait, threads, most_spins);
  if (has_turn)
    __atomic_store_n (&member->tasks.cell->watched, NULL, __ATOMIC_RELAXED);
  return taken;
}

void
gomp_mutex_lock_slow (gomp_mutex_t *mutex, unsigned held)
{
  if (gomp_mutex_spin (mutex, held, UINT64_MAX))
    return;
  while (__atomic_exchange_n (mutex, GOMP_MUTEX_CONTENDED, __ATOMIC_ACQUIRE)
	 != GOMP_MUTEX_FREE)
    gomp_futex_wait (mutex, GOMP_MUTEX_CONTENDED, GOMP_FUTEX_ANY);
}
