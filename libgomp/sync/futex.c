/* Sleeping on a word, and waking those who do.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "sync/futex.h"
#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* Make the system call, leaving the program's errno alone.  Return the error, or zero.  */

static int
futex (unsigned *word, int operation, unsigned value,
       const struct timespec *timeout, unsigned bits)
{
  int saved = errno;
  int error
    = syscall (SYS_futex, word, operation, value, timeout, NULL, bits) < 0
	? errno
	: 0;
  errno = saved;
  return error;
}

void
gomp_futex_wait (unsigned *word, unsigned value, unsigned bits)
{
  futex (word, FUTEX_WAIT_BITSET_PRIVATE, value, NULL, bits);
}

bool
gomp_futex_wait_for (unsigned *word, unsigned value, long ns)
{
  const long second = 1000000000;
  return futex (word, FUTEX_WAIT_PRIVATE, value,
		&(struct timespec){ ns / second, ns % second }, 0)
	 != ETIMEDOUT;
}

void
gomp_futex_wake (unsigned *word, int count, unsigned bits)
{
  futex (word, FUTEX_WAKE_BITSET_PRIVATE, count, NULL, bits);
}
