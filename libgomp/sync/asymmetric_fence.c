/* A fence whose whole cost falls on one side.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "sync/asymmetric_fence.h"
#include "support/machine.h"
#include <errno.h>
#include <linux/membarrier.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

/* glibc cannot tell before 2.32, and most programs load us with one thread.  */
#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#else
#define __libc_single_threaded true
#endif

static pthread_once_t registration = PTHREAD_ONCE_INIT;
static bool registered;

/* Give the kernel COMMAND, leaving the program's errno alone.  */

static bool
membarrier (int command)
{
  int saved = errno;
  bool done = syscall (SYS_membarrier, command, 0, 0) == 0;
  errno = saved;
  return done;
}

static void
register_process (void)
{
  registered = membarrier (MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED);
}

bool
gomp_asymmetric_fence_works (void)
{
  pthread_once (&registration, register_process);
  return registered;
}

void
gomp_asymmetric_fence_prepare (void)
{
  /* Once there is a second thread, registering waits for a grace period of the
     kernel's, which can take tens of milliseconds.  */
  if (__libc_single_threaded)
    gomp_asymmetric_fence_works ();
}

bool
gomp_heavy_fence (void)
{
  gomp_full_fence ();
  return !gomp_asymmetric_fence_works ()
	 || membarrier (MEMBARRIER_CMD_PRIVATE_EXPEDITED);
}
