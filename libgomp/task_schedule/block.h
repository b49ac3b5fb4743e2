/* The memory of tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A task lives in a block of fixed size.  A thread keeps its free blocks on a
   stack, and trades half a stack at a time with its node, which frees what it
   cannot use.  Blocks come from malloc in slabs of a few, and a slab goes back with
   its last block.  */

#ifndef GOMP_TASK_SCHEDULE_BLOCK_H
#define GOMP_TASK_SCHEDULE_BLOCK_H 1

#include "libgomp.h"

/* One task's dependence on another.  */

struct gomp_edge
{
  struct gomp_edge *next;
  struct gomp_task *successor;
};

enum
{
  /* Enough for a dozen variables, and it makes the block 512 bytes.  */
  GOMP_BLOCK_ARGS = 128,
  /* Enough for a stencil's task.  */
  GOMP_BLOCK_EDGES = 4
};

struct gomp_block
{
  struct gomp_task task;
  union
  {
    char args[GOMP_BLOCK_ARGS];
    struct gomp_taskgroup group;
  };

  /* The allocation that it is part of.  */
  struct gomp_slab *slab;

  /* Each of these is set only for a task with the feature that needs it.  */
  void *heap_args;
  struct gomp_edge *heap_edges;
  struct gomp_edge edges[GOMP_BLOCK_EDGES];
  /* How often its parent's table names it.  */
  unsigned table_uses;
  /* Where it goes when it is ready.  */
  struct gomp_destination destination;
  struct gomp_task_data data;
  /* For an untied task, the constraint under which it started.  */
  struct gomp_task *outer_constraint;
} __attribute__ ((aligned (64)));

#pragma GCC visibility push(hidden)

/* Put some blocks on MEMBER's empty stack, and take some off its full one.  */
extern void gomp_blocks_refill (struct gomp_member *member);
extern void gomp_blocks_spill (struct gomp_member *member);

/* Give the block of TASK back to its slab.  */
extern void gomp_block_free (struct gomp_task *task);

/* Give back all the blocks of MEMBER and its node.  */
extern void gomp_blocks_release (struct gomp_member *member);

#pragma GCC visibility pop

static inline struct gomp_block *
gomp_block_of (struct gomp_task *task)
{
  return (struct gomp_block *) task;
}

/* Return the task of a block for MEMBER, the caller.  */

static inline struct gomp_task *
gomp_block_take (struct gomp_member *member)
{
  if (gomp_unlikely (member->tasks.nfree == 0))
    gomp_blocks_refill (member);
  return member->tasks.free[--member->tasks.nfree];
}

/* Free TASK's block.  MEMBER is the caller, or null if that is not in the team. */

static inline void
gomp_block_give (struct gomp_member *member, struct gomp_task *task)
{
  if (gomp_unlikely (member == NULL))
    {
      gomp_block_free (task);
      return;
    }
  if (gomp_unlikely (member->tasks.nfree == GOMP_THREAD_BLOCKS))
    gomp_blocks_spill (member);
  member->tasks.free[member->tasks.nfree++] = task;
}

/* Start to fetch the part of TASK's block that every task uses.  */

static inline void
gomp_block_prefetch (const struct gomp_task *task)
{
  for (size_t offset = 0; offset <= sizeof *task; offset += 64)
    __builtin_prefetch ((const char *) task + offset, 1);
}

#endif /* GOMP_TASK_SCHEDULE_BLOCK_H */
