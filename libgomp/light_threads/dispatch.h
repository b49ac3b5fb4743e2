/* Going from one light thread to the next.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_LIGHT_THREADS_DISPATCH_H
#define GOMP_LIGHT_THREADS_DISPATCH_H 1

#include "light_threads/openmp.h"
#include "light_threads/queue.h"

#pragma GCC visibility push(hidden)

/* The part of gomp_light_prepare_to_wait for the measures that count misses.  */
extern void gomp_light_rank_by_misses (struct gomp_light_cpu *cpu);

/* Run others on CPU, the caller's, until its thread has been woken.  */
extern void gomp_light_block (struct gomp_light_cpu *cpu);

/* Run the others that are ready there, and return whether there were any.  */
extern bool gomp_light_yield (struct gomp_light_cpu *cpu);

/* End the thread of CPU with VALUE.  */
extern void gomp_light_exit (struct gomp_light_cpu *cpu, int value)
  __attribute__ ((noreturn));

/* Run light threads on CPU for ever, from its idle context.  */
extern void gomp_light_serve (struct gomp_light_cpu *cpu)
  __attribute__ ((noreturn));

/* In thread.c: tell of the end of CPU's thread, whose descriptor may then be reused.
   Return its joiner, if that is to be woken.  */
extern struct mthr *gomp_light_finish (struct gomp_light_cpu *cpu, int value);

/* In suspend.c: hold THREAD, which CPU has picked, if it is suspended.  Return whether it
   is.  */
extern bool gomp_light_hold (struct gomp_light_cpu *cpu, struct mthr *thread);

/* If the unstarted THREAD is held, make it go to CPU when it is resumed and return true.  */
extern bool gomp_light_move_held (struct mthr *thread,
				  struct gomp_light_cpu *cpu);

/* In mutex.c: give the next waiter the chance that THREAD, which CPU holds, was woken for.  */
extern void gomp_light_pass_on_mutex (struct gomp_light_cpu *cpu,
				      const struct mthr *thread);

/* Whether a CPU that picks a thread must fence, as mthr_suspend cannot for it.  */
extern bool gomp_light_picks_fence;

#pragma GCC visibility pop

/* Note that CPU has left the stack of its previous thread.  */

static inline void
gomp_light_arrive (struct gomp_light_cpu *cpu)
{
  if (cpu->previous)
    __atomic_store_n (&cpu->previous->running, false, __ATOMIC_RELEASE);
}

/* Set what the wakers and thieves of CPU's thread read, and return that thread.  This comes
   before it is put on a wait list.  */

static inline struct mthr *
gomp_light_prepare_to_wait (struct gomp_light_cpu *cpu)
{
  struct mthr *self = cpu->current;
  self->rank = ++cpu->stops;
  self->pinned = self == gomp_light.first || self->in_library
		 || gomp_light_is_in_openmp (cpu->thr);
  if (gomp_unlikely (gomp_light.counts_misses))
    gomp_light_rank_by_misses (cpu);
  return self;
}

#endif /* GOMP_LIGHT_THREADS_DISPATCH_H */
