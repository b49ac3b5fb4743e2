/* What an idle thread sees of the others.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* In each round an idle thread reads the marks on its way to the root, the offers of its own cell,
   and those of one other cell for each level that is not dry.  Idle threads choose these in turn, dry
   or not, so that a cell has few visitors however few cells have work.  One thread of a cell marks
   it for all.  */

#include "hierarchical_schedule/survey.h"
#include "hierarchical_schedule/marks.h"
#include "hierarchical_schedule/steal.h"

enum
{
  /* Threads leave a barrier within this time, so one that is later is absent.  */
  PATIENCE_NS = 3000,
  /* One that is still in an earlier loop cannot be robbed.  Wait for it this long, and as
     long again as we have worked.  */
  BEHIND_NS = 20000,
  /* A thread marks for others in one of this many rounds.  */
  ROUNDS_PER_HELP = 4
};

/* How much a cell may have left, and yet count as dry.  */

enum tolerance
{
  TOLERATE_NOTHING,
  /* What is not worth a steal.  */
  TOLERATE_CRUMBS,
  /* What its own idle threads will share before a stranger could.  */
  TOLERATE_LOCAL
};

/* Return whether SEARCH does in this round what others should have done.  */

static bool
helps (const struct gomp_hunt *search)
{
  return search->round > 1
	 && (gomp_hash (search->round + (uint64_t) search->now) >> 32)
		% ROUNDS_PER_HELP
	      == 0;
}

/* Add the threads of CELL to the VIEW of SEARCH.  */

static void
add_cell (const struct gomp_hunt *search, struct gomp_view *view,
	  const struct gomp_branch *cell)
{
  for (unsigned i = cell->first; i < cell->last; i++)
    {
      unsigned thread = search->tree->order[i];
      struct gomp_sighting *seen = &view->seen[view->count];
      seen->other = search->cursor->hierarchy->cursors[thread];
      seen->thread = thread;
      seen->far = cell != search->home;
      view->count += thread != search->cursor->thread;
    }
  view->cells[view->ncells++] = cell;
  view->starts[view->ncells] = view->count;
}

void
gomp_open_if_absent (const struct gomp_hunt *search, struct gomp_sighting *seen)
{
  /* A try at the lock of a thread that lags would only slow it.  */
  if (seen->offer.state == GOMP_OFFER_ABSENT
      && (search->cursor->turn.index == 0
	  || seen->offer.mark == search->mark - 1)
      && gomp_open_absent (search->cursor, seen->other, search->since))
    gomp_read_offers (search, seen, seen + 1);
}

/* Return whether the parent of BRANCH has another that is not marked in SEARCH.  */

static bool
has_wet_sibling (const struct gomp_hunt *search,
		 const struct gomp_branch *branch)
{
  const struct gomp_branch *parent = &search->tree->branches[branch->parent];
  const struct gomp_branch *first
    = &search->tree->branches[parent->first_child];
  bool wet = false;
  for (const struct gomp_branch *other = first;
       other < first + parent->nchildren; other++)
    wet |= other != branch && !gomp_branch_marked (other, search->mark);
  return wet;
}

/* Return the cells of BRANCH in TREE, which are consecutive.  */

static struct gomp_span
cells_of (const struct gomp_tree *tree, const struct gomp_branch *branch)
{
  return (struct gomp_span){ tree->cells[tree->order[branch->first]],
			     tree->cells[tree->order[branch->last - 1]] + 1 };
}

/* Return the cell that SEARCH visits in this round among the siblings of BRANCH.  */

static const struct gomp_branch *
cell_beside (const struct gomp_hunt *search, const struct gomp_branch *branch)
{
  const struct gomp_tree *tree = search->tree;
  struct gomp_span own = cells_of (tree, branch);
  struct gomp_span all = cells_of (tree, &tree->branches[branch->parent]);
  uint64_t cell = all.first
		  + (search->cursor->stride + search->round)
		      % (gomp_span_size (all) - gomp_span_size (own));
  return &tree->branches[cell < own.first ? cell : cell + gomp_span_size (own)];
}

/* Put in VIEW the cells that SEARCH visits in this round.  A group that fills several has
   a round for each, before it looks beyond while any is wet.  */

static void
choose_cells (const struct gomp_hunt *search, struct gomp_view *view)
{
  const struct gomp_tree *tree = search->tree;
  unsigned members = gomp_cursor_members (search->cursor);
  bool wet_nearer = false;
  view->count = view->ncells = view->dry_cells = view->starts[0] = 0;
  add_cell (search, view, search->home);

  for (const struct gomp_branch *branch = search->home;
       branch->parent != GOMP_TREE_NONE && view->ncells < GOMP_VIEW_CELLS
       && !(wet_nearer && branch->last - branch->first >= members
	    && search->round < members / GOMP_TREE_FAN_IN);
       branch = &tree->branches[branch->parent])
    if (has_wet_sibling (search, branch))
      {
	const struct gomp_branch *cell = cell_beside (search, branch);
	wet_nearer = true;
	if (!gomp_branch_marked (cell, search->mark))
	  add_cell (search, view, cell);
	else
	  {
	    /* Those who should have passed its mark on may have left.  */
	    if (helps (search))
	      gomp_mark_upwards (tree, cell, search->mark);
	    view->dry_cells++;
	  }
      }
    else
      view->dry_cells++;
}

/* Return whether SEARCH should wait for the thread that it has SEEN.  */

static bool
is_wet (const struct gomp_hunt *search, const struct gomp_sighting *seen)
{
  const struct gomp_cursor *cursor = search->cursor;
  if (seen->offer.state != GOMP_OFFER_ABSENT)
    return seen->offer.state != GOMP_OFFER_NOTHING;
  return cursor->turn.index == 0
	 || (cursor->partitioned
	     && gomp_cursor_master (seen->other) == seen->thread)
	 || (uint64_t) (search->now - search->since)
	      < BEHIND_NS + cursor->run.busy;
}

/* Return whether the Ith cell of VIEW is dry for SEARCH, with TOLERANCE.  */

static bool
is_dry (const struct gomp_hunt *search, const struct gomp_view *view,
	unsigned i, enum tolerance tolerance)
{
  const struct gomp_sighting *first = &view->seen[view->starts[i]];
  const struct gomp_sighting *end = &view->seen[view->starts[i + 1]];
  uint64_t idle = i == 0, helpers = 0;
  int64_t worth = gomp_steal_worth_ns (search->cursor, true);
  for (const struct gomp_sighting *seen = first; seen < end; seen++)
    {
      const struct gomp_offer *offer = &seen->offer;
      int64_t ahead = offer->until - search->now;
      if (!is_wet (search, seen))
	idle++;
      else if (tolerance == TOLERATE_LOCAL && offer->state == GOMP_OFFER_BATCH
	       && ahead >= 0)
	continue;
      else if (tolerance == TOLERATE_NOTHING
	       || (offer->state != GOMP_OFFER_RANGE
		   && offer->state != GOMP_OFFER_FINAL))
	return false;
      else if (ahead > worth)
	helpers += (uint64_t) (ahead / worth);
      else if (ahead < -worth)
	helpers += gomp_min (offer->left, GOMP_TREE_FAN_IN) / 2 + 1;
    }
  return helpers <= (tolerance == TOLERATE_LOCAL ? 2 * idle : 0);
}

/* Do as is_dry does, but read the offers again.  Work may have passed from a thread that we
   had yet to read to one that we had.  */

static bool
is_still_dry (const struct gomp_hunt *search, struct gomp_view *view,
	      unsigned i, enum tolerance tolerance)
{
  gomp_read_offers (search, &view->seen[view->starts[i]],
		    &view->seen[view->starts[i + 1]]);
  return is_dry (search, view, i, tolerance);
}

/* Return whether it is for SEARCH to mark the Ith cell of VIEW.  All who read a mark must fetch
   it again after each write, so that is left to the cell's first idle thread.  As that may have
   left the loop, the others help now and then.  */

static bool
is_marker (const struct gomp_hunt *search, const struct gomp_view *view,
	   unsigned i)
{
  if (helps (search))
    return true;
  const struct gomp_sighting *seen = view->seen;
  while (seen < view->seen + view->starts[1]
	 && seen->offer.state != GOMP_OFFER_NOTHING)
    seen++;
  return i == 0
	 && (seen == view->seen + view->starts[1]
	     || seen->thread > search->cursor->thread);
}

/* Mark the Ith cell of VIEW and what is above it, as far as they need no help.  In a hurried loop
   a cell's last work is left to it, so that the marks are ready when that is done.  But a thread
   that has run out may then be one that never came.  */

static void
mark_if_dry (const struct gomp_hunt *search, struct gomp_view *view, unsigned i)
{
  const struct gomp_branch *cell = view->cells[i];
  enum tolerance tolerance = search->cursor->grain.hurried
				 && !search->cursor->run.robbed_absent
				 && cell->last - cell->first > 1
			       ? TOLERATE_LOCAL
			       : TOLERATE_NOTHING;
  if (cell->parent == GOMP_TREE_NONE || !is_marker (search, view, i)
      || !is_dry (search, view, i, tolerance))
    return;

  if (!gomp_branch_marked (cell, search->mark))
    {
      gomp_branch_mark (cell, search->mark);
      if (!is_still_dry (search, view, i, tolerance))
	{
	  gomp_branch_unmark (search->tree, cell, search->mark);
	  return;
	}
    }
  else if (!helps (search))
    return;
  gomp_mark_upwards (search->tree, cell, search->mark);
}

/* Return whether SEARCH finds all marked that is beyond BRANCH.  */

static bool
is_dry_beyond (const struct gomp_hunt *search, const struct gomp_branch *branch)
{
  for (; branch->parent != GOMP_TREE_NONE;
       branch = &search->tree->branches[branch->parent])
    if (has_wet_sibling (search, branch))
      return false;
  return true;
}

bool
gomp_is_last_work (const struct gomp_hunt *search, const struct gomp_view *view,
		   const struct gomp_sighting *seen)
{
  const struct gomp_tree *tree = search->tree;
  for (const struct gomp_sighting *other = view->seen;
       other < view->seen + view->count; other++)
    if (other != seen && is_wet (search, other)
	&& other->offer.state != GOMP_OFFER_FINAL)
      return false;
  return is_dry_beyond (search, &tree->branches[tree->cells[seen->thread]]);
}

void
gomp_survey (const struct gomp_hunt *search, struct gomp_view *view)
{
  choose_cells (search, view);
  gomp_read_offers (search, view->seen, view->seen + view->count);
  if (search->now - search->since > PATIENCE_NS)
    for (unsigned i = 0; i < view->count; i++)
      gomp_open_if_absent (search, &view->seen[i]);
}

bool
gomp_survey_concludes (const struct gomp_hunt *search, struct gomp_view *view)
{
  for (unsigned i = 0; i < view->ncells; i++)
    mark_if_dry (search, view, i);

  /* A plain body keeps to its estimate, once it has one.  */
  const struct gomp_grain *grain = &search->cursor->grain;
  enum tolerance tolerance
    = grain->plain && grain->calm ? TOLERATE_CRUMBS : TOLERATE_NOTHING;
  return is_dry (search, view, 0, tolerance)
	 && is_dry_beyond (search, search->home)
	 && is_still_dry (search, view, 0, tolerance);
}
