/* Times, shares and names, as GOMP_STATS prints them.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* All is done in integers.  Floating point would take its decimal point from the
   program's locale, and set off its traps.  */

#ifndef GOMP_OBSERVE_PRINT_H
#define GOMP_OBSERVE_PRINT_H 1

#include "observe/tally.h"
#include "observe/writer.h"

#pragma GCC visibility push(hidden)

/* Print a space, and NS in a unit that suits it, in a column of WIDTH if that is not
   zero.  */
extern void gomp_print_time (struct gomp_writer *out, int width, uint64_t ns);

/* Likewise for PART of WHOLE as a percentage.  */
extern void gomp_print_share (struct gomp_writer *out, int width,
			      gomp_sum_t part, gomp_sum_t whole);

/* Print TEXT with nothing that would steer a terminal.  */
extern void gomp_print_name (struct gomp_writer *out, const char *text);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_PRINT_H */
