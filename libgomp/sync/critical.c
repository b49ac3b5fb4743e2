/* Critical sections, and atomics that the processor cannot do.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "sync/told_lock.h"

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
  GOMP_LOCK (ompt_mutex_critical, &unnamed.word);
}

void
GOMP_critical_end (void)
{
  GOMP_UNLOCK (ompt_mutex_critical, &unnamed.word);
}

void
GOMP_critical_name_start (void **name)
{
  GOMP_LOCK (ompt_mutex_critical, (name_word *) name);
}

void
GOMP_critical_name_end (void **name)
{
  GOMP_UNLOCK (ompt_mutex_critical, (name_word *) name);
}

void
GOMP_atomic_start (void)
{
  GOMP_LOCK (ompt_mutex_atomic, &atomic.word);
}

void
GOMP_atomic_end (void)
{
  GOMP_UNLOCK (ompt_mutex_atomic, &atomic.word);
}

void
gomp_critical_after_fork (void)
{
  unnamed.word = atomic.word = GOMP_MUTEX_FREE;
}
