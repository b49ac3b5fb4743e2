/* What an idle thread sees of the others.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_SURVEY_H
#define GOMP_HIER_SURVEY_H 1

#include "hierarchical_schedule/hierarchy.h"

enum
{
  /* Enough for the levels of 4096 threads.  */
  GOMP_VIEW_CELLS = 4
};

/* A thread's search for work, from the time SINCE on.  */

struct gomp_hunt
{
  struct gomp_cursor *cursor;
  const struct gomp_tree *tree;
  const struct gomp_branch *home;
  uint64_t mark;
  int64_t since, now;
  unsigned round;
  struct gomp_wait wait;
};

/* Another thread, as a round has seen it.  */

struct gomp_sighting
{
  struct gomp_cursor *other;
  unsigned thread;
  bool far;
  struct gomp_offer offer;
  uint64_t appeal;
};

struct gomp_view
{
  struct gomp_sighting seen[GOMP_VIEW_CELLS * GOMP_TREE_FAN_IN];
  unsigned count;
  /* The cells, and where the threads of each begin.  */
  const struct gomp_branch *cells[GOMP_VIEW_CELLS];
  unsigned starts[GOMP_VIEW_CELLS + 1], ncells;
  /* How many more it would have visited, had they not been marked.  */
  unsigned dry_cells;
};

#pragma GCC visibility push(hidden)

/* Fill VIEW with what SEARCH sees in this round.  */
extern void gomp_survey (const struct gomp_hunt *search,
			 struct gomp_view *view);

/* Open the range of the thread that SEARCH has SEEN, if it is absent and that can be done.  */
extern void gomp_open_if_absent (const struct gomp_hunt *search,
				 struct gomp_sighting *seen);

/* Mark what is dry in VIEW, from which SEARCH has got nothing.  Return whether there is nothing left
   to wait for.  */
extern bool gomp_survey_concludes (const struct gomp_hunt *search,
				   struct gomp_view *view);

/* Return whether all is dry for SEARCH, but for what it has SEEN in VIEW.  */
extern bool gomp_is_last_work (const struct gomp_hunt *search,
			       const struct gomp_view *view,
			       const struct gomp_sighting *seen);

#pragma GCC visibility pop

/* Read the offers from FIRST up to END for SEARCH, in a loop whose misses overlap.  */

static inline void
gomp_read_offers (const struct gomp_hunt *search, struct gomp_sighting *first,
		  const struct gomp_sighting *end)
{
  for (struct gomp_sighting *seen = first; seen < end; seen++)
    seen->offer = gomp_offer_load (&seen->other->offer, search->mark);
}

#endif /* GOMP_HIER_SURVEY_H */
