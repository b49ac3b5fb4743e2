/* The light threads that wait for one object.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/wait_list.h"
#include <string.h>

void *
gomp_light_new (size_t size)
{
  /* A line of its own, but not a pair of them, as a program may have millions.  */
  const size_t line = GOMP_CACHE_LINE / 2;
  int saved_errno = errno;
  void *object = aligned_alloc (line, (size + line - 1) & -line);
  errno = saved_errno;
  if (object == NULL)
    gomp_light_fail (ENOMEM, "there is no memory for the object");
  return object ? memset (object, 0, size) : NULL;
}

int
gomp_light_no_object (void)
{
  return gomp_light_fail (EINVAL, "the object is a null pointer");
}

int
gomp_light_delete (struct gomp_wait_list *list)
{
  if (list == NULL)
    return gomp_light_no_object ();
  /* Whoever let the caller go may still hold the lock.  */
  gomp_light_lock (&list->lock);
  bool busy = list->first != NULL;
  gomp_spin_unlock (&list->lock);
  if (busy)
    return gomp_light_fail (EBUSY, "a thread is waiting for the object");
  free (list);
  return 0;
}

void
gomp_wake_all (struct mthr *first)
{
  /* Each post takes a queue from its CPU, so those of a CPU go together.  */
  enum
  {
    CHAINS = 64
  };
  struct gomp_chain chains[CHAINS];
  uint64_t used = 0;
  for (struct mthr *thread = first, *next; thread; thread = next)
    {
      unsigned index = thread->cpu->id % CHAINS;
      struct gomp_chain *chain = &chains[index];
      next = thread->next;
      if ((used >> index & 1) && chain->first->cpu == thread->cpu)
	{
	  chain->last->next = thread;
	  chain->last = thread;
	  chain->count++;
	  continue;
	}
      if (used >> index & 1)
	gomp_wake_chain (*chain);
      *chain = (struct gomp_chain){ thread, thread, 1 };
      used |= UINT64_C (1) << index;
    }
  for (; used; used &= used - 1)
    gomp_wake_chain (chains[__builtin_ctzll (used)]);
}
