/* The memory of tasks.  See block.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/block.h"
#include <string.h>

enum
{
  BATCH = GOMP_THREAD_BLOCKS / 2,
  /* A node keeps 4 MiB, which is what a throttled producer can have in use.  */
  NODE_BATCHES = 256,
  /* One call of malloc takes as long as making a task, so this many share it.  */
  SLAB_BLOCKS = 8
};

struct gomp_slab
{
  /* How many of the blocks that follow have not been freed.  */
  unsigned live;
};

/* A node keeps whole batches.  The first block of each lists the others, so that
   a thread need not follow links through lines that another wrote.  */

struct gomp_block_batch
{
  struct gomp_block_batch *next;
  struct gomp_task *others[BATCH - 1];
};

_Static_assert(sizeof (struct gomp_block_batch)
		 <= offsetof (struct gomp_block, slab),
	       "a block holds a batch");

/* Move a batch from MEMBER's node to its empty stack, if the node has one.  */

static bool
take_batch (struct gomp_member *member)
{
  struct gomp_node_tasks *node = member->tasks.node;
  if (__atomic_load_n (&node->nfree, __ATOMIC_RELAXED) == 0)
    return false;

  gomp_mutex_lock (&node->free_lock);
  struct gomp_block_batch *batch = node->free;
  if (batch)
    {
      node->free = batch->next;
      __atomic_store_n (&node->nfree, node->nfree - 1, __ATOMIC_RELAXED);
    }
  gomp_mutex_unlock (&node->free_lock);
  if (batch == NULL)
    return false;

  memcpy (member->tasks.free, batch->others, sizeof batch->others);
  member->tasks.free[BATCH - 1] = (struct gomp_task *) batch;
  member->tasks.nfree = BATCH;
  return true;
}

/* Put the blocks of a new slab on MEMBER's empty stack.  */

static void
take_slab (struct gomp_member *member)
{
  const size_t align = _Alignof(struct gomp_block);
  struct gomp_slab *slab
    = gomp_malloc (SLAB_BLOCKS * sizeof (struct gomp_block) + align);
  struct gomp_block *block
    = (void *) ((char *) slab + align - (uintptr_t) slab % align);
  slab->live = member->tasks.nfree = SLAB_BLOCKS;
  for (int i = SLAB_BLOCKS - 1; i >= 0; i--, block++)
    {
      block->slab = slab;
      member->tasks.free[i] = &block->task;
    }
}

void
gomp_block_free (struct gomp_task *task)
{
  /* Orders the last use of each block before the slab's end.  */
  struct gomp_slab *slab = gomp_block_of (task)->slab;
  if (__atomic_sub_fetch (&slab->live, 1, __ATOMIC_ACQ_REL) == 0)
    free (slab);
}

void
gomp_blocks_refill (struct gomp_member *member)
{
  /* The caller touches a new block first, so it lies on the caller's node.  */
  if (!take_batch (member))
    take_slab (member);
  else
    for (int i = BATCH - 1; i >= 0; i--)
      gomp_block_prefetch (member->tasks.free[i]);
}

void
gomp_blocks_spill (struct gomp_member *member)
{
  /* The older half goes, as the newer is warmer.  */
  struct gomp_task **blocks = member->tasks.free;
  struct gomp_node_tasks *node = member->tasks.node;

  if (__atomic_load_n (&node->nfree, __ATOMIC_RELAXED) >= NODE_BATCHES)
    for (int i = 0; i < BATCH; i++)
      gomp_block_free (blocks[i]);
  else
    {
      struct gomp_block_batch *batch
	= (struct gomp_block_batch *) blocks[BATCH - 1];
      memcpy (batch->others, blocks, sizeof batch->others);
      gomp_mutex_lock (&node->free_lock);
      batch->next = node->free;
      node->free = batch;
      __atomic_store_n (&node->nfree, node->nfree + 1, __ATOMIC_RELAXED);
      gomp_mutex_unlock (&node->free_lock);
    }
  memcpy (blocks, blocks + BATCH, BATCH * sizeof (struct gomp_task *));
  member->tasks.nfree = BATCH;
}

void
gomp_blocks_release (struct gomp_member *member)
{
  for (struct gomp_task *task; (task = member->tasks.ready);)
    {
      member->tasks.ready = task->next;
      gomp_block_free (task);
    }
  do
    while (member->tasks.nfree > 0)
      gomp_block_free (member->tasks.free[--member->tasks.nfree]);
  while (take_batch (member));
}
