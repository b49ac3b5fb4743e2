/* A lock of any type, in the four bytes that the ABI allows.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The word is one of three things:

     a state or tag of a mutex	 a futex lock, in place
     GOMP_LOCK_UNUSED + type	 a lock of that type, never yet taken
     any larger number, untagged	 a handle to a record that holds the lock

   A record is made at first use, so that an array of locks costs nothing until
   then.  Critical sections start as zero with no call to initialise them, so
   where GOMP_LOCK_TYPE names a type with records, zero too is unused.  */

#ifndef GOMP_SYNC_USER_LOCK_H
#define GOMP_SYNC_USER_LOCK_H 1

#include "libgomp.h"

enum gomp_lock_type
{
  GOMP_LOCK_AUTO,
  GOMP_LOCK_FUTEX,
  GOMP_LOCK_SPIN,
  GOMP_LOCK_TICKET,
  GOMP_LOCK_MCS,
  GOMP_LOCK_COHORT,
  GOMP_LOCK_TYPES
};

enum
{
  GOMP_LOCK_UNUSED = GOMP_MUTEX_CONTENDED + 1,
  GOMP_LOCK_FIRST_HANDLE = 16
};

/* What a lock is taken for.  */

enum gomp_lock_use
{
  GOMP_FOR_CONSTRUCT,
  GOMP_FOR_ROUTINE,
  /* Its holder is never parked.  */
  GOMP_FOR_ATOMIC
};

#pragma GCC visibility push(hidden)

/* The words below this, taken as signed, are futex locks.  */
extern int gomp_lock_in_place_limit;

/* Read GOMP_LOCK_TYPE, and print it for OMP_DISPLAY_ENV.  */
extern void gomp_lock_read_environment (void);
extern void gomp_lock_display_environment (void);

/* Return the word of a new lock with HINT, an omp_sync_hint_t.  */
extern unsigned gomp_lock_for_hint (unsigned hint);

/* Take the lock in place in WORD, which was just found held, for USE.  */
extern void gomp_user_lock_slow (unsigned *word, enum gomp_lock_use use);

/* The operations on locks that are not in place.  */
extern void gomp_record_lock (unsigned *word, enum gomp_lock_use use);
extern bool gomp_record_try (unsigned *word);
extern void gomp_record_unlock (unsigned *word);

/* Return the type of the lock in WORD.  */
extern enum gomp_lock_type gomp_lock_type_of (const unsigned *word);

/* Give back any record that the free lock in WORD has.  */
extern void gomp_user_lock_destroy (unsigned *word);

#pragma GCC visibility pop

static inline bool
gomp_lock_is_in_place (const unsigned *word)
{
  return gomp_likely ((int) __atomic_load_n (word, __ATOMIC_RELAXED)
		      < gomp_lock_in_place_limit);
}

/* Return the tag for the caller's next taking of a lock.  */

static inline unsigned
gomp_next_tag (void)
{
  struct gomp_thread *thr = gomp_thread ();
  return GOMP_MUTEX_TAGGED | thr->ts.team_id << 8 | ++thr->wait_history.takings;
}

/* Return whether WORD is a tag of the caller's thread, or of its like in another team.  */

static inline bool
gomp_is_own_tag (unsigned word)
{
  return word >> 8 == (GOMP_MUTEX_TAGGED >> 8 | gomp_thread ()->ts.team_id);
}

/* Note that the caller holds CHANGE more locks.  */

static inline void
gomp_count_locks (int change)
{
  struct gomp_member *member = gomp_thread ()->ts.member;
  if (member)
    member->tasks.parking.locks += change;
}

static inline void
gomp_user_lock (unsigned *word, enum gomp_lock_use use)
{
  /* A swap that is sure to fail would only take the line from the holder.  */
  int seen = (int) __atomic_load_n (word, __ATOMIC_RELAXED);
  if (gomp_unlikely (seen >= gomp_lock_in_place_limit))
    gomp_record_lock (word, use);
  else if (gomp_unlikely (seen != GOMP_MUTEX_FREE
			  || !gomp_mutex_try_as (word, gomp_next_tag ())))
    gomp_user_lock_slow (word, use);
  gomp_count_locks (1);
}

static inline bool
gomp_user_try (unsigned *word)
{
  bool taken = gomp_lock_is_in_place (word)
		 ? gomp_mutex_try_as (word, gomp_next_tag ())
		 : gomp_record_try (word);
  gomp_count_locks (taken);
  return taken;
}

static inline void
gomp_user_unlock (unsigned *word)
{
  if (gomp_lock_is_in_place (word))
    gomp_mutex_unlock (word);
  else
    gomp_record_unlock (word);
  gomp_count_locks (-1);
}

#endif /* GOMP_SYNC_USER_LOCK_H */
