/* The mutexes and condition variables of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A mutex is a word with its owner, and a flag that says whether its list has threads.  The
   flag changes only under the list's lock.

   An unlock wakes the first waiter and leaves the mutex free, so a running thread need not
   wait for one that has yet to be switched to.  A waiter that finds it taken again goes
   back to the front, and is handed it at the next unlock.  */

#include "light_threads/wait_list.h"

#define WAITERS ((uintptr_t) 1)
/* The owner is no light thread.  */
#define FOREIGN ((uintptr_t) 2)

struct mthr_mutex
{
  struct gomp_wait_list list;
  uintptr_t word;
  /* How many threads wait for it, in the list or woken.  */
  unsigned waiting;
};

struct mthr_cond
{
  struct gomp_wait_list list;
};

static inline uintptr_t
owner_of (const struct mthr_mutex *mutex)
{
  return __atomic_load_n (&mutex->word, __ATOMIC_RELAXED) & ~WAITERS;
}

/* Return what stands for the caller as an owner.  CPU is its own, if it has one.  */

static inline uintptr_t
identity (const struct gomp_light_cpu *cpu)
{
  return gomp_likely (cpu) ? (uintptr_t) cpu->current
			   : (uintptr_t) gomp_foreign_error () | FOREIGN;
}

/* Return whether the caller on CPU holds MUTEX.  The first thread may have taken it before
   it became a light thread.  */

static inline bool
holds (const struct gomp_light_cpu *cpu, const struct mthr_mutex *mutex)
{
  return gomp_likely (owner_of (mutex) == identity (cpu))
	 || (cpu && cpu->current == gomp_light.first
	     && owner_of (mutex) == identity (NULL));
}

/* Take MUTEX for OWNER if it is free.  Pairs with the release in unlock.  */

static inline bool
try_lock (struct mthr_mutex *mutex, uintptr_t owner)
{
  uintptr_t seen = __atomic_load_n (&mutex->word, __ATOMIC_RELAXED);
  return seen <= WAITERS
	 && __atomic_compare_exchange_n (&mutex->word, &seen, owner | seen,
					 false, __ATOMIC_ACQUIRE,
					 __ATOMIC_RELAXED);
}

/* Spin for MUTEX as SELF while its owner is running, and return whether it was taken.  */

static bool
spin_for (struct mthr_mutex *mutex, const struct mthr *self)
{
  for (unsigned i = 0; i < gomp_light.mutex_spins; i++)
    {
      uintptr_t owner = owner_of (mutex);
      if (owner == 0 && try_lock (mutex, (uintptr_t) self))
	return true;
      if (i == 0 && owner && !(owner & FOREIGN)
	  && gomp_has_left_stack ((const struct mthr *) owner))
	return false;
      gomp_pause ();
    }
  return false;
}

/* Take MUTEX as SELF, waiting in its list.  */

static void
wait_for (struct mthr_mutex *mutex, struct mthr *self)
{
  struct gomp_wait_list *list = &mutex->list;
  for (bool again = false;; again = true)
    {
      gomp_light_lock (&list->lock);
      while (__atomic_fetch_or (&mutex->word, WAITERS, __ATOMIC_RELAXED)
	     <= WAITERS)
	if (try_lock (mutex, (uintptr_t) self))
	  {
	    if (list->first == NULL)
	      __atomic_store_n (&mutex->word, (uintptr_t) self,
				__ATOMIC_RELAXED);
	    gomp_spin_unlock (&list->lock);
	    return;
	  }

      self->starving = again;
      if (again && list->first)
	{
	  gomp_light_prepare_to_wait (self->cpu)->next = list->first;
	  list->first = self;
	  gomp_spin_unlock (&list->lock);
	  gomp_light_block (self->cpu);
	}
      else
	gomp_wait_in (self->cpu, list);
      if (owner_of (mutex) == (uintptr_t) self
	  || try_lock (mutex, (uintptr_t) self))
	return;
    }
}

static __attribute__ ((noinline)) int
lock_slowly (struct gomp_light_cpu *cpu, struct mthr_mutex *mutex)
{
  uintptr_t owner = identity (cpu);
  if (holds (cpu, mutex))
    return gomp_light_fail (EDEADLK, "the caller holds the mutex already");
  if (cpu == NULL)
    for (struct gomp_wait wait = { 0 }; !try_lock (mutex, owner);)
      gomp_wait_poll (&wait);
  else if (!spin_for (mutex, cpu->current))
    {
      struct mthr *self = cpu->current;
      __atomic_add_fetch (&mutex->waiting, 1, __ATOMIC_RELAXED);
      self->awaited = mutex;
      self->wants_mutex = true;
      wait_for (mutex, self);
      self->wants_mutex = false;
      self->awaited = NULL;
      __atomic_sub_fetch (&mutex->waiting, 1, __ATOMIC_RELAXED);
    }
  return 0;
}

static inline int
lock (struct gomp_light_cpu *cpu, struct mthr_mutex *mutex)
{
  int result = gomp_likely (try_lock (mutex, identity (cpu)))
		 ? 0
		 : lock_slowly (cpu, mutex);
  gomp_comes_after (mutex);
  return result;
}

static __attribute__ ((noinline)) void
unlock_slowly (struct gomp_light_cpu *cpu, struct mthr_mutex *mutex)
{
  gomp_light_lock (&mutex->list.lock);
  struct mthr *waiter = gomp_wait_list_take (&mutex->list);
  uintptr_t word = waiter && waiter->starving ? (uintptr_t) waiter : 0;
  __atomic_store_n (&mutex->word, word | (mutex->list.first ? WAITERS : 0),
		    __ATOMIC_RELEASE);
  gomp_spin_unlock (&mutex->list.lock);
  if (waiter)
    gomp_wake_thread (cpu, waiter);
}

/* Unlock MUTEX, which the caller on CPU holds.  */

static inline void
unlock (struct gomp_light_cpu *cpu, struct mthr_mutex *mutex)
{
  gomp_comes_before (mutex);
  uintptr_t seen = __atomic_load_n (&mutex->word, __ATOMIC_RELAXED);
  if ((seen & WAITERS)
      || !__atomic_compare_exchange_n (&mutex->word, &seen, 0, false,
				       __ATOMIC_RELEASE, __ATOMIC_RELAXED))
    unlock_slowly (cpu, mutex);
}

void
gomp_light_pass_on_mutex (struct gomp_light_cpu *cpu, const struct mthr *thread)
{
  struct mthr_mutex *mutex = thread->awaited;
  uintptr_t owner;
  while ((owner = owner_of (mutex)) == 0)
    try_lock (mutex, (uintptr_t) thread);
  /* Any other owner will wake the next.  */
  if (owner == (uintptr_t) thread)
    unlock_slowly (cpu, mutex);
}

static int
not_held (void)
{
  return gomp_light_fail (EPERM, "the caller does not hold the mutex");
}

mthr_mutex_t
mthr_new_mutex (void)
{
  return gomp_light_new (sizeof (struct mthr_mutex));
}

int
mthr_delete_mutex (mthr_mutex_t mutex)
{
  if (mutex
      && (owner_of (mutex)
	  || __atomic_load_n (&mutex->waiting, __ATOMIC_RELAXED)))
    return gomp_light_fail (EBUSY, "a thread holds the mutex, or waits for it");
  return gomp_light_delete ((struct gomp_wait_list *) mutex);
}

int
mthr_mutex_lock (mthr_mutex_t mutex)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  struct mthr *self = cpu ? cpu->current : NULL;
  int result = mutex ? lock (cpu, mutex) : gomp_light_no_object ();
  if (gomp_likely (self && result == 0))
    self->mutexes++;
  return result;
}

int
mthr_mutex_unlock (mthr_mutex_t mutex)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (gomp_unlikely (mutex == NULL))
    return gomp_light_no_object ();
  if (gomp_unlikely (!holds (cpu, mutex)))
    return not_held ();
  if (gomp_likely (cpu != NULL))
    cpu->current->mutexes--;
  unlock (cpu, mutex);
  return 0;
}

mthr_cond_t
mthr_new_cond (void)
{
  return gomp_light_new (sizeof (struct mthr_cond));
}

int
mthr_delete_cond (mthr_cond_t cond)
{
  return gomp_light_delete ((struct gomp_wait_list *) cond);
}

int
mthr_cond_wait (mthr_cond_t cond, mthr_mutex_t mutex)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (gomp_unlikely (cpu == NULL))
    return gomp_light_refuse ();
  if (gomp_unlikely (cond == NULL || mutex == NULL))
    return gomp_light_no_object ();
  if (gomp_unlikely (!holds (cpu, mutex)))
    return not_held ();

  struct mthr *self = gomp_light_prepare_to_wait (cpu);
  gomp_light_lock (&cond->list.lock);
  gomp_wait_list_add (&cond->list, self);
  gomp_spin_unlock (&cond->list.lock);
  unlock (cpu, mutex);
  gomp_light_block (cpu);
  return lock (self->cpu, mutex);
}

static int
wake (struct mthr_cond *cond, bool all)
{
  if (gomp_unlikely (cond == NULL))
    return gomp_light_no_object ();
  gomp_light_lock (&cond->list.lock);
  gomp_unlock_and_wake (&cond->list, all);
  return 0;
}

int
mthr_cond_signal (mthr_cond_t cond)
{
  return wake (cond, false);
}

int
mthr_cond_broadcast (mthr_cond_t cond)
{
  return wake (cond, true);
}

int
mthr_cond_empty (mthr_cond_t cond)
{
  if (cond == NULL)
    return gomp_light_no_object ();
  gomp_light_lock (&cond->list.lock);
  bool empty = cond->list.first == NULL;
  gomp_spin_unlock (&cond->list.lock);
  return empty;
}
