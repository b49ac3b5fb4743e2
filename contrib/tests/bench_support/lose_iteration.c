/* A library to preload, which loses one iteration of one loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* With one thread and OMP_SCHEDULE=dynamic,1, this drops the middle iteration
   of the runtime loop whose number, from 1, is in LOSE_IN_LOOP.  */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>

#define NEXT(NAME) ((__typeof__ (NAME) *) dlsym (RTLD_NEXT, #NAME))

static long loops, lost;

/* Count a loop that ends at END.  */

static void
begin (long end)
{
  const char *chosen = getenv ("LOSE_IN_LOOP");
  lost = chosen && ++loops == strtol (chosen, NULL, 10) ? end / 2 : -1;
}

bool
GOMP_loop_maybe_nonmonotonic_runtime_next (long *from, long *to)
{
  bool more;
  do
    more = NEXT (GOMP_loop_maybe_nonmonotonic_runtime_next) (from, to);
  while (more && *from == lost);
  return more;
}

bool
GOMP_loop_maybe_nonmonotonic_runtime_start (long start, long end, long step,
					    long *from, long *to)
{
  begin (end);
  return NEXT (GOMP_loop_maybe_nonmonotonic_runtime_start) (start, end, step,
							    from, to)
	 && (*from != lost
	     || GOMP_loop_maybe_nonmonotonic_runtime_next (from, to));
}
