/* Torture tests that are brief enough to simulate by the thousand.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The arguments are a scene, the size of its team and a seed.  */

#include "../../manycore/guest.h"
#include "torture.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void
check_failed (const char *file, int line, const char *condition)
{
  const char *name = strrchr (file, '/');
  fprintf (stderr, "%s:%d: failed: %s\n", name ? name + 1 : file, line,
	   condition);
  _Exit (1);
}

unsigned
draw (uint64_t *state, unsigned limit)
{
  uint64_t x = *state += UINT64_C (0x9e3779b97f4a7c15);
  x = (x ^ x >> 30) * UINT64_C (0xbf58476d1ce4e5b9);
  return ((x ^ x >> 27) * UINT64_C (0x94d049bb133111eb) >> 33) % limit;
}

void
dawdle (uint64_t key)
{
  unsigned kind = draw (&key, 64);
  if (kind < 32)
    manycore_work (draw (&key, kind == 0 ? 20000 : 600));
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    void (*run) (int, uint64_t);
  } scenes[]
    = { { "barriers", torture_barriers }, { "locks", torture_locks },
	{ "loops", torture_loops },	  { "meetings", torture_meetings },
	{ "tasks", torture_tasks },	  { "teams", torture_teams },
	{ "parking", torture_parking },	  { "light", torture_light } };

  int threads = argc == 4 ? atoi (argv[2]) : 0;
  for (size_t i = 0; threads > 0 && threads <= MAX_THREADS
		     && i < sizeof scenes / sizeof *scenes;
       i++)
    if (strcmp (argv[1], scenes[i].name) == 0)
      {
	scenes[i].run (threads, strtoull (argv[3], NULL, 10));
	/* Idle threads would spin while the process ends.  */
	_Exit (0);
      }
  fprintf (stderr, "usage: %s SCENE THREADS SEED\n", argv[0]);
  return 2;
}
