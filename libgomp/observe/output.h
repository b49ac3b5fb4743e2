/* Writing what was found.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_OUTPUT_H
#define GOMP_OBSERVE_OUTPUT_H 1

#include "observe/recorder.h"
#include "observe/writer.h"

/* The time that the findings cover, on the monotonic clock; and when it began on
   the clock of files' time stamps.  */

struct gomp_run
{
  int64_t began, ended;
  struct timespec began_for_files;
};

#pragma GCC visibility push(hidden)

/* Print the tables of TALLY for RUN and the advice, and use TALLY up.  */
extern void gomp_print_stats (struct gomp_tally *tally,
			      const struct gomp_run *run);

/* Write TRACE of RUN as JSON to the file at PATH, or warn.  */
extern void gomp_write_trace (const char *path, const struct gomp_trace *trace,
			      const struct gomp_run *run);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_OUTPUT_H */
