/* A queue lock in which each thread waits on its own word.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* This is the K42 form of Mellor-Crummey and Scott's lock, in which a thread
   needs a queue entry only while it waits, so that the entry can be on its
   stack.  On getting the lock it moves its link into the lock's own entry.

     TAIL is null	     the lock is free
     TAIL is &HOLDER	     it is held, and nobody waits
     TAIL is another entry   HOLDER.NEXT leads to that one, or is about to  */

#ifndef GOMP_SYNC_MCS_LOCK_H
#define GOMP_SYNC_MCS_LOCK_H 1

#include "sync/sem.h"

struct gomp_mcs_entry
{
  struct gomp_mcs_entry *next;
  gomp_sem_t turn;
};

struct gomp_mcs_lock
{
  struct gomp_mcs_entry *tail;
  struct gomp_mcs_entry holder;
};

/* Change LOCK's tail FROM one entry TO another.  This hands over the lock when
   either is null, and otherwise an entry's contents.  */

static inline bool
gomp_mcs_swing (struct gomp_mcs_lock *lock, struct gomp_mcs_entry *from,
		struct gomp_mcs_entry *to)
{
  return __atomic_compare_exchange_n (&lock->tail, &from, to, false,
				      __ATOMIC_ACQ_REL, __ATOMIC_RELAXED);
}

/* Return the entry after ENTRY in LOCK's queue.  If there is none, make TAIL the
   tail and return NULL.  */

static inline struct gomp_mcs_entry *
gomp_mcs_successor (struct gomp_mcs_lock *lock, struct gomp_mcs_entry *entry,
		    struct gomp_mcs_entry *tail)
{
  struct gomp_mcs_entry *next
    = __atomic_load_n (&entry->next, __ATOMIC_ACQUIRE);
  if (next == NULL && !gomp_mcs_swing (lock, entry, tail))
    /* A thread has joined the queue and is about to link itself.  */
    for (struct gomp_wait wait = { 0 };
	 !(next = __atomic_load_n (&entry->next, __ATOMIC_ACQUIRE));)
      gomp_wait_poll (&wait);
  return next;
}

static inline bool
gomp_mcs_try (struct gomp_mcs_lock *lock)
{
  return gomp_mcs_swing (lock, NULL, &lock->holder);
}

static inline void
gomp_mcs_lock (struct gomp_mcs_lock *lock)
{
  struct gomp_mcs_entry mine = { NULL, 0 }, *before;
  do
    before = __atomic_load_n (&lock->tail, __ATOMIC_RELAXED);
  while (!gomp_mcs_swing (lock, before, before ? &mine : &lock->holder));
  if (before == NULL)
    return;

  __atomic_store_n (&before->next, &mine, __ATOMIC_RELEASE);
  gomp_sem_wait (&mine.turn);

  __atomic_store_n (&lock->holder.next, NULL, __ATOMIC_RELAXED);
  struct gomp_mcs_entry *next = gomp_mcs_successor (lock, &mine, &lock->holder);
  if (next)
    __atomic_store_n (&lock->holder.next, next, __ATOMIC_RELEASE);
}

static inline void
gomp_mcs_unlock (struct gomp_mcs_lock *lock)
{
  struct gomp_mcs_entry *next = gomp_mcs_successor (lock, &lock->holder, NULL);
  if (next)
    gomp_sem_post (&next->turn);
}

#endif /* GOMP_SYNC_MCS_LOCK_H */
