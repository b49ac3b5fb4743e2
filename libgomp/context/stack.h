/* Stacks for tasks and light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A stack is one mapping: a guard, the frames, and its struct gomp_stack at the top.
   Free stacks wait with their thread, and then with their node, and the last one in is
   the first one out, as its top is still in a cache.  */

#ifndef GOMP_CONTEXT_STACK_H
#define GOMP_CONTEXT_STACK_H 1

#include "support/carrier.h"
#include <stdbool.h>

#pragma GCC visibility push(hidden)

/* How many free stacks a thread and a node keep.  */
extern unsigned gomp_thread_stacks, gomp_node_stacks;

/* Get ready, before any of the rest is used.  */
extern void gomp_stacks_prepare (void);

/* Return the size of stack that serves for BYTES, or that of a worker if that is
   zero.  */
extern size_t gomp_stack_size_for (size_t bytes);

/* Return how many stacks there are, in use or free.  */
extern unsigned gomp_stack_count (void);

/* The part of gomp_stack_take that looks beyond the first free stack.  */
extern struct gomp_stack *gomp_stack_find (struct gomp_carrier *carrier,
					   size_t size);

/* Give its node all the free stacks of the caller's CARRIER but the latest KEPT.  */
extern void gomp_stacks_spill (struct gomp_carrier *carrier, unsigned kept);

/* Undo gomp_stacks_prepare, and give back the stacks in the nodes' pools.  */
extern void gomp_stacks_forget (void);

#pragma GCC visibility pop

/* Return how many bytes STACK has for frames.  */

static inline size_t
gomp_stack_bytes (const struct gomp_stack *stack)
{
  return (const char *) stack - stack->bottom;
}

/* Return a stack of SIZE, from gomp_stack_size_for, for the caller's CARRIER.  Return
   NULL if the system has no more.  */

static inline struct gomp_stack *
gomp_stack_take (struct gomp_carrier *carrier, size_t size)
{
  struct gomp_stack *stack = carrier->free;
  if (gomp_unlikely (stack == NULL || stack->size != size))
    return gomp_stack_find (carrier, size);
  carrier->free = stack->next;
  carrier->nfree--;
  return stack;
}

/* Free STACK, as the caller's CARRIER.  That may stay on it, as long as it takes and frees
   no other.  */

static inline void
gomp_stack_give (struct gomp_carrier *carrier, struct gomp_stack *stack)
{
  if (gomp_unlikely (carrier->nfree >= gomp_thread_stacks))
    gomp_stacks_spill (carrier, gomp_thread_stacks / 2);
  stack->next = carrier->free;
  carrier->free = stack;
  carrier->nfree++;
}

#endif /* GOMP_CONTEXT_STACK_H */
