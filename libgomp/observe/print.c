/* Times, shares and names, as GOMP_STATS prints them.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "observe/print.h"
#include <inttypes.h>

void
gomp_print_time (struct gomp_writer *out, int width, uint64_t ns)
{
  static const char *const units[] = { "us", "ms", "s" };
  unsigned unit = 0;
  for (; unit < 2 && ns >= 1000000; unit++)
    ns /= 1000;
  gomp_put (out, " %*" PRIu64 ".%02u %-*s", width > 6 ? width - 6 : 0,
	    ns / 1000, (unsigned) (ns % 1000 / 10), width ? 2 : 0, units[unit]);
}

void
gomp_print_share (struct gomp_writer *out, int width, gomp_sum_t part,
		  gomp_sum_t whole)
{
  if (whole == 0)
    gomp_put (out, " %*s", width, "-");
  else
    gomp_put (out, " %*u%%", width ? width - 1 : 0,
	      (unsigned) ((200 * part / whole + 1) / 2));
}

void
gomp_print_name (struct gomp_writer *out, const char *text)
{
  for (const unsigned char *p = (const unsigned char *) text; *p; p++)
    gomp_put_char (out, *p < ' ' || *p == 0x7f ? '?' : *p);
}
