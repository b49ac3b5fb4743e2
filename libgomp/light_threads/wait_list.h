/* The light threads that wait for one object.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_LIGHT_THREADS_WAIT_LIST_H
#define GOMP_LIGHT_THREADS_WAIT_LIST_H 1

#include "light_threads/dispatch.h"

struct gomp_wait_list
{
  struct gomp_spin_lock lock;
  struct mthr *first, *last;
};

#pragma GCC visibility push(hidden)

/* Return SIZE cleared bytes for an object, or set merrno and return NULL.  */
extern void *gomp_light_new (size_t size);

/* Free the object that begins with LIST, unless that has waiters.  */
extern int gomp_light_delete (struct gomp_wait_list *list);

/* Fail, as a handle is null.  */
extern int gomp_light_no_object (void) __attribute__ ((cold));

/* Wake the threads that were a list from FIRST on.  */
extern void gomp_wake_all (struct mthr *first);

#pragma GCC visibility pop

/* The caller of these holds the list's lock.  */

static inline void
gomp_wait_list_add (struct gomp_wait_list *list, struct mthr *thread)
{
  thread->next = NULL;
  *(list->first ? &list->last->next : &list->first) = thread;
  list->last = thread;
}

static inline struct mthr *
gomp_wait_list_take (struct gomp_wait_list *list)
{
  struct mthr *thread = list->first;
  if (thread)
    list->first = thread->next;
  return thread;
}

/* Make the thread of CPU wait in LIST, which this unlocks.  */

static inline void
gomp_wait_in (struct gomp_light_cpu *cpu, struct gomp_wait_list *list)
{
  gomp_wait_list_add (list, gomp_light_prepare_to_wait (cpu));
  gomp_spin_unlock (&list->lock);
  gomp_light_block (cpu);
}

/* Unlock LIST, and wake ALL of its threads or the first.  */

static inline void
gomp_unlock_and_wake (struct gomp_wait_list *list, bool all)
{
  struct mthr *first = gomp_wait_list_take (list);
  if (all)
    list->first = NULL;
  gomp_spin_unlock (&list->lock);
  if (all && first && first->next)
    gomp_wake_all (first);
  else if (first)
    gomp_wake_thread (gomp_light_cpu (), first);
}

#endif /* GOMP_LIGHT_THREADS_WAIT_LIST_H */
