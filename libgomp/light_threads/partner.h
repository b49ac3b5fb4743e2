/* Bringing together light threads that wake each other.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A wake-up on another CPU moves about ten lines, which can take twenty times as long as a switch.
   So two threads that wake only each other, and do next to nothing in between, belong on one CPU.
   The one whose CPU has less to do takes the other over as it wakes it.

   Only one of such a pair is ever in a queue, so a thief cannot take both.  The one that it
   takes fetches the other.

   Only wake-ups across CPUs are timed, so those within a CPU need no clock.  */

#ifndef GOMP_LIGHT_THREADS_PARTNER_H
#define GOMP_LIGHT_THREADS_PARTNER_H 1

#include "light_threads/state.h"

#pragma GCC visibility push(hidden)

/* The caller, on CPU if it has one, wakes THREAD of another.  Return whether that now belongs to
   CPU.  */
extern bool gomp_joins_partner (struct gomp_light_cpu *cpu,
				struct mthr *thread);

/* Note that the caller has taken the started THREAD from a CPU whose turns last STINT_NS.  */
extern void gomp_note_stolen (struct mthr *thread, uint64_t stint_ns);

#pragma GCC visibility pop

/* Return what stands for THREAD as a partner.  A mistake costs only a move.  */

static inline unsigned short
gomp_partner_tag (const struct mthr *thread)
{
  return (unsigned short) ((uintptr_t) thread / sizeof *thread);
}

/* Note that SELF, unless it is null, wakes THREAD.  */

static inline void
gomp_note_wake_up (struct mthr *self, const struct mthr *thread)
{
  if (gomp_unlikely (self == NULL))
    return;
  self->partner.again = self->partner.tag == gomp_partner_tag (thread);
  __atomic_store_n (&self->partner.tag, gomp_partner_tag (thread),
		    __ATOMIC_RELAXED);
}

#endif /* GOMP_LIGHT_THREADS_PARTNER_H */
