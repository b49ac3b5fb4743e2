/* Writing the trace's file, which other processes may want too.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "observe/json.h"
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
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
  return last->tv_sec != began->tv_sec ? last->tv_sec > began->tv_sec
				       : last->tv_nsec >= began->tv_nsec;
}

/* Return the standard output or error if it goes to the file at PATH, or -1.  */

static int
standard_stream_to (const char *path)
{
  struct stat file;
  for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++)
    if (stat (path, &file) == 0 && gomp_is_open_on (fd, &file))
      return fd;
  return -1;
}

/* Write TRACE of RUN to FD.  Return NULL, or why that failed.  */

static const char *
send (int fd, const struct gomp_trace *trace, const struct gomp_run *run)
{
  struct gomp_writer *out = gomp_writer_to (fd);
  gomp_print_json (out, trace, run);
  return gomp_flush (out) ? strerror (out->error) : NULL;
}

/* Likewise, in place of what FD's file holds.  */

static const char *
replace (int fd, const struct gomp_trace *trace, const struct gomp_run *run)
{
  struct stat status;
  /* Where the file system has no locks, go on without.  */
  bool taken = flock (fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  if (fstat (fd, &status) != 0)
    return strerror (errno);
  if (!S_ISREG (status.st_mode))
    return send (fd, trace, run);

  /* A launcher that has merely loaded us finds its child's trace there.  */
  if (trace->tracks == NULL && (taken || status.st_size > 0))
    return taken || written_during (&status, run)
	     ? NULL
	     : "no region, loop or task ran, so the older file is kept";
  if (taken)
    return "another process is writing it; put %p in the name";
  return ftruncate (fd, 0) != 0 ? strerror (errno) : send (fd, trace, run);
}

/* Likewise, to the file at PATH.  */

static const char *
save (const char *path, const struct gomp_trace *trace,
      const struct gomp_run *run)
{
  int fd = standard_stream_to (path);
  if (fd >= 0)
    {
      /* The trace follows the program's own output.  */
      if (ftrylockfile (stdout) == 0)
	{
	  fflush (stdout);
	  funlockfile (stdout);
	}
      return send (fd, trace, run);
    }

  /* Without blocking, as a named pipe may have no reader.  */
  fd
    = open (path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666);
  if (fd < 0)
    return strerror (errno);
  const char *failure = replace (fd, trace, run);
  return close (fd) != 0 && failure == NULL ? strerror (errno) : failure;
}

void
gomp_write_trace (const char *path, const struct gomp_trace *trace,
		  const struct gomp_run *run)
{
  const char *failure = save (path, trace, run);
  if (failure)
    gomp_warn_at_exit ("cannot write the trace to %s: %s", path, failure);
  else if (trace->dropped)
    gomp_warn_at_exit ("the trace in %s is full, and %" PRIu64
		       " later events were "
		       "dropped; GOMP_TRACE_EVENTS raises the limit",
		       path, trace->dropped);
}
