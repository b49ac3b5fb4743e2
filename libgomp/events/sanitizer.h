/* Telling ThreadSanitizer what is ordered.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The library is not instrumented, so the sanitizer sees none of its atomic operations.  Where
   OpenMP orders two threads, the first releases an address and the second acquires it.  Nothing is
   stored there, and the sanitizer forgets it when the memory is freed.  */

#ifndef GOMP_EVENTS_SANITIZER_H
#define GOMP_EVENTS_SANITIZER_H 1

#include "events/events.h"

#pragma GCC visibility push(hidden)

/* Set gomp_events.sanitized and gomp_events.annotates.  */
extern void gomp_find_sanitizer (void);

extern void gomp_sanitizer_release (const void *address) __attribute__ ((cold));
extern void gomp_sanitizer_acquire (const void *address) __attribute__ ((cold));

#pragma GCC visibility pop

/* Say that what the caller has done comes before what follows a later gomp_comes_after for
   ADDRESS.  */

static inline void
gomp_comes_before (const void *address)
{
  if (GOMP_HAS_HOOKS && gomp_unlikely (gomp_events.annotates))
    gomp_sanitizer_release (address);
}

static inline void
gomp_comes_after (const void *address)
{
  if (GOMP_HAS_HOOKS && gomp_unlikely (gomp_events.annotates))
    gomp_sanitizer_acquire (address);
}

#endif /* GOMP_EVENTS_SANITIZER_H */
