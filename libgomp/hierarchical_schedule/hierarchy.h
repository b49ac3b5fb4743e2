/* A team's groups, and what its threads keep for hierarchical loops.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A loop has no set-up that threads share and wait for.  Each thread counts the
   loops that it meets, and works every share out from the loop's bounds.  What
   is shared is a board, with a word for each group (see range.h).

   A word has few bits to name its loop, so a board serves only that many loops
   and then leads to the next.  It is used again when every thread has left it.
   A thread can thus run any distance ahead without waiting, and no word ever
   means two loops to the threads that can see it.  */

#ifndef GOMP_HIER_HIERARCHY_H
#define GOMP_HIER_HIERARCHY_H 1

#include "libgomp.h"
#include "hierarchical_schedule/batch.h"
#include "hierarchical_schedule/grain.h"
#include "hierarchical_schedule/range.h"
#include "topology/topology.h"

/* The share that a group's master chose with the partitioner.  */

struct gomp_part
{
  struct gomp_span span;
  bool ready;
};

struct gomp_board
{
  /* Guarded by the hierarchy's lock.  USERS counts the threads that have not
     left, whether or not they have come.  */
  struct gomp_board *next;
  unsigned users;
  /* For each loop that has a partitioner, a part for each group.  */
  struct gomp_part *parts[GOMP_RANGE_LOOPS];
  /* Each group's word, on a line of its own in its node's memory.  */
  struct gomp_range *words[];
};

/* A thread's place in the team's loops.  */

struct gomp_cursor
{
  /* All that taking a piece touches.  Idle threads read the batch.  */
  struct gomp_batch batch GOMP_OWN_LINE;
  /* Where the fast path ends: at the batch's end, or to measure.  */
  uint64_t stop;
  /* All ones while pieces halve towards the end of a range, or else zero.  */
  uint64_t taper;
  struct gomp_space space;
  struct gomp_grain grain;

  /* The rest of the current loop.  */
  struct gomp_part *parts;
  gomp_steal_callback_t on_steal;
  /* Shares begin at multiples of this.  */
  uint64_t quantum;
  int64_t measured_at;
  uint64_t measured_from;
  bool may_steal, impatient, ends_range, took_final;

  /* What outlasts a loop.  LOOP numbers it within BOARD.  */
  struct gomp_hierarchy *hierarchy;
  struct gomp_board *board;
  unsigned loop;
  unsigned thread, group;
  /* It left the last loop because it had waited too long for others.  */
  bool gave_up;
  /* The node whose memory holds this cursor.  */
  int node;
  struct gomp_history histories[GOMP_HISTORIES];
};

struct gomp_hierarchy
{
  struct gomp_team *team;
  unsigned nthreads, ngroups;
  /* Each group's first thread, and then NTHREADS.  */
  unsigned *masters;
  struct gomp_cursor **cursors;
  /* Where each group is.  If the team is not bound, that is nowhere and
     TOPOLOGY is NULL.  A hierarchy is freed when its team's binding changes.  */
  struct gomp_location *locations;
  const struct gomp_topology *topology;

  /* The boards in use, oldest first, and one to spare.  */
  gomp_mutex_t lock GOMP_OWN_LINE;
  struct gomp_board *boards, *spare;

  /* Written when a loop has surprised some thread.  */
  unsigned cautions[GOMP_HISTORIES] GOMP_OWN_LINE;
};

#pragma GCC visibility push(hidden)

/* Make TEAM's hierarchy, unless another thread just has, and return it.  */
extern struct gomp_hierarchy *gomp_hierarchy_create (struct gomp_team *team);

/* Move CURSOR from the last loop of its board to the start of the next.  */
extern void gomp_cursor_change_board (struct gomp_cursor *cursor);

/* Return the parts of CURSOR's loop, which has a partitioner.  */
extern struct gomp_part *gomp_cursor_parts (struct gomp_cursor *cursor);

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
  return cursor->hierarchy->masters[cursor->group];
}

static inline unsigned
gomp_cursor_members (const struct gomp_cursor *cursor)
{
  return cursor->hierarchy->masters[cursor->group + 1]
	 - gomp_cursor_master (cursor);
}

#endif /* GOMP_HIER_HIERARCHY_H */
