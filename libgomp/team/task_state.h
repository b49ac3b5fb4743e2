/* Tasks, and what threads and teams keep for them.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* libgomp.h includes this in place of upstream's definitions.  The fields that
   upstream's files use keep upstream's names.  task_schedule/task.h tells a task's life.  */

#ifndef GOMP_TEAM_TASK_STATE_H
#define GOMP_TEAM_TASK_STATE_H 1

#include "sync/mutex.h"
#include "topology/topology.h"

enum gomp_task_kind
{
  GOMP_TASK_IMPLICIT,
  GOMP_TASK_EXPLICIT,
  /* Not a task, but what counts those of a taskgroup, or those that an undeferred
     task depends on.  */
  GOMP_TASK_MARKER,
  /* Not a task, but what one set of siblings follows in place of another: see
     task_schedule/depend.c.  */
  GOMP_TASK_JOIN
};

/* The rare things that a task can have, so that one test finds it has none.  */

enum gomp_task_feature
{
  GOMP_TASK_HAS_DEPEND = 1,
  GOMP_TASK_HAS_DETACH = 2,
  GOMP_TASK_HAS_DATA = 4,
  GOMP_TASK_HAS_HEAP_ARGS = 8,
  GOMP_TASK_IS_TARGET = 16,
  GOMP_TASK_IS_UNTIED = 32,
  /* Its arguments have destructors, so it runs even when cancelled.  */
  GOMP_TASK_MUST_RUN = 64,
  /* The program said where it is to run.  */
  GOMP_TASK_IS_PLACED = 128,
  /* It is a sample of how long its function takes.  */
  GOMP_TASK_IS_TIMED = 256,
  /* It is not the program's, but stands for some tasks of a taskloop.  */
  GOMP_TASK_IS_RANGE = 512
};

/* Where a task is to be queued.  */

struct gomp_destination
{
  enum
  {
    GOMP_TO_ANYWHERE,
    GOMP_TO_THREAD,
    GOMP_TO_NODE
  } kind : 2;
  /* A thread of the team, or a node's index in the topology.  */
  unsigned index : 30;
};

struct gomp_task
{
  /* The first 64 bytes are what other threads write, and what the task's own
     thread does not touch while it runs.  */
  uint64_t shared_count;
  void (*fn) (void *);
  void *fn_data;
  /* Links in a gomp_task_list.  */
  struct gomp_task *next, *prev;
  /* The tasks that depend on it, how many it still depends on, and how many of
     its subtree, its event and its parent's table still need its memory.  */
  struct gomp_edge *successors;
  unsigned blockers, holds;
  /* Which of its two endings, the body's and the event's, have come.  */
  unsigned endings;
  int priority;

  /* Fixed once it has started.  SCOPE is the parent, or a taskgroup of the
     parent's, and CREATOR is the thread that runs the parent.  */
  struct gomp_task *parent, *scope;
  struct gomp_member *creator, *member;
  /* A Bloom filter of itself and its ancestors.  */
  uint64_t family;
  unsigned depth;
  unsigned char kind;
  bool final_task;
  unsigned short features;

  /* Its own thread's.  */
  uint64_t own_count;
  /* The deque's bottom when it started: all above are its descendants.  */
  int64_t mark;
  struct gomp_taskgroup *taskgroup;
  struct gomp_task_icv icv;
  struct gomp_depend_table *depend_hash;
  /* Where its next children go.  */
  struct gomp_destination placement;
  bool body_done;
  /* It has been put back once, to let older tasks go first.  */
  bool postponed;
  /* PARENT is a more distant ancestor, for which it is no child.  */
  bool adopted;
  /* What tools see of it.  This is set only if there are any.  */
  struct gomp_told_task *told;
};

struct gomp_taskgroup
{
  struct gomp_taskgroup *prev;
  /* The task that began it, and the scope of the tasks which that makes in it.
     Both are null for the group of a region's own task reductions.  */
  struct gomp_task *owner, *scope;
  uintptr_t *reductions;
  bool cancelled, workshare;
};

/* A thread's own queue: see task_schedule/deque.h.  */

struct gomp_slot
{
  struct gomp_task *task;
  /* Tells a thief of the task's parent, as it may not touch the task itself.  */
  uint64_t kin;
};

struct gomp_deque
{
  /* Set before the first push.  */
  struct gomp_slot *slots;
  unsigned mask;

  /* Written by the owner.  */
  int64_t bottom GOMP_OWN_LINE;
  /* The kin of the last task pushed, and whether the one before had it too.  */
  uint64_t last_kin;
  bool repeats;
  /* How many tasks it may hold beyond its own share.  Anyone who finds it empty
     gives that back.  */
  unsigned loan;
  /* The highest bottom since the owner last changed the tag.  */
  int64_t high;
  /* The top, when the owner last needed it.  */
  int64_t top_seen;

  /* Written by thieves: the tag, and the top in the low half.  */
  uint64_t anchor GOMP_OWN_LINE;
};

/* A queue that any thread may add to and take from, under its lock.  */

struct gomp_task_list
{
  gomp_mutex_t lock;
  /* May be read without the lock, as a hint.  */
  unsigned count;
  struct gomp_task *head, *tail;
  /* Where each priority ends in it, once it has had a task with one.  */
  struct gomp_priorities *priorities;
  /* How many tasks it may hold beyond its own share, until it is next empty.  */
  unsigned loan;
};

enum
{
  /* How many of a task's pieces of data are followed.  Few tasks name more, and
     the largest is always among them.  */
  GOMP_TASK_DATA_ITEMS = 4,
  /* The free blocks that a thread keeps: 32 KiB, so they stay in its cache.  */
  GOMP_THREAD_BLOCKS = 64,
  /* The threads of a cell: those of a chiplet, and few enough to scan.  */
  GOMP_TASK_CELL = 8,
  /* The distances that a thief tells apart.  */
  GOMP_TASK_TIERS = 4,
  /* A thread keeps 2 to this power records of how long functions take.  */
  GOMP_BRIEF_BITS = 6,
  /* Likewise a team, of its taskloops.  */
  GOMP_BATCH_BITS = 5
};

/* The data that a task names.  The first item decides where it runs.  */

struct gomp_task_data
{
  const void *items[GOMP_TASK_DATA_ITEMS];
  size_t first_size, total_size;
  unsigned count;
  /* It comes from an affinity clause, and not from dependences.  */
  bool is_explicit;
};

/* The sets of threads that a team keeps: see task_schedule/roll.h.  */

enum gomp_roll
{
  /* Those whose queues may have tasks.  */
  GOMP_ROLL_OFFERING,
  /* Those that would take any task, and are spinning or are asleep.  */
  GOMP_ROLL_LOOKING,
  GOMP_ROLL_PARKED,
  GOMP_ROLLS
};

struct gomp_roll_word
{
  uint64_t bits GOMP_OWN_LINE;
};

/* A few threads that are close together, in their node's memory.  */

struct gomp_task_cell
{
  struct gomp_roll_word rolls[GOMP_ROLLS];
  /* The lock that one of its threads watches for the rest: see sync/mutex.c.  */
  const gomp_mutex_t *watched GOMP_OWN_LINE;
  struct gomp_member *members[GOMP_TASK_CELL] GOMP_OWN_LINE;
  /* BEFORE counts the threads of the cells with a lower INDEX.  */
  unsigned count, index, before;
  struct gomp_node_tasks *node;
};

/* A thread's parked tasks: see task_schedule/parking.h.  */

struct gomp_parking
{
  /* In the order of their turns, and again those that are inside a tied task.  */
  struct gomp_parked *first, *last, *tied;
  /* The task that the current stack began with, or NULL for the thread's own.  */
  struct gomp_task *root;
  /* How many there are, and how many more turns pass before a yield looks for a new task.  */
  unsigned count, turns;
  /* The program's locks that the current stack has taken less those that it has let go,
     and for how many parked ones that is not zero.  */
  unsigned locks, holders;
  /* The yields that were made with a lock held.  */
  unsigned held_yields;
  /* The turns of waiting tasks in this round, and whether any task has got on in it.  */
  unsigned idle_turns;
  bool busy;
  /* The phase in which its deque last held the tasks of several stacks, plus one.  */
  unsigned mixed_in;
  /* It last looked at other threads then, and is not to again for this long.  */
  int64_t looked_at;
  unsigned pause_ns;
  /* When it last started a task, and when it first found that it had no stack for one.  */
  int64_t started_at, stalled_at;
  /* When it last timed its turns, how many it has had since, and what it has added to the
     team's count of parked tasks.  */
  int64_t timed_at;
  unsigned untimed, told;
  /* When a round of turns last ended with no start.  */
  int64_t round_at;
  /* Its wait while all its tasks wait.  */
  struct gomp_wait wait;
};

struct gomp_member_tasks
{
  /* Fixed while the team is seated.  RANK is its place in its cell.  */
  struct gomp_task_cell *cell GOMP_OWN_LINE;
  unsigned rank;
  struct gomp_node_tasks *node;
  /* For each hash of an address, WEAR when it last worked there.  */
  uint32_t *last_worked;

  struct gomp_deque deque;

  /* Tasks that other threads, or their data, have placed here.  */
  struct gomp_task_list inbox GOMP_OWN_LINE;
  /* It is looking for any task at all, and so will empty its inbox itself.  */
  bool idle GOMP_OWN_LINE;
  /* It is in the region, and not yet to notice that the team has tasks.  */
  bool present;

  /* Written only around sleeps.  The doorbell rings when a task that it may be
     waiting for ends.  */
  struct gomp_event doorbell GOMP_OWN_LINE;
  /* While it is parked, where it sleeps and with which futex bit.  */
  struct gomp_event *parked_at;
  unsigned parked_bit;
  /* The task that it naps in, waiting for descendants.  */
  const struct gomp_task *napping_in;

  /* How much work has gone through its cache.  Thieves read this.  */
  uint32_t wear GOMP_OWN_LINE;

  /* Its own.  */
  unsigned nfree GOMP_OWN_LINE;
  /* Blocks for undeferred tasks: see task_schedule/undeferred.h.  */
  struct gomp_task *ready;
  /* The tasks in its deque below this may be another stack's.  */
  int64_t floor;
  /* Huge while a parked task forbids this stack some tied tasks, and otherwise zero.  */
  int64_t barred;
  struct gomp_task *free[GOMP_THREAD_BLOCKS];
  /* While its stack has a task that it need not have run there, where the first
     such began.  Otherwise zero.  */
  uintptr_t nested_from;
  /* The bounds of the stack of the thread STACK_OWNER, once they are needed.  */
  uintptr_t stack_low, stack_high;
  pthread_t stack_owner;
  /* For each hash of a function, how many more of its tasks count as brief.  */
  unsigned short brief[1 << GOMP_BRIEF_BITS];
  /* The team's cells by their distance, as bits of a summary, once needed.  */
  uint64_t tiers[GOMP_TASK_TIERS];
  unsigned near_tiers;
  /* When it last stole, unless it has run dry since, and how many tasks.  After
     poor loot it steals nothing for PAUSE_NS, until PAUSED_UNTIL.  */
  int64_t stole_at, paused_until;
  unsigned loot, pause_ns;
  /* Rises as it finds other thieves ahead of it in other cells.  */
  unsigned rivalry;
  /* How many numbers it has drawn.  */
  unsigned draws;
  /* Its next look begins with the queues that it usually comes to last.  */
  bool owes_turn;
  /* A deep task waits for its deque to drain, and no other is to join it.  */
  bool draining;
  struct gomp_parking parking;
  /* How many more children than usual a task may have before it is held back,
     and the task that asked for that, which may have ended.  */
  unsigned allowance;
  const struct gomp_task *allowed;
  /* How many addresses were in the last table of dependences that it dropped.  */
  unsigned last_addresses;
  /* The affinity clause of the task that it is about to make.  */
  struct gomp_task_data next_data;
  /* The last page whose node it asked the kernel for, and the answer.  */
  uintptr_t last_page;
  int last_page_node;
};

/* What the team's threads on one node share, in that node's memory.  */

struct gomp_node_tasks
{
  struct gomp_task_list queue GOMP_OWN_LINE;
  /* Its index in the topology, or GOMP_UNKNOWN, and one of its threads.  */
  int index;
  struct gomp_member *first;

  /* Batches of free blocks.  */
  gomp_mutex_t free_lock GOMP_OWN_LINE;
  unsigned nfree;
  struct gomp_block_batch *free;
};

struct gomp_team_tasks
{
  /* The last phase in which a task was deferred.  A phase is the time between
     two barriers, and is named by how many a thread has passed.  */
  unsigned phase GOMP_OWN_LINE;
  unsigned nnodes, ncells;
  struct gomp_node_tasks **nodes;
  struct gomp_task_cell **cells;
  /* It is the team of a thread outside any region, which runs tasks at once.  */
  bool defers_nothing;
  /* In the child of a fork, the other threads are lost, and so is whatever would
     have fulfilled this many events.  */
  bool forked;
  unsigned lost_events;
  /* Which thread last worked on what.  Made at first use.  */
  struct gomp_data_table *data_table;

  /* For each roll, the cells that may have a thread on it.  */
  struct gomp_roll_word summaries[GOMP_ROLLS];
  /* A phase, and in the low half how many threads have been seen present in it.  */
  uint64_t roll_call GOMP_OWN_LINE;
  /* About how many tasks its threads have parked, beyond the first of each.  */
  unsigned parked GOMP_OWN_LINE;
  /* When a taskloop was last dealt out: see task_schedule/deal.h.  */
  int64_t dealt_at GOMP_OWN_LINE;
  /* For each hash of a taskloop's function, the batch that it last ended with.  */
  unsigned short batches[1 << GOMP_BATCH_BITS] GOMP_OWN_LINE;
  /* How many threads have been woken and are yet to run, and how many nap.  */
  int waking GOMP_OWN_LINE;
  unsigned napping GOMP_OWN_LINE;

  /* What it has lent to deques, to lists and to tasks with many children.  */
  unsigned lent_to_deques GOMP_OWN_LINE;
  unsigned lent_to_lists, lent_to_parents;

  /* Tasks with a priority, and those that a thread outside the team made ready.
     The highest priority is first.  */
  struct gomp_task_list queue GOMP_OWN_LINE;

  /* How many tasks wait for their event, and how many threads from outside the
     team are in its structures.  */
  unsigned detached GOMP_OWN_LINE;
  unsigned visitors;
};

/* Upstream's target.c fills and reads these.  */

enum gomp_target_task_state
{
  GOMP_TARGET_TASK_DATA,
  GOMP_TARGET_TASK_BEFORE_MAP,
  GOMP_TARGET_TASK_FALLBACK,
  GOMP_TARGET_TASK_READY_TO_RUN,
  GOMP_TARGET_TASK_FINISHED
};

struct gomp_target_task
{
  struct gomp_task *task;
  enum gomp_target_task_state state;
  unsigned flags;
  struct gomp_device_descr *devicep;
  void (*fn) (void *);
  struct target_mem_desc *tgt;
  /* Copies of the construct's arrays, in the same allocation.  */
  size_t mapnum;
  void **hostaddrs, **args;
  size_t *sizes;
  unsigned short *kinds;
};

#endif /* GOMP_TEAM_TASK_STATE_H */
