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
  GOMP_TASK_MARKER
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
  GOMP_TASK_IS_PLACED = 128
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
  unsigned depth;
  unsigned char kind, features;
  bool final_task;
  /* PARENT is a more distant ancestor, for which it is no child.  */
  bool adopted;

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
  /* Lets a thief find siblings without touching tasks that are not yet its own. */
  const struct gomp_task *parent;
};

struct gomp_deque
{
  /* Written by the owner.  SLOTS and MASK are set before the first push.  */
  int64_t bottom GOMP_OWN_LINE;
  struct gomp_slot *slots;
  unsigned mask;
  /* The highest bottom since the owner last changed the tag.  */
  int64_t high;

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
};

enum
{
  /* How many of a task's pieces of data are followed.  Few tasks name more, and
     the largest is always among them.  */
  GOMP_TASK_DATA_ITEMS = 4,
  /* The free blocks that a thread keeps: 32 KiB, so they stay in its cache.  */
  GOMP_THREAD_BLOCKS = 64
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

struct gomp_member_tasks
{
  struct gomp_deque deque;

  /* Tasks that other threads, or their data, have placed here.  */
  struct gomp_task_list inbox GOMP_OWN_LINE;
  /* It is looking for any task at all, and so will empty its inbox itself.  */
  bool idle;

  /* Written only around sleeps.  The doorbell rings when a task that it may be
     waiting for ends.  PARKED is where it sleeps while it would take any task. */
  struct gomp_event doorbell GOMP_OWN_LINE;
  struct gomp_event *parked;
  struct gomp_node_tasks *node;
  struct gomp_victims *victims;
  /* For each hash of an address, WEAR when it last worked there.  */
  uint32_t *last_worked;

  /* How much work has gone through its cache.  Thieves read this.  */
  uint32_t wear GOMP_OWN_LINE;

  /* Its own.  */
  unsigned nfree GOMP_OWN_LINE;
  struct gomp_task *free[GOMP_THREAD_BLOCKS];
  /* While its stack has a task that it need not have run there, the address
     below which it adds no more.  Otherwise zero.  */
  uintptr_t stack_floor;
  /* The lowest that its deque's bottom has been in the innermost taskyield.  */
  int64_t yielded_to;
  /* How many more children than usual a task may have before it is held back. */
  unsigned allowance;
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

  /* How many of its threads are idle, and whether one looks beyond the node.  */
  unsigned idle GOMP_OWN_LINE;
  bool scouting;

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
  /* How many threads are parked.  */
  unsigned parked;
  unsigned nnodes;
  struct gomp_node_tasks **nodes;
  /* Which thread last worked on what.  Made at first use.  */
  struct gomp_data_table *data_table;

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
