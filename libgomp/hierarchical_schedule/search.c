/* Looking for work.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An idle thread goes in rounds: it surveys a few cells, and tries the best victims in them.

   It waits only for balance, while work that it might get is in transit or may yet prove
   heavy.  Each iteration has a thread that will run it if nobody else does, unless that
   never comes to the loop.  So a thread that gives up first looks at every other.  */

#include "hierarchical_schedule/search.h"
#include "hierarchical_schedule/survey.h"
#include "hierarchical_schedule/steal.h"
#include "hierarchical_schedule/victim.h"
#include <limits.h>

enum
{
  /* The pause between rounds: about the time of one transfer.  It doubles with each
     steal that fails.  */
  LOOK_NS = 150,
  LONGEST_LOOK_NS = 2400,
  /* A program may hold a thread back until others have left a nowait loop, so
     no wait is for ever.  */
  GIVE_UP_NS = 1000000000,
  /* It will probably do so in the next loop too.  */
  GIVE_UP_AGAIN_NS = 1000000,
  /* More than any score, so that a group shares its own work before another's.  */
  MATE_BONUS = 1000,
  /* Visitors add this many bits by chance, so that they do not all choose alike.  */
  SCATTER_BITS = 4,
  /* The victims that a round tries, and the thieves that should try each.  In simulation, from
     one to four do as well.  */
  ATTEMPTS = 2,
  THIEVES_PER_VICTIM = 2
};

/* Return the score for CURSOR of what it has SEEN, where no appeal is over MOST.  */

static int
score (const struct gomp_cursor *cursor, const struct gomp_sighting *seen,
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

/* Store in WORTHY those of VIEW that SEARCH may rob in this round, and return how many.

   All who try for one lock delay its holder.  So where idle threads outnumber victims, those
   of other cells try by chance, which leaves about two for each victim.  */

static unsigned
find_worthy (const struct gomp_hunt *search, struct gomp_view *view,
	     struct gomp_sighting **worthy)
{
  unsigned count = 0, idle = view->dry_cells * GOMP_TREE_FAN_IN;
  for (struct gomp_sighting *seen = view->seen; seen < view->seen + view->count;
       seen++)
    if (seen->offer.state == GOMP_OFFER_NOTHING)
      idle++;
    else
      {
	seen->appeal
	  = gomp_appeal (search->cursor, &seen->offer, search->now, seen->far);
	/* Whoever takes the final chunk may have to leave.  */
	if (seen->appeal && seen->offer.state == GOMP_OFFER_FINAL
	    && !search->cursor->free_end
	    && !gomp_is_last_work (search, view, seen))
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
rob_best (struct gomp_hunt *search, struct gomp_view *view)
{
  struct gomp_sighting *worthy[GOMP_VIEW_CELLS * GOMP_TREE_FAN_IN];
  int scores[GOMP_VIEW_CELLS * GOMP_TREE_FAN_IN];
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
      struct gomp_sighting *seen = worthy[best];
      unsigned state = seen->offer.state;
      gomp_read_offers (search, seen, seen + 1);
      if (gomp_appeal (search->cursor, &seen->offer, search->now, seen->far)
	    <= seen->appeal / 2
	  || seen->offer.state != state)
	continue;
      if (gomp_steal (search->cursor, seen->other, state, seen->far))
	return true;
      search->wait.look_ns
	= gomp_min (2 * search->wait.look_ns, LONGEST_LOOK_NS);
    }
  return false;
}

/* Return whether CURSOR, which has found nothing, would delay a calm loop by keeping the
   final chunk until all others are done.  */

static bool
final_is_due (const struct gomp_cursor *cursor)
{
  return !cursor->drained && cursor->grain.calm && cursor->history
	 && cursor->history->final_ns > cursor->hierarchy->look_ns
	 && gomp_cursor_accompanied (cursor);
}

/* Have SEARCH try every thread in its reach whose offer has STATE, and return whether it has
   got work.  */

static bool
rob_any (const struct gomp_hunt *search, enum gomp_offer_state state)
{
  const struct gomp_branch *root = search->home;
  while (root->parent != GOMP_TREE_NONE)
    root = &search->tree->branches[root->parent];

  struct gomp_cursor *cursor = search->cursor;
  for (unsigned i = root->first; i < root->last; i++)
    {
      struct gomp_sighting seen
	= { .other = cursor->hierarchy->cursors[search->tree->order[i]] };
      gomp_read_offers (search, &seen, &seen + 1);
      gomp_open_if_absent (search, &seen);
      if (seen.other != cursor && seen.offer.state == state
	  && gomp_steal (cursor, seen.other, state, true))
	return true;
    }
  return false;
}

bool
gomp_search_for_work (struct gomp_cursor *cursor, int64_t since)
{
  const struct gomp_tree *tree = gomp_cursor_tree (cursor);
  struct gomp_hunt search
    = { .cursor = cursor,
	.tree = tree,
	.home = &tree->branches[tree->cells[cursor->thread]],
	.mark = gomp_turn_mark (cursor->turn),
	.since = since,
	.now = since,
	.wait = { .look_ns = LOOK_NS } };
  cursor->stride += GOMP_TREE_FAN_IN - 1;

  for (;; search.round++)
    {
      struct gomp_view view;
      gomp_survey (&search, &view);
      if (rob_best (&search, &view))
	return true;

      bool dry = gomp_survey_concludes (&search, &view);
      bool tired = search.now - search.since
		   > (cursor->gave_up ? GIVE_UP_AGAIN_NS : GIVE_UP_NS);
      if (dry || tired || final_is_due (cursor)
	  || gomp_cursor_cancelled (cursor))
	{
	  cursor->gave_up = tired && !dry;
	  return cursor->gave_up && !gomp_cursor_cancelled (cursor)
		 && (rob_any (&search, GOMP_OFFER_RANGE)
		     || rob_any (&search, GOMP_OFFER_FINAL));
	}
      gomp_wait_poll (&search.wait);
      search.wait.look_ns = gomp_max (search.wait.look_ns * 2 / 3, LOOK_NS);
      search.now = gomp_rough_clock ();
      /* The clock may step back.  */
      if (search.now < search.since)
	search.since = search.now;
    }
}
