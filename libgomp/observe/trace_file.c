/* Writing the trace's file, which other processes may want too.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/json.h"
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Return whether the file with STATUS has been written during RUN.  */

static bool
written_during (const struct stat *status, const struct gomp_run *run)
{
  const struct timespec *began = &run->began_for_files,
			*last = &status->st_mtim;
  return status->st_size > 0
	 && (last->tv_sec != began->tv_sec ? last->tv_sec > began->tv_sec
					   : last->tv_nsec >= began->tv_nsec);
}

/* Write TRACE of RUN to OUT.  Return NULL, or why that failed.  */

static const char *
fill (FILE *out, const struct gomp_trace *trace, const struct gomp_run *run)
{
  int fd = fileno (out);
  struct stat status;
  /* Where the file system has no locks, go on without.  */
  bool taken = flock (fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  if (fstat (fd, &status) != 0 || fcntl (fd, F_SETFL, 0) != 0)
    return strerror (errno);

  if (S_ISREG (status.st_mode))
    {
      /* A launcher that has merely loaded us must spare its child's trace.  */
      if (trace->tracks == NULL && (taken || written_during (&status, run)))
	return NULL;
      if (taken)
	return "another process is writing it; put %p in the name";
      if (ftruncate (fd, 0) != 0)
	return strerror (errno);
    }

  gomp_print_json (out, trace, run);
  return fflush (out) != 0 || ferror (out) ? strerror (errno) : NULL;
}

void
gomp_write_trace (const char *path, const struct gomp_trace *trace,
		  const struct gomp_run *run)
{
  /* Without blocking, as a named pipe may have no reader.  */
  int fd
    = open (path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666);
  FILE *out = fd < 0 ? NULL : fdopen (fd, "w");
  const char *failure = out ? fill (out, trace, run) : strerror (errno);
  if (out && fclose (out) != 0 && failure == NULL)
    failure = strerror (errno);

  if (failure)
    gomp_error ("cannot write the trace to %s: %s", path, failure);
  else if (trace->dropped)
    gomp_error ("the trace in %s is full, and %" PRIu64 " later events were "
		"dropped; GOMP_TRACE_EVENTS raises the limit",
		path, trace->dropped);
}
