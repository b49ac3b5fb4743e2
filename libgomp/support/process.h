/* The caller's place in its process.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SUPPORT_PROCESS_H
#define GOMP_SUPPORT_PROCESS_H 1

#include <stdbool.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Return how many threads the process has, or zero if that is not known.  */
extern unsigned long gomp_thread_count (void)
  __attribute__ ((visibility ("hidden")));

/* Return whether the caller is the thread that the process began with.  glibc has no
   gettid before 2.30.  */

static inline bool
gomp_is_main_thread (void)
{
  return syscall (SYS_gettid) == getpid ();
}

#endif /* GOMP_SUPPORT_PROCESS_H */
