/* Buffered output that needs no memory and takes no lock.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "observe/writer.h"
#include "support/machine.h"
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum
{
  /* Room for a path and a message about it.  */
  LONGEST_PUT = 8192,
  /* Above the descriptors that programs and shells choose for themselves.  */
  FIRST_SPARE_FD = 300
};

static struct gomp_writer writer;
static bool had_stderr;
static struct stat first_stderr;
static int stderr_copy;

void
gomp_keep_stderr (void)
{
  had_stderr = fstat (STDERR_FILENO, &first_stderr) == 0;
  stderr_copy = fcntl (STDERR_FILENO, F_DUPFD_CLOEXEC, FIRST_SPARE_FD);
}

bool
gomp_is_open_on (int fd, const struct stat *status)
{
  struct stat found;
  return fstat (fd, &found) == 0 && found.st_dev == status->st_dev
	 && found.st_ino == status->st_ino;
}

int
gomp_kept_stderr (void)
{
  if (had_stderr && gomp_is_open_on (STDERR_FILENO, &first_stderr))
    return STDERR_FILENO;
  return had_stderr && gomp_is_open_on (stderr_copy, &first_stderr)
	   ? stderr_copy
	   : -1;
}

struct gomp_writer *
gomp_writer_to (int fd)
{
  writer.fd = fd;
  writer.error = 0;
  writer.used = 0;
  return &writer;
}

int
gomp_flush (struct gomp_writer *out)
{
  for (size_t done = 0; done < out->used && out->error == 0;)
    {
      ssize_t written = write (out->fd, out->buffer + done, out->used - done);
      if (written >= 0)
	done += written;
      else if (errno == EAGAIN)
	poll (&(struct pollfd){ .fd = out->fd, .events = POLLOUT }, 1, -1);
      else if (errno != EINTR)
	out->error = errno;
    }
  out->used = 0;
  return out->error;
}

static void __attribute__ ((format (printf, 2, 0)))
put_list (struct gomp_writer *out, const char *format, va_list arguments)
{
  if (sizeof out->buffer - out->used < LONGEST_PUT)
    gomp_flush (out);
  int length
    = vsnprintf (out->buffer + out->used, LONGEST_PUT, format, arguments);
  out->used += length < 0 ? 0 : gomp_min (length, LONGEST_PUT - 1);
}

void
gomp_put (struct gomp_writer *out, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  put_list (out, format, arguments);
  va_end (arguments);
}

void
gomp_warn_at_exit (const char *format, ...)
{
  struct gomp_writer *out = gomp_writer_to (gomp_kept_stderr ());
  gomp_put (out, "\nlibgomp: ");
  va_list arguments;
  va_start (arguments, format);
  put_list (out, format, arguments);
  va_end (arguments);
  gomp_put_char (out, '\n');
  gomp_flush (out);
}
