/* How long the kernel has kept a thread from running.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "observe/delay.h"
#include "support/variable.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <unistd.h>

uint64_t
gomp_run_delay (void)
{
  /* The program must not notice that a file is read.  */
  int error = errno, state;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &state);
  char text[64] = "";
  int file = open ("/proc/thread-self/schedstat", O_RDONLY | O_CLOEXEC);
  bool found = file >= 0 && read (file, text, sizeof text - 1) > 0;
  if (file >= 0)
    close (file);
  pthread_setcancelstate (state, NULL);
  errno = error;

  const char *rest = text;
  unsigned long ran, waited;
  return found && gomp_scan_number (&rest, ULONG_MAX, &ran)
	     && gomp_scan_number (&rest, ULONG_MAX, &waited)
	   ? waited
	   : 0;
}
