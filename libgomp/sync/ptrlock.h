/* A pointer that the first thread to ask for it provides.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* It goes from null to claimed, perhaps to awaited, and then to the pointer.
   Upstream links work shares with these.  */

#ifndef GOMP_SYNC_PTRLOCK_H
#define GOMP_SYNC_PTRLOCK_H 1

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef void *gomp_ptrlock_t;

#define GOMP_PTRLOCK_CLAIMED ((void *) 1)
#define GOMP_PTRLOCK_AWAITED ((void *) 2)

#pragma GCC visibility push(hidden)

/* Return the pointer that another thread is about to store in PTRLOCK.  */
extern void *gomp_ptrlock_wait (gomp_ptrlock_t *ptrlock);

/* Wake the threads that sleep there.  */
extern void gomp_ptrlock_wake (void);

#pragma GCC visibility pop

static inline void
gomp_ptrlock_init (gomp_ptrlock_t *ptrlock, void *pointer)
{
  *ptrlock = pointer;
}

static inline void
gomp_ptrlock_destroy (gomp_ptrlock_t *ptrlock)
{
  (void) ptrlock;
}

/* Return PTRLOCK's pointer, or NULL if the caller is the one to provide it.  */

static inline void *
gomp_ptrlock_get (gomp_ptrlock_t *ptrlock)
{
  void *seen = __atomic_load_n (ptrlock, __ATOMIC_ACQUIRE);
  if (seen == NULL
      && __atomic_compare_exchange_n (ptrlock, &seen, GOMP_PTRLOCK_CLAIMED,
				      false, __ATOMIC_ACQUIRE,
				      __ATOMIC_ACQUIRE))
    return NULL;
  return (uintptr_t) seen > (uintptr_t) GOMP_PTRLOCK_AWAITED
	   ? seen
	   : gomp_ptrlock_wait (ptrlock);
}

/* Provide POINTER.  Pairs with the acquires above and in gomp_ptrlock_wait.  */

static inline void
gomp_ptrlock_set (gomp_ptrlock_t *ptrlock, void *pointer)
{
  if (__atomic_exchange_n (ptrlock, pointer, __ATOMIC_RELEASE)
      == GOMP_PTRLOCK_AWAITED)
    gomp_ptrlock_wake ();
}

#endif /* GOMP_SYNC_PTRLOCK_H */
