/* Telling whose descendant a task is, without touching it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread that waits inside a task may steal only that task's descendants, but
   cannot examine a task until it has taken it.  So each slot of a deque has the
   task's kin: a Bloom filter of its ancestors, and a hash of its parent and of
   the frame that queued it.  Tasks that agree in that come from one loop, and are
   alike as far as anyone can tell.  Both may show a relation that is not there, and never hide one.  */

#ifndef GOMP_TASK_SCHEDULE_FAMILY_H
#define GOMP_TASK_SCHEDULE_FAMILY_H 1

#include "libgomp.h"

enum
{
  GOMP_FAMILY_BITS = 48,
  GOMP_PARENT_BITS = 64 - GOMP_FAMILY_BITS
};

/* Return the bit that stands for TASK in a family.  */

static inline uint64_t
gomp_family_bit (const struct gomp_task *task)
{
  uint32_t hash = (uint32_t) ((uintptr_t) task / 64) * UINT32_C (0x9e3779b1);
  return UINT64_C (1) << ((uint64_t) hash * GOMP_FAMILY_BITS >> 32);
}

/* Return the kin of TASK, which the caller is queueing.  */

static inline uint64_t
gomp_kin (const struct gomp_task *task)
{
  /* The ranges of a taskloop come from one loop, but each is half the last.  */
  uintptr_t origin = task->features & GOMP_TASK_IS_RANGE
		       ? (uintptr_t) task
		       : (uintptr_t) __builtin_dwarf_cfa ();
  return task->parent->family << GOMP_PARENT_BITS
	 | ((uintptr_t) task->parent / 64 + origin / 16)
	     % (1 << GOMP_PARENT_BITS);
}

/* Return whether a task with KIN may be a child of PARENT.  */

static inline bool
gomp_kin_may_be_child (uint64_t kin, const struct gomp_task *parent)
{
  return kin >> GOMP_PARENT_BITS == parent->family;
}

/* Return whether a task with KIN may descend from ANCESTOR.  */

static inline bool
gomp_kin_may_descend (uint64_t kin, const struct gomp_task *ancestor)
{
  return (ancestor->family & ~(kin >> GOMP_PARENT_BITS)) == 0;
}

/* Return whether TASK, which the caller has to itself, descends from CONSTRAINT,
   or that is null.  */

static inline bool
gomp_may_run (const struct gomp_task *task, const struct gomp_task *constraint)
{
  if (constraint == NULL)
    return true;
  if (constraint->family & ~task->family)
    return false;
  while (task->depth > constraint->depth)
    task = task->parent;
  return task == constraint;
}

#endif /* GOMP_TASK_SCHEDULE_FAMILY_H */
