/* Taking tasks from other threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thief looks only at threads that are offering: those of its own cell, and then
   those of other cells, the nearest first.  While few cells offer, as few idle threads
   of a cell do that for the rest, and bring back a batch.  A task that was placed, or that is on another
   node, is worth more where it is, so a thief takes it only once it has itself been
   idle for about what the move would cost.  */

#include "task_schedule/affinity.h"
#include "task_schedule/deal.h"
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
  /* How many threads of other cells a look visits, unless it is the last.
     The thread does not see meanwhile that its wait is over.  */
  FAR_VISITS = 4,
  /* A thief goes far in at least one look of 2 to this power.  */
  MAX_RIVALRY = 4,
  /* By these times a thread, and then a cell, is not about to offer again.  */
  RETRACTING_PATIENCE_NS = 30000,
  PRUNING_PATIENCE_NS = 100000,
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
  if (chosen)
    gomp_took_last (look->member, victim);
  return stolen (look, chosen, victim, 1);
}

/* Return how many tasks LOOK may take from a deque whose oldest has KIN.  */

static int
batch_limit (struct gomp_look *look, uint64_t kin)
{
  const struct gomp_task *constraint = look->search->constraint;
  struct gomp_deque *own = &look->member->tasks.deque;
  const struct gomp_task *tied = look->search->tied;
  if ((constraint && !gomp_kin_may_descend (kin, constraint))
      || (tied && !gomp_kin_may_descend (kin, tied)))
    {
      look->refused = true;
      return look->idle_ns >= DIGGING_PATIENCE_NS && !look->search->shallow;
    }
  return (constraint == NULL || gomp_kin_may_be_child (kin, constraint))
	     && !gomp_deque_has (own, own->mask + 1 - STEAL_BATCH)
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
  int count, size;

  /* A thief from afar that loses a race goes elsewhere, or many would fight for each task.  */
  do
    {
      uint64_t anchor;
      size = gomp_deque_survey (deque, &anchor);
      if (size <= 0 || !gomp_phase_has_tasks (member))
	return NULL;
      gomp_prepare_deque (member);
      kin = gomp_deque_kin (deque, anchor);
      int limit = batch_limit (look, kin);
      if (limit == 0)
	return NULL;
      count = gomp_deque_steal (deque, anchor, size, taken, limit);
    }
  while (
    count == 0
    && (gomp_look_is_last (look) || victim->tasks.cell == member->tasks.cell));
  look->outrun = count == 0;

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
  /* A loop may make tasks as fast as they are taken.  */
  if (count == size && !__atomic_load_n (&deque->repeats, __ATOMIC_RELAXED))
    gomp_took_last (member, victim);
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

  /* Whoever took its last task has done that, if it pays.  All who came too late
     would fight for one line.  */
  if (gomp_look_is_last (look)
      || (team->ncells > 1
	  && (holder == look->member
	      || look->idle_ns >= RETRACTING_PATIENCE_NS)))
    return gomp_retract (look->member, holder);
  look->search->disturbed = true;
  return false;
}

/* Take a task for LOOK from VICTIM.  */

static struct gomp_task *
rob (struct gomp_look *look, struct gomp_member *victim)
{
  struct gomp_node_tasks *node = victim->tasks.node;
  look->outrun = false;
  struct gomp_task *task = look->wanted ? NULL : steal_oldest (look, victim);
  look->visits--;
  if (task || !(look->outrun || confirm_offer (look, victim)))
    return task;

  look->search->passed_over = look->search->disturbed = true;
  if (node != look->member->tasks.node)
    {
      if (look->idle_ns < REMOTE_PATIENCE_NS)
	return NULL;
      if (node->first == victim)
	task = stolen (look, gomp_take_listed (look, &node->queue, true),
		       victim, 1);
    }
  return task ? task : steal_placed (look, victim);
}

/* Return whether LOOK may visit another thread.  */

static bool
may_go_on (const struct gomp_look *look)
{
  return look->visits > 0 || gomp_look_is_last (look);
}

/* Take a task for LOOK from those THREADS of CELL, starting at the rank FROM.  */

static struct gomp_task *
rob_cell (struct gomp_look *look, const struct gomp_task_cell *cell,
	  uint64_t threads, unsigned from)
{
  struct gomp_task *task = NULL;
  while (threads && task == NULL && may_go_on (look))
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
  if (look->denied_ns < NEIGHBOUR_PATIENCE_NS)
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
  return task;
}

/* Return those of CELLS, bits of the summary, that have a thread offering.  */

static uint64_t
cells_offering (struct gomp_look *look, uint64_t cells)
{
  const struct gomp_team_tasks *team = &look->member->team->tasks;
  uint64_t found = 0;
  for (uint64_t left = cells; left; left &= left - 1)
    for (unsigned i = gomp_next_bit (left, 0); i < team->ncells;
	 i += GOMP_SUMMARY_BITS)
      if (gomp_roll_of (team->cells[i], GOMP_ROLL_OFFERING))
	found |= gomp_bit (i);

  /* Every idle thread reads the summary, so it is changed seldom.  */
  if (look->idle_ns >= PRUNING_PATIENCE_NS)
    for (uint64_t left = cells & ~found; left; left &= left - 1)
      if (gomp_retract_cells (look->member, gomp_next_bit (left, 0)))
	found |= left & -left;
  return found;
}

/* Return whether LOOK is to leave CELLS to other thieves.  The more there are, the
   more of a cell's idle threads go for them.  Each visit costs the victim a transfer,
   so thieves that keep failing back off at random, as stations on a cable do.  */

static bool
leaves_to_others (const struct gomp_look *look, uint64_t cells)
{
  const struct gomp_member_tasks *own = &look->member->tasks;
  unsigned count = __builtin_popcountll (cells);
  return look->search->constraint == NULL
	 && look->denied_ns < NEIGHBOUR_PATIENCE_NS
	 && (gomp_draw (look->member) % (1U << own->rivalry) >= count
	     || (unsigned) __builtin_popcountll (
		  gomp_roll_of (own->cell, GOMP_ROLL_LOOKING)
		  & (gomp_bit (own->rank) - 1))
		  >= count);
}

/* Take a task for LOOK from another cell than its own.  */

static struct gomp_task *
scout (struct gomp_look *look)
{
  struct gomp_member *member = look->member;
  unsigned ncells = member->team->tasks.ncells;
  uint64_t left = gomp_roll_summary (member->team, GOMP_ROLL_OFFERING),
	   seen = 0;
  struct gomp_task *task = NULL;
  if (ncells <= GOMP_SUMMARY_BITS)
    left &= ~gomp_bit (member->tasks.cell->index);
  if (left && look->idle_ns == 0)
    left &= gomp_cells_on_node (member);
  if (left && look->denied_ns < NEIGHBOUR_PATIENCE_NS
      && gomp_is_dealing (member->team))
    {
      look->search->passed_over = true;
      return NULL;
    }

  look->visits = FAR_VISITS;
  while (left && task == NULL && may_go_on (look))
    {
      uint64_t tier = gomp_nearest_cells (member, left);
      uint64_t cells = cells_offering (look, tier);
      left &= ~tier;
      seen |= cells;
      look->search->passed_over |= cells != 0;
      if (cells && leaves_to_others (look, seen))
	continue;
      while (cells && task == NULL && may_go_on (look))
	{
	  unsigned bit = gomp_next_bit (cells, gomp_draw (member) % ncells);
	  cells &= ~gomp_bit (bit);
	  task = rob_cells (look, bit);
	}
    }

  unsigned *rivalry = &member->tasks.rivalry;
  if (task)
    *rivalry -= *rivalry > 0;
  else if (look->visits < FAR_VISITS && look->search->constraint == NULL)
    *rivalry = gomp_min (*rivalry + 2, MAX_RIVALRY);
  return task;
}

struct gomp_task *
gomp_steal_task (struct gomp_look *look)
{
  struct gomp_member *member = look->member;
  const struct gomp_task_cell *own = member->tasks.cell;
  if (look->search->homebound
      || (is_pausing (&member->tasks) && !gomp_look_is_last (look)))
    return NULL;

  /* Its neighbour in rank is the one that may share its core.  */
  uint64_t threads = gomp_roll_of (own, GOMP_ROLL_OFFERING);
  uint64_t self = gomp_bit (member->tasks.rank);
  look->visits = GOMP_TASK_CELL;
  if (threads & self)
    confirm_offer (look, member);
  struct gomp_task *task
    = rob_cell (look, own, threads & ~self, member->tasks.rank ^ 1);
  return task || member->team->tasks.ncells == 1 ? task : scout (look);
}
