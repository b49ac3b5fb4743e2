/* Searching a roll.  See roll.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/roll.h"
#include "task_schedule/victims.h"

/* Return a thread on ROLL in the cells of TEAM that have BIT, or NULL.  */

static struct gomp_member *
find_under (const struct gomp_team *team, enum gomp_roll roll, unsigned bit)
{
  for (unsigned i = bit; i < team->tasks.ncells; i += GOMP_SUMMARY_BITS)
    {
      uint64_t threads = gomp_roll_of (team->tasks.cells[i], roll);
      if (threads)
	return team->tasks.cells[i]->members[gomp_next_bit (threads, 0)];
    }
  return NULL;
}

bool
gomp_roll_prune (struct gomp_team *team, enum gomp_roll roll, unsigned bit)
{
  uint64_t *summary = &team->tasks.summaries[roll].bits;
  if (find_under (team, roll, bit))
    return true;
  if (!(gomp_roll_summary (team, roll) & gomp_bit (bit)))
    return false;

  __atomic_and_fetch (summary, ~gomp_bit (bit), __ATOMIC_SEQ_CST);
  if (find_under (team, roll, bit) == NULL)
    return false;
  __atomic_or_fetch (summary, gomp_bit (bit), __ATOMIC_SEQ_CST);
  return true;
}

struct gomp_member *
gomp_roll_find (struct gomp_member *member, struct gomp_task_cell *near,
		enum gomp_roll roll)
{
  struct gomp_team *team = near->members[0]->team;
  uint64_t threads = gomp_roll_of (near, roll);
  if (threads)
    return near->members[gomp_next_bit (threads, 0)];

  for (uint64_t cells = gomp_roll_summary (team, roll); cells;)
    {
      unsigned bit = gomp_next_bit (
	member ? gomp_nearest_cells (member, cells) : cells, near->index);
      struct gomp_member *found = find_under (team, roll, bit);
      if (found)
	return found;
      if (!gomp_roll_prune (team, roll, bit))
	cells &= ~gomp_bit (bit);
    }
  return NULL;
}
