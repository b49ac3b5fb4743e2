/* A kernel thread's count of cache misses.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "light_threads/counter.h"
#include "mthreads.h"
#include <errno.h>
#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

enum
{
  GUESSED_LINE = 64,
  GUESSED_CACHE = 8 << 20
};

int
gomp_counter_open (int kind)
{
  /* Leaving the kernel out needs no privilege.  */
  struct perf_event_attr event = { .size = sizeof event,
				   .type = PERF_TYPE_HARDWARE,
				   .config = PERF_COUNT_HW_CACHE_MISSES,
				   .exclude_kernel = 1,
				   .exclude_hv = 1 };
  if (kind == MTHR_COUNTER_PAGE_FAULTS)
    {
      event.type = PERF_TYPE_SOFTWARE;
      event.config = PERF_COUNT_SW_PAGE_FAULTS;
    }
  return (int) syscall (SYS_perf_event_open, &event, 0, -1, -1,
			PERF_FLAG_FD_CLOEXEC);
}

uint64_t
gomp_counter_read (int counter, uint64_t last)
{
  int saved_errno = errno;
  uint64_t count;
  if (syscall (SYS_read, counter, &count, sizeof count) != sizeof count
      || count < last)
    count = last;
  errno = saved_errno;
  return count;
}

double
gomp_cache_lines (void)
{
  /* The event is that of the last level.  */
  long size = sysconf (_SC_LEVEL3_CACHE_SIZE);
  long line = sysconf (_SC_LEVEL2_CACHE_LINESIZE);
  if (size <= 0)
    size = sysconf (_SC_LEVEL2_CACHE_SIZE);
  return (double) (size > 0 ? size : GUESSED_CACHE)
	 / (double) (line > 0 ? line : GUESSED_LINE);
}
