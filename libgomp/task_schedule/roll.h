/* Sets of a team's threads that are cheap to change and to search.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Threads that share a cache form cells of up to eight.  A roll has a word in
   each cell, with a bit for each of its threads, and a summary in the team, with
   a bit for each cell.  Cells beyond the 64th share bits.  So a change touches
   a line that only neighbours write, and a search reads one line to find that
   the roll is empty.

     to join			      to prune, having found a cell empty
       set the bit in the cell		clear the cell's bit in the summary
       set the summary's, if clear	set it again if the cell is not empty

   Leaving clears only the bit in the cell.  All of this is sequentially
   consistent, so a thread that has joined is missing from the summary only while
   another is in the midst of pruning.  That one is told, and answers for it.  */

#ifndef GOMP_TASK_SCHEDULE_ROLL_H
#define GOMP_TASK_SCHEDULE_ROLL_H 1

#include "libgomp.h"

enum
{
  GOMP_SUMMARY_BITS = 64
};

#pragma GCC visibility push(hidden)

/* Take BIT out of TEAM's summary of ROLL, unless one of its cells has a thread on
   it.  Return whether one has.  */
extern bool gomp_roll_prune (struct gomp_team *team, enum gomp_roll roll,
			     unsigned bit);

/* Return a thread on ROLL, or NULL.  It is about the nearest to the cell NEAR
   and then to MEMBER, the caller, which is null if that is not in the team.  */
extern struct gomp_member *gomp_roll_find (struct gomp_member *member,
					   struct gomp_task_cell *near,
					   enum gomp_roll roll);

#pragma GCC visibility pop

static inline uint64_t
gomp_bit (unsigned number)
{
  return UINT64_C (1) << number % GOMP_SUMMARY_BITS;
}

/* Return the number of the first of BITS, which has some, going round from FROM.  */

static inline unsigned
gomp_next_bit (uint64_t bits, unsigned from)
{
  uint64_t later = bits & -gomp_bit (from);
  return __builtin_ctzll (later ? later : bits);
}

/* Return the threads of CELL that are on ROLL.  */

static inline uint64_t
gomp_roll_of (const struct gomp_task_cell *cell, enum gomp_roll roll)
{
  return __atomic_load_n (&cell->rolls[roll].bits, __ATOMIC_SEQ_CST);
}

static inline uint64_t
gomp_roll_summary (const struct gomp_team *team, enum gomp_roll roll)
{
  return __atomic_load_n (&team->tasks.summaries[roll].bits, __ATOMIC_SEQ_CST);
}

static inline bool
gomp_is_on_roll (const struct gomp_member *member, enum gomp_roll roll)
{
  return gomp_roll_of (member->tasks.cell, roll) >> member->tasks.rank & 1;
}

static inline void
gomp_roll_join (struct gomp_member *member, enum gomp_roll roll)
{
  struct gomp_task_cell *cell = member->tasks.cell;
  __atomic_or_fetch (&cell->rolls[roll].bits, gomp_bit (member->tasks.rank),
		     __ATOMIC_SEQ_CST);
  if (!(gomp_roll_summary (member->team, roll) & gomp_bit (cell->index)))
    __atomic_or_fetch (&member->team->tasks.summaries[roll].bits,
		       gomp_bit (cell->index), __ATOMIC_SEQ_CST);
}

/* Take MEMBER off ROLL, and return whether it was on it.  */

static inline bool
gomp_roll_leave (struct gomp_member *member, enum gomp_roll roll)
{
  uint64_t bit = gomp_bit (member->tasks.rank);
  return __atomic_fetch_and (&member->tasks.cell->rolls[roll].bits, ~bit,
			     __ATOMIC_SEQ_CST)
	 & bit;
}

#endif /* GOMP_TASK_SCHEDULE_ROLL_H */
