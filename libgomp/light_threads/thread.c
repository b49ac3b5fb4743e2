/* Making, ending and joining light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/descriptor.h"
#include "light_threads/dispatch.h"

enum
{
  NAMED = MTHR_NAMED_CPU (0),
  CPU_SHIFT = 8
};

/* More than any address space has to spare.  */
#define LARGEST_STACK (SIZE_MAX >> (sizeof (size_t) > 4 ? 24 : 2))

static inline void
add_to_balance (struct gomp_light_cpu *cpu, int change)
{
  __atomic_store_n (&cpu->balance, cpu->balance + change, __ATOMIC_RELAXED);
}

/* Return what is wrong with the arguments STACK, PLACE and FN, or NULL.  */

static inline const char *
fault_in (size_t stack, unsigned place, void (*fn) (void *))
{
  if (fn == NULL)
    return "the thread's function is a null pointer";
  if (stack > LARGEST_STACK)
    return "the size of the stack is too large";
  if (place <= MTHR_SC_GLOBAL)
    return NULL;
  if (place % (1 << CPU_SHIFT) != NAMED)
    return "the mode is not one of the four, with or without MTHR_DETACHED";
  return place >> CPU_SHIFT < gomp_light.ncpus
	   ? NULL
	   : "the named CPU is not below mthr_no_cpus ()";
}

mthr_t
mthr_create (size_t stack, int mode, void (*fn) (void *), void *argument)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  unsigned place = mode & ~MTHR_DETACHED;
  struct mthr *thread = NULL;
  const char *fault;

  if (cpu == NULL && !gomp_light_has_begun ())
    gomp_light_refuse ();
  else if (gomp_unlikely (fault = fault_in (stack, place, fn)))
    gomp_light_fail (EINVAL, fault);
  else if (gomp_unlikely ((thread = gomp_descriptor_take (cpu)) == NULL))
    gomp_light_fail (ENOMEM, "there is no memory for another thread");
  if (thread == NULL)
    return NULL;

  struct gomp_light_cpu *home
    = place & NAMED ? gomp_light.cpus[place >> CPU_SHIFT] : cpu ?: gomp_light.cpus[0];
  thread->context.modes = gomp_float_modes ();
  thread->cpu = home;
  thread->awaited = NULL;
  thread->partner = (struct gomp_partner){ 0 };
  __atomic_store_n (&thread->suspensions, 0, __ATOMIC_RELAXED);
  __atomic_store_n (&thread->started, false, __ATOMIC_RELAXED);
  thread->named = place & NAMED;
  thread->pinned = thread->starving = false;
  __atomic_store_n (&thread->joiner,
		    mode & MTHR_DETACHED ? GOMP_DETACHED : NULL,
		    __ATOMIC_RELAXED);
  thread->error = (struct gomp_light_error){ 0 };
  thread->fn = fn;
  thread->argument = argument;
  thread->stack_size
    = stack ? gomp_stack_size_for (stack) : gomp_light.stack_size;

  if (gomp_likely (cpu != NULL))
    {
      add_to_balance (cpu, 1);
      gomp_carrier_expect (cpu->carrier, fn);
    }
  else
    {
      __atomic_add_fetch (&gomp_light.balance, 1, __ATOMIC_RELAXED);
      gomp_seek_exception_finder (fn);
    }

  gomp_comes_before (thread);
  if (gomp_likely (place == MTHR_CPU_LOCAL && cpu))
    gomp_queue_fresh (cpu, thread);
  else if (place & NAMED)
    gomp_queue_unstarted (thread, true);
  else
    gomp_queue_share (place == MTHR_NODE_LOCAL && cpu ? cpu->node_queue
						      : gomp_light.global,
		      thread, home);
  return thread;
}

struct mthr *
gomp_light_finish (struct gomp_light_cpu *cpu, int value)
{
  struct mthr *self = cpu->current;
  self->value = value;
  gomp_comes_before (self);
  /* For the shutdown handler.  */
  gomp_comes_before (&gomp_light.status);
  add_to_balance (cpu, -1);
  __atomic_store_n (&self->running, false, __ATOMIC_RELEASE);

  /* Releases all that the thread did to its joiner, which then owns the descriptor.  */
  struct mthr *joiner = __atomic_load_n (&self->joiner, __ATOMIC_ACQUIRE);
  if (joiner == NULL
      && __atomic_compare_exchange_n (&self->joiner, &joiner, GOMP_ENDED, false,
				      __ATOMIC_RELEASE, __ATOMIC_ACQUIRE))
    return NULL;
  __atomic_store_n (&self->joiner, GOMP_JOINED, __ATOMIC_RELAXED);
  if (joiner != GOMP_DETACHED)
    return joiner;
  gomp_descriptor_give (cpu, self);
  return NULL;
}

void
mthr_exit (int value)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (cpu == NULL)
    gomp_fatal ("mthr_exit was called by a thread that is not a light thread");
  if (cpu->current == gomp_light.first)
    gomp_light.status = value;
  gomp_light_exit (cpu, value);
}

int
mthr_join (mthr_t thread, int *value)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (gomp_unlikely (cpu == NULL))
    return gomp_light_refuse ();
  if (gomp_unlikely (thread == NULL))
    return gomp_light_fail (EINVAL, "the thread is a null pointer");
  if (gomp_unlikely (thread == cpu->current))
    return gomp_light_fail (EDEADLK, "a thread cannot join itself");

  struct mthr *seen = __atomic_load_n (&thread->joiner, __ATOMIC_RELAXED);
  struct mthr *self = seen ? cpu->current : gomp_light_prepare_to_wait (cpu);
  do
    if (gomp_unlikely (seen != NULL && seen != GOMP_ENDED))
      return gomp_light_fail (EINVAL,
			      seen == GOMP_DETACHED
				? "the thread is detached"
				: "the thread is detached, or has been joined");
  while (!__atomic_compare_exchange_n (&thread->joiner, &seen,
				       seen ? GOMP_JOINED : self, false,
				       __ATOMIC_ACQ_REL, __ATOMIC_RELAXED));
  if (seen == NULL)
    gomp_light_block (cpu);

  gomp_comes_after (thread);
  if (value)
    *value = thread->value;
  if (gomp_likely (thread != gomp_light.first))
    gomp_descriptor_give (self->cpu, thread);
  return 0;
}

mthr_t
mthr_self (void)
{
  const struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (cpu == NULL)
    gomp_light_refuse ();
  return cpu ? cpu->current : NULL;
}

int
mthr_yield (void)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (gomp_unlikely (cpu == NULL))
    return gomp_light_refuse ();
  enum
  {
    /* The thread that the caller waits for may need its real CPU.  */
    YIELDS_PER_PAUSE = 64
  };
  if (gomp_unlikely (cpu->stops % YIELDS_PER_PAUSE == 0))
    gomp_wait_spin (&(struct gomp_wait){ 0 });
  gomp_light_yield (cpu);
  return 0;
}

int
mthr_prefetch_thread (mthr_t thread)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (cpu == NULL)
    return gomp_light_refuse ();
  if (thread == NULL)
    return gomp_light_fail (EINVAL, "the thread is a null pointer");

  /* Thieves do not tell a thread where they take it, and may have it in hand.  */
  for (struct gomp_wait wait = { 0 };; gomp_wait_poll (&wait))
    {
      if (__atomic_load_n (&thread->started, __ATOMIC_RELAXED))
	return gomp_light_fail (EBUSY, "the thread has started");
      if (gomp_light_move_held (thread, cpu))
	return 0;
      bool found = false;
      for (unsigned i = 0; i < gomp_light.ncpus && !found; i++)
	found = gomp_queue_withdraw (
	  &gomp_light.cpus[(cpu->id + i) % gomp_light.ncpus]->queue, false,
	  thread);
      for (unsigned i = 0; i <= gomp_light.nnodes && !found; i++)
	found = gomp_queue_withdraw (&gomp_light.shared[i], true, thread);
      if (found || gomp_queue_withdraw (&gomp_light.starved, true, thread))
	break;
    }
  thread->cpu = cpu;
  gomp_queue_unstarted (thread, true);
  return 0;
}
