/* What a team and its threads keep for hierarchical loops.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A loop has no set-up that threads share and wait for, unless terms.c finds that they
   might disagree.  Each thread counts the loops that it meets, and works out where it
   starts from the loop's bounds and its plan, if it has one.  A thread can thus run any
   distance ahead.  */

#ifndef GOMP_HIER_HIERARCHY_H
#define GOMP_HIER_HIERARCHY_H 1

#include "libgomp.h"
#include "hierarchical_schedule/batch.h"
#include "hierarchical_schedule/grain.h"
#include "hierarchical_schedule/kind.h"
#include "hierarchical_schedule/range.h"

/* What all threads of a loop must agree on.  */

struct gomp_terms
{
  struct gomp_space space;
  /* The user's chunk size, or 0 for a grain that adapts.  */
  uint64_t chunk;
  const struct gomp_plan *plan;
};

/* Whom a thread may take work from.  */

enum gomp_reach
{
  GOMP_REACH_NOBODY,
  GOMP_REACH_GROUP,
  GOMP_REACH_TEAM
};

/* A thread's place in the team's loops.  */

struct gomp_cursor
{
  struct gomp_range range GOMP_OWN_LINE;
  struct gomp_offer offer GOMP_OWN_LINE;

  /* All that taking a piece touches.  STOP is where the batch ended when it was claimed.
     TERMS change under the range's lock.  */
  struct gomp_batch batch GOMP_OWN_LINE;
  uint64_t stop;
  struct gomp_terms terms;
  struct gomp_grain grain;

  /* Fixed for the loop.  */
  struct gomp_turn turn;
  struct gomp_cut cut;
  uint64_t key, digest;
  gomp_steal_callback_t on_steal;
  enum gomp_reach reach;
  /* Whether a partitioner chose the shares, and whether a thread may go on after the
     final chunk.  */
  bool partitioned, free_end;
  /* Whether its switches allow it a plan, and whether this run goes into LOG.  */
  bool plannable, logged;
  /* Whether the thread has taken its whole block on trust, and knows how long that takes.  */
  bool in_one_go;
  /* Whether it must not trust the loop until it has seen that another thread has come.  */
  bool watchful;
  /* These are null if the loop is new.  */
  struct gomp_kind *kind;
  struct gomp_history *history;

  /* Where and when the batch began, or trusted batches did.  */
  uint64_t began_from;
  int64_t began_at;
  /* The batch is stolen work; it is the final chunk; nothing can follow it.  */
  bool on_stolen, on_final, drained;
  /* The thread has been told that the loop has nothing more for it.  */
  bool finished;
  /* The segments of the plan in which the range last began and ended, and the planned
     time of what the thread has claimed of its own part.  */
  const struct gomp_segment *segment, *last_segment;
  uint64_t planned_ns;
  /* It has claimed the last of that part, so nothing was taken from it.  */
  bool ran_own_part;
  struct gomp_experience run;

  /* What outlasts a loop.  */
  struct gomp_hierarchy *hierarchy;
  unsigned thread, group;
  /* The node whose memory holds this cursor.  */
  int node;
  /* It left the last loop because it had waited too long for others.  */
  bool gave_up;
  /* How long a line takes to come from its own cell, and from another.  */
  unsigned transfer_ns[2];
  /* Where its next look at another cell begins.  */
  unsigned stride;
  /* Of one loop in a phase.  */
  struct gomp_kind *logged_kind GOMP_OWN_LINE;
  struct gomp_log log;
};

struct gomp_hierarchy
{
  struct gomp_team *team;
  struct gomp_groups groups;
  unsigned size_limit;
  struct gomp_cursor **cursors;
  /* Where each group is.  If the team is not bound, that is nowhere and
     TOPOLOGY is NULL.  A hierarchy is freed when its team's binding changes.  */
  struct gomp_location *locations;
  const struct gomp_topology *topology;
  /* The whole team's tree, and that of each group, unless all have one thread.  */
  struct gomp_tree tree, forest;
  /* What it adds to a balanced loop to look for work.  */
  unsigned look_ns;
  /* What it adds to the time of a batch to take that time.  */
  unsigned timing_ns;
  /* The memory of terms.c.  */
  void *tickets;

  struct gomp_kinds kinds GOMP_OWN_LINE;
};

#pragma GCC visibility push(hidden)

/* Make TEAM's hierarchy, unless another thread just has, and return it.  */
extern struct gomp_hierarchy *gomp_hierarchy_create (struct gomp_team *team);

#pragma GCC visibility pop

/* Return the cursor of THR, which is in a team.  */

static inline struct gomp_cursor *
gomp_cursor_of (struct gomp_thread *thr)
{
  /* Pairs with the release in gomp_hierarchy_create.  */
  struct gomp_hierarchy *hierarchy
    = __atomic_load_n (&thr->ts.team->hierarchy, __ATOMIC_ACQUIRE);
  if (gomp_unlikely (hierarchy == NULL))
    hierarchy = gomp_hierarchy_create (thr->ts.team);
  return hierarchy->cursors[thr->ts.team_id];
}

/* Return whether THR has no other thread in its team.  */

static inline bool
gomp_thread_alone (const struct gomp_thread *thr)
{
  return thr->ts.team == NULL || thr->ts.team->nthreads == 1;
}

/* Return the first thread of CURSOR's group, and how many it has.  */

static inline unsigned
gomp_cursor_master (const struct gomp_cursor *cursor)
{
  return cursor->hierarchy->groups.masters[cursor->group];
}

static inline unsigned
gomp_cursor_members (const struct gomp_cursor *cursor)
{
  return cursor->hierarchy->groups.masters[cursor->group + 1]
	 - gomp_cursor_master (cursor);
}

/* Return the tree in which CURSOR, which may take from somebody, looks for work.  */

static inline const struct gomp_tree *
gomp_cursor_tree (const struct gomp_cursor *cursor)
{
  return cursor->reach == GOMP_REACH_TEAM ? &cursor->hierarchy->tree
					  : &cursor->hierarchy->forest;
}

/* Return whether the thread after CURSOR's, among those that it may take from, has come to its
   loop or is being robbed.  If any thread stays away, this is false for one that has not.  */

static inline bool
gomp_cursor_accompanied (const struct gomp_cursor *cursor)
{
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  unsigned first = 0, count = hierarchy->groups.nthreads;
  if (cursor->reach == GOMP_REACH_GROUP)
    {
      first = gomp_cursor_master (cursor);
      count = gomp_cursor_members (cursor);
    }
  unsigned next
    = cursor->thread + 1 < first + count ? cursor->thread + 1 : first;
  return !cursor->run.robbed_absent
	 && gomp_offer_load (&hierarchy->cursors[next]->offer,
			     gomp_turn_mark (cursor->turn))
		.state
	      != GOMP_OFFER_ABSENT;
}

/* Return whether the region of CURSOR's team has been cancelled.  */

static inline bool
gomp_cursor_cancelled (const struct gomp_cursor *cursor)
{
  return gomp_cancel_var
	 && __atomic_load_n (&cursor->hierarchy->team->team_cancelled,
			     __ATOMIC_RELAXED);
}

#endif /* GOMP_HIER_HIERARCHY_H */
