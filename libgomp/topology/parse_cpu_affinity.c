/* The parser of GOMP_CPU_AFFINITY.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The value is a list of N, M-N or M-N:STRIDE, with spaces or commas between
   them.  Numbers are written as in C.  Each CPU becomes a place.  */

#include "topology/places.h"
#include "support/variable.h"
#include <string.h>

/* Read a number from LEAST to below GOMP_CPU_LIMIT at *TEXT into *VALUE.  */

static bool
scan_number (const char **text, unsigned long least, unsigned long *value)
{
  static const char spaces[] = " \t\n\v\f\r";
  char *end;

  *text += strspn (*text, spaces);
  if (strspn (*text, "+0123456789") == 0)
    return false;
  *value = strtoul (*text, &end, 0);
  if (end == *text || *value < least || *value >= GOMP_CPU_LIMIT)
    return false;
  *text = end + strspn (end, spaces);
  return true;
}

/* Read one item at *TEXT, and add its places to LIST for TOPOLOGY.  If it is
   wrong, fill *MISTAKE and return false.  */

static bool
parse_range (struct gomp_place_list *list, const struct gomp_topology *topology,
	     const char **text, struct gomp_mistake *mistake)
{
  const char *start = *text;
  unsigned long first, last, stride = 1;

  if (!scan_number (text, 0, &first))
    return gomp_expected (mistake, *text, "a CPU number from 0 to 65534");
  last = first;
  if (gomp_scan_word (text, "-"))
    {
      if (!scan_number (text, first, &last))
	return gomp_expected (mistake, *text,
			      "a CPU number from the range's first to 65534");
      if (gomp_scan_word (text, ":") && !scan_number (text, 1, &stride))
	return gomp_expected (mistake, *text, "a stride from 1 to 65534");
    }
  if (list->count + list->dropped + (last - first) / stride >= GOMP_MAX_PLACES)
    return gomp_expected (mistake, start, "at most 65535 CPUs");

  for (unsigned cpu = first; cpu <= last; cpu += stride)
    gomp_places_add (list, topology, &cpu, 1);
  return true;
}

bool
gomp_parse_cpu_affinity (struct gomp_place_list *list,
			 const struct gomp_topology *topology, const char *text,
			 struct gomp_mistake *mistake)
{
  do
    if (!parse_range (list, topology, &text, mistake))
      {
	gomp_places_clear (list);
	return false;
      }
  while (gomp_scan_word (&text, ",") || *text != '\0');
  return true;
}
