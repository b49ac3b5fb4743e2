/* Print as JSON the barrier of a team: barrier-shape THREADS
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "libgomp_g.h"
#include <stdio.h>

static void
print_shape (void *unused)
{
  (void) unused;
  const struct gomp_team *team = gomp_thread ()->ts.team;
  const struct gomp_barrier_shape *shape = &team->barrier.shape;
  if (gomp_thread ()->ts.team_id != 0)
    return;

  printf ("{\"meetings\": [");
  for (unsigned i = 0; i < shape->nmeetings; i++)
    printf ("%s{\"fan_in\": %u, \"parent\": %d, \"node\": %d}", i ? ", " : "",
	    shape->meetings[i].fan_in, shape->meetings[i].parent,
	    shape->meetings[i].node);
  printf ("], \"threads\": [");
  for (unsigned i = 0; i < team->nthreads; i++)
    printf ("%s{\"meeting\": %d, \"wakes\": %d, \"next\": %d, \"node\": %d, "
	    "\"cache\": %d}",
	    i ? ", " : "", shape->threads[i].first_meeting,
	    shape->threads[i].wakes, shape->threads[i].next_woken,
	    team->members[i]->location.in[GOMP_LEVEL_NODE],
	    team->members[i]->location.in[GOMP_LEVEL_CACHE]);
  puts ("]}");
}

int
main (int argc, char **argv)
{
  if (argc != 2)
    return 2;
  GOMP_parallel (print_shape, NULL, atoi (argv[1]), 0);
  return 0;
}
