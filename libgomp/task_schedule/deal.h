/* Dealing the tasks of a taskloop out to idle cells.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* When many threads are idle, stealing is a slow way to spread work: they all go for the
   same few deques, and each steal from afar takes ten transfers in a row.  But the whole
   of a taskloop is known at its start.  So whoever has the tasks for some cells halves
   those, and posts the far half's share to a thread there that is looking for work.
   Each cell so gets about the iterations that schedule(static) gives to its threads.

   Meanwhile thieves keep to their own cells, or they would take from the first to be
   served what the last are about to get.  None of this is needed for a task to run.  */

#ifndef GOMP_TASK_SCHEDULE_DEAL_H
#define GOMP_TASK_SCHEDULE_DEAL_H 1

#include "libgomp.h"

/* The tasks from FIRST up to END, which are for the cells from FIRST_CELL up to
   END_CELL.  With under two cells, they stay where they are.  */

struct gomp_hand
{
  uint64_t first, end;
  unsigned first_cell, end_cell;
};

#pragma GCC visibility push(hidden)

/* Return the hand of all the COUNT tasks of a loop that MEMBER, the caller, begins.  It
   is thought to take BATCH of them to be worth a steal.  */
extern struct gomp_hand gomp_begin_deal (struct gomp_member *member,
					 uint64_t count, uint64_t batch);

/* Move from HAND to *PART what is for the half of its cells that MEMBER, the caller, is
   not in.  Return a thread there that is looking for work, or NULL.  */
extern struct gomp_member *gomp_cut_hand (struct gomp_member *member,
					  struct gomp_hand *hand,
					  struct gomp_hand *part);

/* Return whether thieves of TEAM are to keep to their cells for now.  */
extern bool gomp_is_dealing (const struct gomp_team *team);

#pragma GCC visibility pop

static inline bool
gomp_hand_is_to_cut (const struct gomp_hand *hand)
{
  return hand->end_cell - hand->first_cell > 1;
}

#endif /* GOMP_TASK_SCHEDULE_DEAL_H */
