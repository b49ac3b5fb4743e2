/* Sleeping on a word, and waking those who do.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SYNC_FUTEX_H
#define GOMP_SYNC_FUTEX_H 1

#include <stdbool.h>
#include <stdint.h>

/* A sleeper names a set of bits, and is woken only by a wake that shares one. */
#define GOMP_FUTEX_ANY 0xffffffffU
#define GOMP_FUTEX_BITS 32

#pragma GCC visibility push(hidden)

/* Sleep with BITS while *WORD is VALUE.  This may return for no reason.  */
extern void gomp_futex_wait (unsigned *word, unsigned value, unsigned bits);

/* Likewise with all bits, for at most NS nanoseconds.  Return false if that time has
   passed.  */
extern bool gomp_futex_wait_for (unsigned *word, unsigned value, long ns);

/* Wake up to COUNT of WORD's sleepers with BITS.  WORD is not accessed, so it
   may have been freed.  */
extern void gomp_futex_wake (unsigned *word, int count, unsigned bits);

#pragma GCC visibility pop

/* Return the bit that stands for NUMBER.  */

static inline unsigned
gomp_futex_bit (unsigned number)
{
  return 1U << number % GOMP_FUTEX_BITS;
}

#endif /* GOMP_SYNC_FUTEX_H */
