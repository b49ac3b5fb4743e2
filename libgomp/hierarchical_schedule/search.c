/* Looking for work.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* In each round an idle thread reads the marks on its way to the root, the offers of its
   own cell, and those of one other cell for each level that is not dry.  Idle threads
   choose these in turn, dry or not, so that a cell has few visitors however few cells have
   work.  What a visitor finds dry it marks for all.

   It waits only for balance, while work that it might get is in transit or may yet prove
   heavy.  Each iteration has a thread that will run it if nobody else does, so giving up
   is always safe.  */

#include "hierarchical_schedule/search.h"
#include "hierarchical_schedule/marks.h"
#include "hierarchical_schedule/steal.h"
#include "hierarchical_schedule/victim.h"
#include <limits.h>

enum
{
  /* The pause between rounds: about the time of one transfer.  It doubles with each
     steal that fails.  */
  LOOK_NS = 150,
  LONGEST_LOOK_NS = 2400,
  /* Threads leave a barrier within this time, so one that is later is absent.  */
  PATIENCE_NS = 3000,
  /* One that is still in an earlier loop cannot be robbed.  Wait for it this long, and as
     long again as we have worked.  */
  BEHIND_NS = 20000,
  /* A program may hold a thread back until others have left a nowait loop, so
     no wait is for ever.  This is far beyond any scheduling delay.  */
  GIVE_UP_NS = 1000000000,
  /* It will probably do so in the next loop too.  */
  GIVE_UP_AGAIN_NS = 1000000,
  /* More than any score, so that a group shares its own work before another's.  */
  MATE_BONUS = 1000,
  /* Visitors add this many bits by chance, so that they do not all choose alike.  */
  SCATTER_BITS = 4,
  /* The most levels that a round looks at, and the most victims that it tries.  */
  MOST_CELLS = 4,
  ATTEMPTS = 2,
  THIEVES_PER_VICTIM = 2
};

struct search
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

struct sighting
{
  struct gomp_cursor *other;
  unsigned thread;
  bool far;
  struct gomp_offer offer;
  uint64_t appeal;
};

struct view
{
  struct sighting seen[MOST_CELLS * GOMP_TREE_FAN_IN];
  unsigned count;
  /* The cells, and where the threads of each begin.  */
  const struct gomp_branch *cells[MOST_CELLS];
  unsigned starts[MOST_CELLS + 1], ncells;
  /* How many more it would have visited, had they not been marked.  */
  unsigned dry_cells;
};

/* Add the threads of CELL to the VIEW of SEARCH.  */

static void
add_cell (const struct search *search, struct view *view,
	  const struct gomp_branch *cell)
{
  for (unsigned i = cell->first; i < cell->last; i++)
    {
      unsigned thread = search->tree->order[i];
      struct sighting *seen = &view->seen[view->count];
      seen->other = search->cursor->hierarchy->cursors[thread];
      seen->thread = thread;
      seen->far = cell != search->home;
      view->count += thread != search->cursor->thread;
    }
  view->cells[view->ncells++] = cell;
  view->starts[view->ncells] = view->count;
}

/* Read the offers from FIRST up to END for SEARCH, in a loop whose misses overlap.  */

static void
read_offers (const struct search *search, struct sighting *first,
	     const struct sighting *end)
{
  for (struct sighting *seen = first; seen < end; seen++)
    seen->offer = gomp_offer_load (&seen->other->offer, search->mark);
}

/* Open the ranges of the threads in VIEW that are absent, where that can be done.  */

static void
open_absent (const struct search *search, struct view *view)
{
  for (struct sighting *seen = view->seen; seen < view->seen + view->count; seen++)
    /* A try at the lock of a thread that lags would only slow it.  */
    if (seen->offer.state == GOMP_OFFER_ABSENT
	&& (search->cursor->turn.index == 0 || seen->offer.mark == search->mark - 1)
	&& gomp_open_absent (search->cursor, seen->other, search->since))
      read_offers (search, seen, seen + 1);
}

/* Return whether SEARCH should wait for the thread that it has SEEN.  */

static bool
is_wet (const struct search *search, const struct sighting *seen)
{
  const struct gomp_cursor *cursor = search->cursor;
  if (seen->offer.state != GOMP_OFFER_ABSENT)
    return seen->offer.state != GOMP_OFFER_NOTHING;
  return cursor->turn.index == 0
	 || (cursor->partitioned && gomp_cursor_master (seen->other) == seen->thread)
	 || (uint64_t) (search->now - search->since) < BEHIND_NS + cursor->run.busy;
}

/* How much a cell may have left, and yet count as dry.  */

enum tolerance
{
  TOLERATE_NOTHING,
  /* What is not worth a steal.  */
  TOLERATE_CRUMBS,
  /* What its own idle threads will share before a stranger could.  */
  TOLERATE_LOCAL
};

/* Return whether the Ith cell of VIEW is dry for SEARCH, with TOLERANCE.  */

static bool
is_dry (const struct search *search, const struct view *view, unsigned i,
	enum tolerance tolerance)
{
  const struct sighting *first = &view->seen[view->starts[i]];
  const struct sighting *end = &view->seen[view->starts[i + 1]];
  uint64_t idle = i == 0, helpers = 0;
  int64_t worth = gomp_steal_worth_ns (search->cursor, true);
  for (const struct sighting *seen = first; seen < end; seen++)
    {
      const struct gomp_offer *offer = &seen->offer;
      int64_t ahead = offer->until - search->now;
      if (!is_wet (search, seen))
	idle++;
      else if (tolerance == TOLERATE_NOTHING
	       || (offer->state != GOMP_OFFER_RANGE && offer->state != GOMP_OFFER_FINAL
		   && (offer->state != GOMP_OFFER_BATCH || ahead < 0 || tolerance != TOLERATE_LOCAL)))
	return false;
      else if (offer->state == GOMP_OFFER_BATCH)
	continue;
      else if (ahead > worth)
	helpers += (uint64_t) (ahead / worth);
      else if (ahead < -worth)
	helpers += gomp_min (offer->left, GOMP_TREE_FAN_IN) / 2 + 1;
    }
  return helpers <= (tolerance == TOLERATE_LOCAL ? 2 * idle : 0);
}

/* Return the score for CURSOR of what it has SEEN, where no appeal is over MOST.  */

static int
score (const struct gomp_cursor *cursor, const struct sighting *seen,
       uint64_t most)
{
  const struct gomp_offer *offer = &seen->offer;
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  const struct gomp_location *thief = &hierarchy->locations[cursor->group];
  const struct gomp_location *owner = &hierarchy->locations[offer->owner];
  struct gomp_victim victim
    = { .left = seen->appeal,
	.most_left = most,
	.thief_is_owner = offer->owner == cursor->group,
	.shares_cache = gomp_same_domain (thief, owner, GOMP_LEVEL_CACHE),
	.distance
	= gomp_node_distance (hierarchy->topology, thief->in[GOMP_LEVEL_NODE],
			      owner->in[GOMP_LEVEL_NODE]) };
  bool mate = hierarchy->groups.of_thread[seen->thread] == cursor->group;
  uint64_t chance = seen->far ? gomp_hash (cursor->stride * seen->thread) : 0;
  return gomp_victim_score (&victim) + (mate ? MATE_BONUS : 0)
	 + (int) (chance >> (64 - SCATTER_BITS));
}

/* Return whether the parent of BRANCH has another that is not marked in SEARCH.  */

static bool
has_wet_sibling (const struct search *search, const struct gomp_branch *branch)
{
  const struct gomp_branch *parent = &search->tree->branches[branch->parent];
  const struct gomp_branch *first = &search->tree->branches[parent->first_child];
  bool wet = false;
  for (const struct gomp_branch *other = first; other < first + parent->nchildren;
       other++)
    wet |= other != branch && !gomp_branch_marked (other, search->mark);
  return wet;
}

/* Return whether all is dry for SEARCH, but for what it has SEEN in VIEW.  */

static bool
is_last_work (const struct search *search, const struct view *view,
	      const struct sighting *seen)
{
  const struct gomp_tree *tree = search->tree;
  for (const struct sighting *other = view->seen; other < view->seen + view->count; other++)
    if (other != seen && is_wet (search, other) && other->offer.state != GOMP_OFFER_FINAL)
      return false;
  for (const struct gomp_branch *branch = &tree->branches[tree->cells[seen->thread]];
       branch->parent != GOMP_TREE_NONE; branch = &tree->branches[branch->parent])
    if (has_wet_sibling (search, branch))
      return false;
  return true;
}

/* Store in WORTHY those of VIEW that SEARCH may rob in this round, and return how many.

   All who try for one lock delay its holder.  So where idle threads outnumber victims, those
   of other cells try by chance, which leaves about two for each victim.  */

static unsigned
find_worthy (const struct search *search, struct view *view,
	     struct sighting **worthy)
{
  unsigned count = 0, idle = view->dry_cells * GOMP_TREE_FAN_IN;
  for (struct sighting *seen = view->seen; seen < view->seen + view->count; seen++)
    if (seen->offer.state == GOMP_OFFER_NOTHING)
      idle++;
    else
      {
	seen->appeal
	  = gomp_appeal (search->cursor, &seen->offer, search->now, seen->far);
	/* Whoever takes the final chunk may have to leave.  */
	if (seen->appeal && seen->offer.state == GOMP_OFFER_FINAL
	    && !search->cursor->free_end && !is_last_work (search, view, seen))
	  seen->appeal = 0;
	worthy[count] = seen;
	count += seen->appeal > 0;
      }

  uint64_t chance = gomp_hash (search->now + search->cursor->thread) >> 32;
  if (chance * idle >> 32 >= (uint64_t) THIEVES_PER_VICTIM * count)
    while (count > 0 && worthy[count - 1]->far)
      count--;
  return count;
}

/* Have SEARCH try the best victims in VIEW, and return whether it has got work.  */

static bool
rob_best (struct search *search, struct view *view)
{
  struct sighting *worthy[MOST_CELLS * GOMP_TREE_FAN_IN];
  int scores[MOST_CELLS * GOMP_TREE_FAN_IN];
  unsigned count = find_worthy (search, view, worthy);
  uint64_t most = 0;
  for (unsigned i = 0; i < count; i++)
    most = gomp_max (most, worthy[i]->appeal);
  for (unsigned i = 0; i < count; i++)
    scores[i] = score (search->cursor, worthy[i], most);

  for (unsigned attempt = 0; attempt < gomp_min (count, ATTEMPTS); attempt++)
    {
      unsigned best = 0;
      for (unsigned i = 1; i < count; i++)
	if (scores[i] > scores[best])
	  best = i;
      scores[best] = INT_MIN;

      /* This costs nothing, unless another thief has been there.  */
      struct sighting *seen = worthy[best];
      unsigned state = seen->offer.state;
      read_offers (search, seen, seen + 1);
      if (gomp_appeal (search->cursor, &seen->offer, search->now, seen->far)
	  <= seen->appeal / 2 || seen->offer.state != state)
	continue;
      if (gomp_steal (search->cursor, seen->other, state, seen->far))
	return true;
      search->wait.look_ns = gomp_min (2 * search->wait.look_ns, LONGEST_LOOK_NS);
    }
  return false;
}

/* Do as is_dry does, but read the offers again.  Work may have passed from a thread that we
   had yet to read to one that we had.  */

static bool
is_still_dry (const struct search *search, struct view *view, unsigned i,
	      enum tolerance tolerance)
{
  read_offers (search, &view->seen[view->starts[i]],
	       &view->seen[view->starts[i + 1]]);
  return is_dry (search, view, i, tolerance);
}

/* Mark the Ith cell of VIEW and what is above it, as far as they need no help.  Return
   whether that is true of the whole tree of SEARCH.  In a hurried loop a cell's last work is
   left to it, so that the marks are ready when that is done.  */

static bool
mark_if_dry (const struct search *search, struct view *view, unsigned i)
{
  const struct gomp_branch *cell = view->cells[i];
  enum tolerance tolerance = search->cursor->grain.hurried && cell->last - cell->first > 1
			       ? TOLERATE_LOCAL
			       : TOLERATE_NOTHING;
  if (cell->parent == GOMP_TREE_NONE)
    return true;
  if (!is_dry (search, view, i, tolerance))
    return false;

  if (!gomp_branch_marked (cell, search->mark))
    {
      gomp_branch_mark (cell, search->mark);
      if (!is_still_dry (search, view, i, tolerance))
	{
	  gomp_branch_unmark (search->tree, cell, search->mark);
	  return false;
	}
    }
  return gomp_mark_upwards (search->tree, cell, search->mark);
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
cell_beside (const struct search *search, const struct gomp_branch *branch)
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
choose_cells (const struct search *search, struct view *view)
{
  const struct gomp_tree *tree = search->tree;
  unsigned members = gomp_cursor_members (search->cursor);
  bool wet_nearer = false;
  view->count = view->ncells = view->dry_cells = view->starts[0] = 0;
  add_cell (search, view, search->home);

  for (const struct gomp_branch *branch = search->home;
       branch->parent != GOMP_TREE_NONE && view->ncells < MOST_CELLS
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
	    gomp_mark_upwards (tree, cell, search->mark);
	    view->dry_cells++;
	  }
      }
    else
      view->dry_cells++;
}

enum outcome
{
  OUTCOME_STOLEN,
  /* There is work, or may be, but none was taken.  */
  OUTCOME_WET,
  OUTCOME_DRY
};

/* Take one round of SEARCH.  */

static enum outcome
look_around (struct search *search)
{
  struct view view;
  choose_cells (search, &view);
  read_offers (search, view.seen, view.seen + view.count);
  if (search->now - search->since > PATIENCE_NS)
    open_absent (search, &view);
  if (rob_best (search, &view))
    return OUTCOME_STOLEN;

  for (unsigned i = 1; i < view.ncells; i++)
    mark_if_dry (search, &view, i);

  /* A plain body keeps to its estimate, once it has one.  */
  enum tolerance tolerance = search->cursor->grain.plain && search->cursor->grain.calm ? TOLERATE_CRUMBS : TOLERATE_NOTHING;
  return mark_if_dry (search, &view, 0) && is_dry (search, &view, 0, tolerance)
	     && is_still_dry (search, &view, 0, tolerance)
	   ? OUTCOME_DRY
	   : OUTCOME_WET;
}

/* Return whether CURSOR, which has found nothing, would delay a calm loop by keeping the
   final chunk until all others are done.  */

static bool
final_is_due (const struct gomp_cursor *cursor)
{
  return !cursor->drained && cursor->grain.calm && cursor->history
	 && cursor->history->final_ns > cursor->hierarchy->look_ns && gomp_cursor_accompanied (cursor);
}

bool
gomp_search_for_work (struct gomp_cursor *cursor, int64_t since)
{
  const struct gomp_tree *tree = gomp_cursor_tree (cursor);
  struct search search = { .cursor = cursor,
			   .tree = tree,
			   .home = &tree->branches[tree->cells[cursor->thread]],
			   .mark = gomp_turn_mark (cursor->turn),
			   .since = since,
			   .now = since,
 .wait = { .look_ns = LOOK_NS } };
  cursor->stride += GOMP_TREE_FAN_IN - 1;

  for (;; search.round++)
    {
      enum outcome outcome = look_around (&search);
      if (outcome == OUTCOME_STOLEN)
	return true;
      bool tired
	= search.now - since > (cursor->gave_up ? GIVE_UP_AGAIN_NS : GIVE_UP_NS);
      if (outcome == OUTCOME_DRY || tired || final_is_due (cursor)
	  || gomp_cursor_cancelled (cursor))
	{
	  cursor->gave_up = tired && outcome != OUTCOME_DRY;
	  return false;
	}
      gomp_wait_poll (&search.wait);
      search.wait.look_ns = gomp_max (search.wait.look_ns * 2 / 3, LOOK_NS);
      search.now = gomp_rough_clock ();
    }
}
