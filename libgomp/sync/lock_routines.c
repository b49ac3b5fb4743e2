/* OpenMP's lock routines.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Upstream's fortran.c and libgomp.h name them: _30 for OpenMP 3.0 and later,
   where a task owns a lock, and _25 for older programs, where a thread does.  */

#include "libgomp.h"
#include "libgomp_f.h"
#include "sync/told_lock.h"

static unsigned *
word_of (int *lock)
{
  return (unsigned *) lock;
}

void
omp_init_lock_with_hint (omp_lock_t *lock, omp_sync_hint_t hint)
{
  *word_of (lock) = gomp_lock_for_hint (hint);
  GOMP_TELL_LOCK (GOMP_LOCK_MADE, ompt_mutex_lock, lock, hint);
}

void
gomp_init_lock_30 (omp_lock_t *lock)
{
  gomp_mutex_init (word_of (lock));
  GOMP_TELL_LOCK (GOMP_LOCK_MADE, ompt_mutex_lock, lock, 0);
}

void
gomp_destroy_lock_30 (omp_lock_t *lock)
{
  GOMP_TELL_LOCK (GOMP_LOCK_DESTROYED, ompt_mutex_lock, lock, 0);
  gomp_user_lock_destroy (word_of (lock));
}

void
gomp_set_lock_30 (omp_lock_t *lock)
{
  GOMP_LOCK (ompt_mutex_lock, word_of (lock));
}

void
gomp_unset_lock_30 (omp_lock_t *lock)
{
  GOMP_UNLOCK (ompt_mutex_lock, word_of (lock));
}

int
gomp_test_lock_30 (omp_lock_t *lock)
{
  return GOMP_TRY (ompt_mutex_test_lock, word_of (lock));
}

void
omp_init_nest_lock_with_hint (omp_nest_lock_t *lock, omp_sync_hint_t hint)
{
  *lock = (omp_nest_lock_t){ .lock = (int) gomp_lock_for_hint (hint) };
  GOMP_TELL_LOCK (GOMP_LOCK_MADE, ompt_mutex_nest_lock, lock, hint);
}

void
gomp_init_nest_lock_30 (omp_nest_lock_t *lock)
{
  *lock = (omp_nest_lock_t){ .lock = GOMP_MUTEX_FREE };
  GOMP_TELL_LOCK (GOMP_LOCK_MADE, ompt_mutex_nest_lock, lock, 0);
}

void
gomp_destroy_nest_lock_30 (omp_nest_lock_t *lock)
{
  GOMP_TELL_LOCK (GOMP_LOCK_DESTROYED, ompt_mutex_nest_lock, lock, 0);
  gomp_user_lock_destroy (word_of (&lock->lock));
}

/* Take LOCK once more for the current task, waiting for it if WAIT.  Return how
   often the task now holds it.  */

static inline __attribute__ ((always_inline)) int
nest (omp_nest_lock_t *lock, bool wait)
{
  /* The address of its variables stands for the task.  Only that task writes
     this value, so no order is needed to see whether it is there.  */
  void *task = gomp_icv (true);
  if (__atomic_load_n (&lock->owner, __ATOMIC_RELAXED) != task)
    {
      if (wait)
	GOMP_LOCK (ompt_mutex_nest_lock, word_of (&lock->lock));
      else if (!GOMP_TRY (ompt_mutex_test_nest_lock, word_of (&lock->lock)))
	return 0;
      __atomic_store_n (&lock->owner, task, __ATOMIC_RELAXED);
    }
  else
    GOMP_TELL_LOCK (GOMP_LOCK_TAKEN_AGAIN,
		    wait ? ompt_mutex_nest_lock : ompt_mutex_test_nest_lock,
		    lock, 0);
  return ++lock->count;
}

void
gomp_set_nest_lock_30 (omp_nest_lock_t *lock)
{
  nest (lock, true);
}

int
gomp_test_nest_lock_30 (omp_nest_lock_t *lock)
{
  return nest (lock, false);
}

void
gomp_unset_nest_lock_30 (omp_nest_lock_t *lock)
{
  if (--lock->count == 0)
    {
      __atomic_store_n (&lock->owner, NULL, __ATOMIC_RELAXED);
      GOMP_UNLOCK (ompt_mutex_nest_lock, word_of (&lock->lock));
    }
  else
    GOMP_TELL_LOCK (GOMP_LOCK_STILL_HELD, ompt_mutex_nest_lock, lock, 0);
}

/* A Fortran lock is the lock itself where that fits an integer, and otherwise a
   pointer to it.  */

void
omp_init_lock_with_hint_ (omp_lock_arg_t lock, const int32_t *hint)
{
#ifndef OMP_LOCK_DIRECT
  omp_lock_arg (lock) = gomp_malloc (sizeof (omp_lock_t));
#endif
  omp_init_lock_with_hint (omp_lock_arg (lock), *hint);
}

void
omp_init_nest_lock_with_hint_ (omp_nest_lock_arg_t lock, const int32_t *hint)
{
#ifndef OMP_NEST_LOCK_DIRECT
  omp_nest_lock_arg (lock) = gomp_malloc (sizeof (omp_nest_lock_t));
#endif
  omp_init_nest_lock_with_hint (omp_nest_lock_arg (lock), *hint);
}

#ifdef LIBGOMP_GNU_SYMBOL_VERSIONING

strong_alias (gomp_init_lock_30, gomp_init_lock_25)
strong_alias (gomp_destroy_lock_30, gomp_destroy_lock_25)
strong_alias (gomp_set_lock_30, gomp_set_lock_25)
strong_alias (gomp_unset_lock_30, gomp_unset_lock_25)
strong_alias (gomp_test_lock_30, gomp_test_lock_25)

/* The old nestable lock has room only for its owner and its count, so the owner
   is the lock.  */

static pthread_key_t number_key;

static void
make_number_key (void)
{
  if (pthread_key_create (&number_key, NULL) != 0)
    gomp_fatal ("could not make a key for the owners of nestable locks");
}

/* Return the caller's number as an owner.  Static TLS has no room for it.  */

static int
thread_number (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  static intptr_t threads_seen;
  pthread_once (&once, make_number_key);
  intptr_t number = (intptr_t) pthread_getspecific (number_key);
  if (number == 0)
    {
      number = __atomic_add_fetch (&threads_seen, 1, __ATOMIC_RELAXED);
      pthread_setspecific (number_key, (void *) number);
    }
  return (int) number;
}

void
gomp_init_nest_lock_25 (omp_nest_lock_25_t *lock)
{
  *lock = (omp_nest_lock_25_t){ 0 };
}

void
gomp_destroy_nest_lock_25 (omp_nest_lock_25_t *lock)
{
  (void) lock;
}

int
gomp_test_nest_lock_25 (omp_nest_lock_25_t *lock)
{
  int me = thread_number (), owner = 0;
  if (__atomic_compare_exchange_n (&lock->owner, &owner, me, false,
				   __ATOMIC_ACQUIRE, __ATOMIC_RELAXED)
      || owner == me)
    return ++lock->count;
  return 0;
}

void
gomp_set_nest_lock_25 (omp_nest_lock_25_t *lock)
{
  for (struct gomp_aside aside = { 0 }; !gomp_test_nest_lock_25 (lock);
       gomp_lock_back_off (&aside.wait))
    if (!gomp_make_way (&aside))
      gomp_wait_poll (&aside.wait);
}

void
gomp_unset_nest_lock_25 (omp_nest_lock_25_t *lock)
{
  if (--lock->count == 0)
    __atomic_store_n (&lock->owner, 0, __ATOMIC_RELEASE);
}

#define EXPORT_LOCK(NAME) omp_lock_symver (NAME)
#else
#define EXPORT_LOCK(NAME) ialias (NAME)
#endif

EXPORT_LOCK (omp_init_lock)
EXPORT_LOCK (omp_destroy_lock)
EXPORT_LOCK (omp_set_lock)
EXPORT_LOCK (omp_unset_lock)
EXPORT_LOCK (omp_test_lock)
EXPORT_LOCK (omp_init_nest_lock)
EXPORT_LOCK (omp_destroy_nest_lock)
EXPORT_LOCK (omp_set_nest_lock)
EXPORT_LOCK (omp_unset_nest_lock)
EXPORT_LOCK (omp_test_nest_lock)
