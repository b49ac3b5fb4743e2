/* Critical sections, and atomics that the processor cannot do.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "sync/user_lock.h"

/* The compiler gives each named critical section a zeroed pointer, whose first
   four bytes serve as its lock.  */
typedef unsigned __attribute__ ((may_alias)) name_word;

static struct
{
  unsigned word GOMP_OWN_LINE;
} unnamed, atomic;

void
GOMP_critical_start (void)
{
  /* Entry to a critical region implies a flush.  */
  gomp_release_fence ();
  gomp_user_lock (&unnamed.word, GOMP_FOR_CONSTRUCT);
}

void
GOMP_critical_end (void)
{
  gomp_user_unlock (&unnamed.word);
}

void
GOMP_critical_name_start (void **name)
{
  gomp_user_lock ((name_word *) name, GOMP_FOR_CONSTRUCT);
}

void
GOMP_critical_name_end (void **name)
{
  gomp_user_unlock ((name_word *) name);
}

void
GOMP_atomic_start (void)
{
  gomp_user_lock (&atomic.word, GOMP_FOR_ATOMIC);
}

void
GOMP_atomic_end (void)
{
  gomp_user_unlock (&atomic.word);
}

void
gomp_critical_after_fork (void)
{
  unnamed.word = atomic.word = GOMP_MUTEX_FREE;
}
