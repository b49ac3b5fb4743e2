/* Which lines a cache of limited size keeps.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* A CPU's cache is set-associative, and drops the line that was used least
   lately.  A way whose line another CPU has taken is free.  */

#include "simulator.h"
#include <string.h>

enum
{
  /* As in the second-level caches of AMD's Zen.  */
  WAYS = 8
};

/* The numbers of lines, the latest first.  No CPU ever has line 0.  */
struct set
{
  uint64_t ways[WAYS];
};

static struct set *sets;
static uint64_t sets_per_cpu;

/* Start with every way free.  */

void
capacity_init (void)
{
  sets_per_cpu = machine.capacity / WAYS;
  sets = reserve (machine.cpus * sets_per_cpu * sizeof *sets);
}

/* Return the way of CPU's SET that LINE has, or else one that is free or has
   been freed for it.  */

static int
find_way (int cpu, const struct set *set, uint64_t line)
{
  for (int way = 0; way < WAYS; way++)
    if (set->ways[way] == line)
      return way;
  for (int way = 0; way < WAYS; way++)
    if (!cpu_has_line (cpu, set->ways[way]))
      return way;
  cpu_drop_line (cpu, set->ways[WAYS - 1]);
  return WAYS - 1;
}

/* Make LINE the latest in CPU's cache.  */

void
make_room (int cpu, uint64_t line)
{
  struct set *set = &sets[cpu * sets_per_cpu + line % sets_per_cpu];
  memmove (set->ways + 1, set->ways,
	   find_way (cpu, set, line) * sizeof *set->ways);
  set->ways[0] = line;
}
