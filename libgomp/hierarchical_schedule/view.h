/* A group's word, as a thread in a given loop must read it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_VIEW_H
#define GOMP_HIER_VIEW_H 1

#include "hierarchical_schedule/hierarchy.h"

enum gomp_view_state
{
  /* The word is of this loop, or can be opened for it.  */
  GOMP_VIEW_CURRENT,
  /* The group's master has not yet called the partitioner.  */
  GOMP_VIEW_UNPARTITIONED,
  /* The word is about to be spent in the loop before.  */
  GOMP_VIEW_ENDING,
  /* The word holds other work of an earlier loop, or is further behind.  */
  GOMP_VIEW_BEHIND,
  /* The word has gone on to a later loop.  */
  GOMP_VIEW_PAST
};

struct gomp_view
{
  struct gomp_range *word;
  /* What the word holds, and what that means for this loop.  They differ if
     nobody has opened it: then RANGE is the group's whole share.  */
  struct gomp_range seen, range;
  /* The share of RANGE's owner, if RANGE has any units.  */
  struct gomp_share share;
};

/* Return the iterations that GROUP gets in CURSOR's loop by default.  */

static inline struct gomp_span
gomp_default_span (const struct gomp_cursor *cursor, unsigned group)
{
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  if (cursor->space.count == 0)
    return (struct gomp_span){ 0, 0 };
  return gomp_static_span (cursor->space.count, cursor->quantum,
			   hierarchy->nthreads, hierarchy->masters[group],
			   hierarchy->masters[group + 1]);
}

/* Store GROUP's share of CURSOR's loop in *SHARE, if it is known yet.  */

static inline bool
gomp_find_share (const struct gomp_cursor *cursor, unsigned group,
		 struct gomp_share *share)
{
  const struct gomp_part *part = cursor->parts ? &cursor->parts[group] : NULL;
  /* Pairs with the release in choose_part.  */
  if (part && !__atomic_load_n (&part->ready, __ATOMIC_ACQUIRE))
    return false;
  *share
    = gomp_share_of_span (part ? part->span : gomp_default_span (cursor, group),
			  cursor->space.count, cursor->grain.chunk);
  return true;
}

/* Read GROUP's word into *VIEW, for CURSOR's loop.  */

static inline enum gomp_view_state
gomp_view_group (const struct gomp_cursor *cursor, unsigned group,
		 struct gomp_view *view)
{
  view->word = cursor->board->words[group];
  view->range = view->seen = gomp_range_load (view->word);

  if (view->seen.loop == cursor->loop)
    return gomp_range_units (view->range) == 0
	       || gomp_find_share (cursor, view->range.owner, &view->share)
	     ? GOMP_VIEW_CURRENT
	     : GOMP_VIEW_UNPARTITIONED;
  if (view->seen.loop > cursor->loop)
    return GOMP_VIEW_PAST;
  if (!gomp_find_share (cursor, group, &view->share))
    return GOMP_VIEW_UNPARTITIONED;
  if (view->seen.loop + 1U < cursor->loop || gomp_range_units (view->seen) > 0)
    return GOMP_VIEW_BEHIND;
  if (!gomp_range_spent (view->seen))
    return GOMP_VIEW_ENDING;

  view->range = (struct gomp_range){ .high = view->share.units,
				     .owner = group,
				     .loop = cursor->loop,
				     .holds_final = view->share.body_end
						    != view->share.last };
  return GOMP_VIEW_CURRENT;
}

/* Return whether VIEW, which is current, is of a word not yet opened.  */

static inline bool
gomp_view_unopened (const struct gomp_view *view)
{
  return view->seen.loop != view->range.loop;
}

/* Return how many iterations VIEW, which is current, has left.  */

static inline uint64_t
gomp_view_left (const struct gomp_view *view)
{
  if (gomp_range_units (view->range) == 0)
    return 0;
  struct gomp_span span
    = gomp_share_span (&view->share, view->range.low, view->range.high);
  return span.last - span.first;
}

/* Write VIEW's range, as the caller has changed it, to the word.  Return false
   if another thread was first.  */

static inline bool
gomp_view_commit (struct gomp_view *view)
{
  if (!gomp_range_replace (view->word, view->seen, view->range))
    return false;
  view->seen = view->range;
  return true;
}

#endif /* GOMP_HIER_VIEW_H */
