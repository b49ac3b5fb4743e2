/* The memory of tasks.  See block.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/block.h"
#include <string.h>

enum
{
  BATCH = GOMP_THREAD_BLOCKS / 2,
  /* A node keeps 4 MiB, which is what a throttled producer can have in use.  */
  NODE_BATCHES = 256
};

/* A node keeps whole batches.  The first block of each lists the others, so that
   a thread need not follow links through lines that another wrote.  */

struct gomp_block_batch
{
  struct gomp_block_batch *next;
  struct gomp_task *others[BATCH - 1];
};

_Static_assert(sizeof (struct gomp_block_batch) <= offsetof (struct gomp_block, allocation),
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

/* Return the task of a new block.  An aligned allocation takes three times as long. */

static struct gomp_task *
new_block (void)
{
  const size_t align = _Alignof(struct gomp_block);
  char *allocation = gomp_malloc (sizeof (struct gomp_block) + align - 1);
  struct gomp_block *block
    = (void *) (allocation + (-(uintptr_t) allocation & (align - 1)));
  block->allocation = allocation;
  return &block->task;
}

void
gomp_blocks_refill (struct gomp_member *member)
{
  /* The caller touches a new block first, so it lies on the caller's node.  */
  if (!take_batch (member))
    member->tasks.free[member->tasks.nfree++] = new_block ();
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
      gomp_block_give (NULL, blocks[i]);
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
  do
    while (member->tasks.nfree > 0)
      gomp_block_give (NULL, member->tasks.free[--member->tasks.nfree]);
  while (take_batch (member));
}
