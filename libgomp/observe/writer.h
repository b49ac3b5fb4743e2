/* Buffered output that needs no memory and takes no lock.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Programs call exit from signal handlers, which may have interrupted malloc, and
   while other threads hold streams.  So nothing that runs at exit uses either. */

#ifndef GOMP_OBSERVE_WRITER_H
#define GOMP_OBSERVE_WRITER_H 1

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

struct gomp_writer
{
  int fd;
  /* Why a write failed, or zero.  Nothing is written after that.  */
  int error;
  size_t used;
  char buffer[1 << 16];
};

#pragma GCC visibility push(hidden)

/* Keep the standard error, which the program may close or reuse before it exits.  */
extern void gomp_keep_stderr (void);

/* Return a descriptor for the file that it was, or -1.  */
extern int gomp_kept_stderr (void);

/* Return whether FD is open on the file with STATUS.  */
extern bool gomp_is_open_on (int fd, const struct stat *status);

/* Return the one writer, empty and set to FD.  */
extern struct gomp_writer *gomp_writer_to (int fd);

/* Add to OUT what printf would print, which is cut short at 8 KiB.  */
extern void gomp_put (struct gomp_writer *out, const char *format, ...)
  __attribute__ ((format (printf, 2, 3)));

/* Write what OUT holds, and return zero or why some write failed.  */
extern int gomp_flush (struct gomp_writer *out);

/* Warn as gomp_error does, with the one writer.  */
extern void gomp_warn_at_exit (const char *format, ...)
  __attribute__ ((format (printf, 1, 2)));

#pragma GCC visibility pop

static inline void
gomp_put_char (struct gomp_writer *out, int c)
{
  if (out->used == sizeof out->buffer)
    gomp_flush (out);
  out->buffer[out->used++] = (char) c;
}

#endif /* GOMP_OBSERVE_WRITER_H */
