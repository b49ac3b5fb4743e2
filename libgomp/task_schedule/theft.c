/* Taking tasks from other threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thief looks only at threads that are offering: those of its own cell, and then
   those of other cells, the nearest first.  One idle thread of a cell does that for
   the rest, and brings back a batch.  A task that was placed, or that is on another
   node, is worth more where it is, so a thief takes it only once it has itself been
   idle for about what the move would cost.  */

#include "task_schedule/affinity.h"
#include "task_schedule/look.h"
#include "task_schedule/task.h"
#include "task_schedule/victims.h"

enum
{
  /* The most tasks in one steal.  Beyond this the steal's own cost, of about
     four transfers, is no longer a visible part of each task's.  */
  STEAL_BATCH = 32,
  /* How many tasks of an inbox a thief weighs, under its lock.  */
  INBOX_CANDIDATES = 4,
  /* Refilling a cache with a task's data takes a few microseconds.  Found with
     the sweeps of "make bench".  */
  WARM_PATIENCE_NS = 10000,
  /* Another node's data stays remote for the whole task.  */
  REMOTE_PATIENCE_NS = 30000,
  /* A thread that was to look for us, or to take a task first, and has not in this
     time has probably lost its CPU.  */
  NEIGHBOUR_PATIENCE_NS = 20000,
  /* A constrained thief digs for descendants under other tasks after this long.  */
  DIGGING_PATIENCE_NS = 50000,
  /* How many other cells a look visits, unless it is the last.  */
  CELLS_PER_LOOK = 3,
  /* What a steal, and each task in it, costs the victim in transfers.  Loot that
     was gone sooner was a loss to the team.  */
  STEAL_COST_NS = 400,
  STOLEN_TASK_COST_NS = 150,
  /* After each loss a thief pauses for twice as long, up to where its steals cost
     the victim a few percent.  */
  FIRST_PAUSE_NS = 1000,
  LAST_PAUSE_NS = 32000
};

/* Return TASK.  Unless that is null, note it as the first of COUNT that LOOK stole
   from VICTIM.  */

static struct gomp_task *
stolen (const struct gomp_look *look, struct gomp_task *task,
	const struct gomp_member *victim, unsigned count)
{
  if (task == NULL)
    return NULL;
  look->member->tasks.stole_at = gomp_rough_clock () | 1;
  look->member->tasks.loot = count;
  if (gomp_observing ())
    gomp_listener->task_steal (victim->id, gomp_task_function (task), count);
  return task;
}

/* Return whether the thread with TASKS, which has run dry, is to leave the others
   alone for now.  */

static bool
is_pausing (struct gomp_member_tasks *tasks)
{
  if (tasks->stole_at == 0 && tasks->paused_until == 0)
    return false;

  int64_t now = gomp_rough_clock ();
  if (tasks->stole_at)
    {
      bool loss = (uint64_t) (now - tasks->stole_at)
		  < STEAL_COST_NS + STOLEN_TASK_COST_NS * tasks->loot;
      tasks->pause_ns
	= loss ? gomp_min (2 * tasks->pause_ns + FIRST_PAUSE_NS, LAST_PAUSE_NS)
	       : 0;
      tasks->paused_until = now + tasks->pause_ns;
      tasks->stole_at = 0;
    }
  /* Unsigned, so that a clock that steps either way ends the pause.  */
  if ((uint64_t) (tasks->paused_until - now - 1) >= tasks->pause_ns)
    tasks->paused_until = 0;
  return tasks->paused_until != 0;
}

/* Take a task for LOOK from VICTIM's inbox: the last that is cold there, or with
   enough patience the last of all.  */

static struct gomp_task *
steal_placed (struct gomp_look *look, struct gomp_member *victim)
{
  struct gomp_task_list *inbox = &victim->tasks.inbox;
  if (gomp_list_count (inbox) == 0
      || (gomp_list_count (inbox) == 1
	  && __atomic_load_n (&victim->tasks.idle, __ATOMIC_RELAXED)))
    return NULL;

  struct gomp_task *chosen = NULL;
  int candidates = INBOX_CANDIDATES, seen = 0;
  gomp_mutex_lock (&inbox->lock);
  for (struct gomp_task *task
       = gomp_phase_has_tasks (look->member) ? inbox->tail : NULL;
       task && candidates > 0 && (!look->wanted || seen++ < INBOX_CANDIDATES);
       task = task->prev)
    if (!gomp_look_accepts (look, task))
      continue;
    else if (gomp_task_is_cold (victim, task))
      {
	chosen = task;
	break;
      }
    else if (candidates-- == INBOX_CANDIDATES
	     && look->idle_ns >= WARM_PATIENCE_NS)
      chosen = task;
  if (chosen)
    gomp_list_remove (inbox, chosen);
  gomp_mutex_unlock (&inbox->lock);
  return stolen (look, chosen, victim, 1);
}

/* Return how many tasks LOOK may take from a deque whose oldest has KIN.  */

static int
batch_limit (struct gomp_look *look, uint64_t kin)
{
  const struct gomp_task *constraint = look->search->constraint;
  if (constraint && !gomp_kin_may_descend (kin, constraint))
    {
      look->refused = true;
      return look->idle_ns >= DIGGING_PATIENCE_NS;
    }
  return (constraint == NULL || kin == gomp_kin_of_children (constraint))
	     && gomp_deque_room (&look->member->tasks.deque) >= STEAL_BATCH
	   ? STEAL_BATCH
	   : 1;
}

/* Take the oldest task of VICTIM's deque for LOOK, and some of its siblings for
   the thief's own deque.  */

static struct gomp_task *
steal_oldest (struct gomp_look *look, struct gomp_member *victim)
{
  struct gomp_member *member = look->member;
  struct gomp_deque *deque = &victim->tasks.deque;
  struct gomp_task *taken[STEAL_BATCH];
  uint64_t kin;
  int count;

  /* A thief that loses a race goes elsewhere, or many would fight for each task.  */
  do
    {
      uint64_t anchor;
      int32_t size = gomp_deque_survey (deque, &anchor);
      if (size <= 0 || !gomp_phase_has_tasks (member))
	return NULL;
      gomp_prepare_deque (member);
      kin = gomp_deque_oldest_kin (deque, anchor);
      int limit = batch_limit (look, kin);
      if (limit == 0)
	return NULL;
      count = gomp_deque_steal (deque, anchor, size, taken, limit);
    }
  while (count == 0 && gomp_look_is_last (look));

  int kept = 0;
  for (int i = 0; i < count; i++)
    gomp_block_prefetch (taken[i]);
  for (int i = 0; i < count; i++)
    if (gomp_look_accepts (look, taken[i]))
      taken[kept++] = taken[i];
    else
      /* In the inbox anyone can examine it, and it no longer hides the rest.  */
      gomp_post_task (member, victim, taken[i]);

  /* So that they are popped in the order in which they were made.  */
  for (int i = kept - 1; i > 0; i--)
    gomp_deque_push (&member->tasks.deque, taken[i], kin);
  if (kept > 1)
    gomp_offer_task (member, member);
  return stolen (look, kept ? taken[0] : NULL, victim, kept);
}

/* Return whether HOLDER, which is offering, has tasks.  If not, LOOK ends its
   loan and perhaps its offer.  */

static bool
confirm_offer (const struct gomp_look *look, struct gomp_member *holder)
{
  struct gomp_team_tasks *team = &holder->team->tasks;
  if (gomp_holds_tasks (holder))
    return true;
  gomp_repay (&holder->tasks.deque.loan, &team->lent_to_deques);
  /* A few queues are scanned sooner than offers come and go.  */
  return (team->ncells > 1 || gomp_look_is_last (look))
	 && gomp_retract (look->member, holder);
}

/* Take a task for LOOK from VICTIM.  */

static struct gomp_task *
rob (struct gomp_look *look, struct gomp_member *victim)
{
  struct gomp_node_tasks *node = victim->tasks.node;
  if (!confirm_offer (look, victim))
    return NULL;

  look->search->passed_over = true;
  struct gomp_task *task = look->wanted ? NULL : steal_oldest (look, victim);
  if (task == NULL && node != look->member->tasks.node)
    {
      if (look->idle_ns < REMOTE_PATIENCE_NS)
	return NULL;
      if (node->first == victim)
	task
	  = stolen (look, gomp_take_listed (look, &node->queue, true), victim, 1);
    }
  return task ? task : steal_placed (look, victim);
}

/* Take a task for LOOK from those THREADS of CELL, starting at the rank FROM.  */

static struct gomp_task *
rob_cell (struct gomp_look *look, const struct gomp_task_cell *cell,
	  uint64_t threads, unsigned from)
{
  struct gomp_task *task = NULL;
  while (threads && task == NULL)
    {
      unsigned rank = gomp_next_bit (threads, from);
      threads &= ~gomp_bit (rank);
      task = rob (look, cell->members[rank]);
    }
  return task;
}

/* Return whether LOOK is to leave the tasks of CELL to that cell's idle threads.  */

static bool
has_better_claim (const struct gomp_look *look,
		  const struct gomp_task_cell *cell)
{
  if (look->idle_ns < NEIGHBOUR_PATIENCE_NS)
    return gomp_roll_of (cell, GOMP_ROLL_LOOKING) != 0;
  if (cell->node != look->member->tasks.node)
    for (unsigned rank = 0; rank < cell->count; rank++)
      if (__atomic_load_n (&cell->members[rank]->tasks.idle, __ATOMIC_RELAXED))
	return true;
  return false;
}

/* Take a task for LOOK from the cells with BIT, other than its own.  */

static struct gomp_task *
rob_cells (struct gomp_look *look, unsigned bit)
{
  struct gomp_member *member = look->member;
  const struct gomp_team_tasks *team = &member->team->tasks;
  struct gomp_task *task = NULL;

  for (unsigned i = bit; i < team->ncells && task == NULL;
       i += GOMP_SUMMARY_BITS)
    {
      const struct gomp_task_cell *cell = team->cells[i];
      __builtin_prefetch (&cell->rolls[GOMP_ROLL_LOOKING]);
      uint64_t threads = gomp_roll_of (cell, GOMP_ROLL_OFFERING);
      if (cell == member->tasks.cell || threads == 0)
	continue;
      if (!has_better_claim (look, cell))
	task = rob_cell (look, cell, threads, gomp_draw (member) % cell->count);
    }
  if (task == NULL && gomp_retract_cells (member, bit))
    look->search->passed_over = true;
  return task;
}

/* Return the bits of the cells that LOOK is to search.  */

static uint64_t
cells_to_search (struct gomp_look *look)
{
  struct gomp_member *member = look->member;
  const struct gomp_task_cell *own = member->tasks.cell;
  if (look->search->constraint == NULL && look->idle_ns < NEIGHBOUR_PATIENCE_NS
      && (gomp_roll_of (own, GOMP_ROLL_LOOKING)
	  & (gomp_bit (member->tasks.rank) - 1)))
    return 0;

  uint64_t cells = gomp_roll_summary (member->team, GOMP_ROLL_OFFERING);
  if (member->team->tasks.ncells <= GOMP_SUMMARY_BITS)
    cells &= ~gomp_bit (own->index);
  return cells && look->idle_ns == 0 ? cells & gomp_cells_on_node (member)
				     : cells;
}

struct gomp_task *
gomp_steal_task (struct gomp_look *look)
{
  struct gomp_member *member = look->member;
  const struct gomp_task_cell *own = member->tasks.cell;
  if (is_pausing (&member->tasks) && !gomp_look_is_last (look))
    return NULL;

  /* Its neighbour in rank is the one that may share its core.  */
  uint64_t threads = gomp_roll_of (own, GOMP_ROLL_OFFERING);
  uint64_t self = gomp_bit (member->tasks.rank);
  if (threads & self)
    confirm_offer (look, member);
  struct gomp_task *task
    = rob_cell (look, own, threads & ~self, member->tasks.rank ^ 1);
  if (task || member->team->tasks.ncells == 1)
    return task;

  uint64_t cells = cells_to_search (look);
  for (int visits = 0; cells && task == NULL
		       && (visits < CELLS_PER_LOOK || gomp_look_is_last (look));
       visits++)
    {
      unsigned bit
	= gomp_next_bit (gomp_nearest_cells (member, cells), gomp_draw (member)
			 % member->team->tasks.ncells);
      cells &= ~gomp_bit (bit);
      task = rob_cells (look, bit);
    }
  return task;
}
