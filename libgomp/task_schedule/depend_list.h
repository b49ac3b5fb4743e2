/* The compiler's list of a task's dependences.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The list is

     COUNT, WRITTEN, addresses...				    or
     0, COUNT, WRITTEN, MUTEXINOUTSET, READ, addresses..., depobjs...

   with the addresses in the order of those counts.  A depobj is an address and a
   kind, and is also how inoutset comes.  omp_all_memory is a null address that is
   written.

   mutexinoutset is taken as inout, which runs the tasks of a set one at a time
   in the order in which they were made.  */

#ifndef GOMP_TASK_SCHEDULE_DEPEND_LIST_H
#define GOMP_TASK_SCHEDULE_DEPEND_LIST_H 1

#include "libgomp.h"

/* GCC 12's headers lack this kind.  */
#ifndef GOMP_DEPEND_INOUTSET
#define GOMP_DEPEND_INOUTSET 5
#endif

/* What a task does with an address.  Tasks that read it may run side by side, and so
   may those that update it as a set.  */

enum gomp_access
{
  GOMP_ACCESS_READ,
  GOMP_ACCESS_SET,
  GOMP_ACCESS_WRITE,
  /* It writes there and everywhere else.  */
  GOMP_ACCESS_ALL
};

struct gomp_depend_item
{
  const void *address;
  enum gomp_access access;
};

static inline size_t
gomp_depend_count (void **depend)
{
  return (uintptr_t) (depend[0] ? depend[0] : depend[1]);
}

/* Return the item for ADDRESS with the compiler's dependence KIND.  */

static inline struct gomp_depend_item
gomp_depend_item_of (const void *address, uintptr_t kind)
{
  switch (kind)
    {
    case GOMP_DEPEND_IN:
      return (struct gomp_depend_item){ address, GOMP_ACCESS_READ };
    case GOMP_DEPEND_OUT:
    case GOMP_DEPEND_INOUT:
      return (struct gomp_depend_item){ address, address ? GOMP_ACCESS_WRITE
							 : GOMP_ACCESS_ALL };
    case GOMP_DEPEND_MUTEXINOUTSET:
      return (struct gomp_depend_item){ address, GOMP_ACCESS_WRITE };
    case GOMP_DEPEND_INOUTSET:
      return (struct gomp_depend_item){ address, GOMP_ACCESS_SET };
    default:
      gomp_fatal ("unknown omp_depend_t dependence type %d", (int) kind);
    }
}

/* Return item INDEX of the list DEPEND.  */

static inline struct gomp_depend_item
gomp_depend_item (void **depend, size_t index)
{
  if (depend[0])
    return index < (uintptr_t) depend[1]
	     ? gomp_depend_item_of (depend[2 + index], GOMP_DEPEND_OUT)
	     : gomp_depend_item_of (depend[2 + index], GOMP_DEPEND_IN);

  size_t written = (uintptr_t) depend[2];
  size_t exclusive = written + (uintptr_t) depend[3];
  void **word = depend[5 + index];
  if (index < written)
    return gomp_depend_item_of (word, GOMP_DEPEND_OUT);
  if (index < exclusive)
    return gomp_depend_item_of (word, GOMP_DEPEND_MUTEXINOUTSET);
  if (index < exclusive + (uintptr_t) depend[4])
    return gomp_depend_item_of (word, GOMP_DEPEND_IN);
  return gomp_depend_item_of (word[0], (uintptr_t) word[1]);
}

/* Return whether that item is a mutexinoutset.  */

static inline bool
gomp_depend_is_mutual (void **depend, size_t index)
{
  if (depend[0] || index < (uintptr_t) depend[2])
    return false;
  index -= (uintptr_t) depend[2];
  return index < (uintptr_t) depend[3] + (uintptr_t) depend[4]
	   ? index < (uintptr_t) depend[3]
	   : ((uintptr_t *) depend[5 + (uintptr_t) depend[2] + index])[1]
	       == GOMP_DEPEND_MUTEXINOUTSET;
}

#endif /* GOMP_TASK_SCHEDULE_DEPEND_LIST_H */
