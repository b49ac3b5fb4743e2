/* Dealing the tasks of a taskloop out to idle cells.  See deal.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/deal.h"
#include "task_schedule/queue.h"
#include "task_schedule/task.h"

enum
{
  /* What one halving takes to arrive, with the spreading within a cell counted as
     another.  Found with the taskloop of the simulated machines.  */
  HALVING_NS = 2600,
  /* How many cells of a half are asked for a thread.  */
  CELLS_ASKED = 2,
  /* After a phase's first task, neighbours that were looking at the last barrier have
     left it by the first time, and those at the next are looking by the second.  Threads
     on another socket may take until the third.  */
  LEAVING_NS = 400,
  ROUSING_NS = 1500,
  FAR_ROUSING_NS = 3000
};

/* Return a thread that is looking for work in the first cells of HAND, or NULL.  MEMBER
   is the caller.  */

static struct gomp_member *
find_taker (struct gomp_member *member, const struct gomp_hand *hand)
{
  unsigned end = gomp_min (hand->end_cell, hand->first_cell + CELLS_ASKED);
  for (unsigned i = hand->first_cell; i < end; i++)
    {
      const struct gomp_task_cell *cell = member->team->tasks.cells[i];
      uint64_t threads = gomp_roll_of (cell, GOMP_ROLL_LOOKING);
      if (threads)
	return cell
	  ->members[gomp_next_bit (threads, gomp_draw (member) % cell->count)];
    }
  return NULL;
}

/* Return whether about half of the threads of CELL, or more, are looking.  */

static bool
is_cell_idle (const struct gomp_task_cell *cell)
{
  return (unsigned) __builtin_popcountll (
	   gomp_roll_of (cell, GOMP_ROLL_LOOKING))
	 >= cell->count / 2;
}

/* Return whether CELL is idle within LIMIT_NS of a phase's first task at START.  */

static bool
becomes_idle (const struct gomp_task_cell *cell, int64_t start,
	      uint64_t limit_ns)
{
  for (;; gomp_pause ())
    {
      uint64_t ns = gomp_rough_clock () - start;
      if (ns >= LEAVING_NS && is_cell_idle (cell))
	return true;
      if (ns >= limit_ns)
	return false;
    }
}

/* Return whether MEMBER, the caller, has reason to think that most of its team is idle. */

static bool
is_team_idle (struct gomp_member *member)
{
  const struct gomp_team_tasks *team = &member->team->tasks;
  const struct gomp_task_cell *own = member->tasks.cell;
  const struct gomp_task_cell *far
    = team->cells[(own->index + team->ncells / 2) % team->ncells];
  if (gomp_phase_has_tasks (member))
    return is_cell_idle (own) && is_cell_idle (far);

  int64_t start = gomp_rough_clock ();
  gomp_begin_deferring (member);
  return becomes_idle (own, start, ROUSING_NS)
	 && becomes_idle (far, start, FAR_ROUSING_NS);
}

/* Return whether a deal that TEAM began at the time THEN may still be under way.  */

static bool
is_recent (const struct gomp_team_tasks *team, int64_t then)
{
  uint64_t halvings = 33 - __builtin_clz (team->ncells - 1);
  /* Unsigned, so that a clock that steps either way ends it.  */
  return (uint64_t) (gomp_rough_clock () - then) < halvings * HALVING_NS;
}

struct gomp_hand
gomp_begin_deal (struct gomp_member *member, uint64_t count, uint64_t batch)
{
  struct gomp_team_tasks *team = &member->team->tasks;
  struct gomp_hand hand = { .end = count };
  /* A loop deep within tasks is one of many, and a cell's share must be worth sending.  */
  if (team->ncells == 1 || count < team->ncells
      || gomp_thread ()->task->depth > 1 || gomp_team_is_crowded (member->team)
      || (batch > 1 && batch >= count / team->ncells) || !is_team_idle (member))
    return hand;

  /* Two deals at once would go to the same threads.  */
  int64_t last = __atomic_load_n (&team->dealt_at, __ATOMIC_RELAXED);
  if (!is_recent (team, last)
      && __atomic_compare_exchange_n (&team->dealt_at, &last,
				      gomp_rough_clock (), false,
				      __ATOMIC_RELAXED, __ATOMIC_RELAXED))
    hand.end_cell = team->ncells;
  return hand;
}

/* Return how many threads the cells of TEAM from FIRST up to END have.  */

static unsigned
threads_in (const struct gomp_team *team, unsigned first, unsigned end)
{
  const struct gomp_task_cell *last = team->tasks.cells[end - 1];
  return last->before + last->count - team->tasks.cells[first]->before;
}

struct gomp_member *
gomp_cut_hand (struct gomp_member *member, struct gomp_hand *hand,
	       struct gomp_hand *part)
{
  unsigned cell = (hand->first_cell + hand->end_cell) / 2;
  unsigned all = threads_in (member->team, hand->first_cell, hand->end_cell);
  unsigned lower = threads_in (member->team, hand->first_cell, cell);
  uint64_t tasks = hand->end - hand->first;
  uint64_t task = hand->first + tasks / all * lower + tasks % all * lower / all;
  /* Each cell gets at least one.  */
  task = gomp_min (gomp_max (task, hand->first + (cell - hand->first_cell)),
		   hand->end - (hand->end_cell - cell));

  *part = *hand;
  struct gomp_hand *low = member->tasks.cell->index < cell ? hand : part;
  struct gomp_hand *high = low == hand ? part : hand;
  low->end_cell = high->first_cell = cell;
  low->end = high->first = task;
  return find_taker (member, part);
}

bool
gomp_is_dealing (const struct gomp_team *team)
{
  return is_recent (&team->tasks,
		    __atomic_load_n (&team->tasks.dealt_at, __ATOMIC_RELAXED));
}
