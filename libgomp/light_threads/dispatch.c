/* Going from one light thread to the next.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/dispatch.h"
#include "light_threads/barrier.h"
#include "light_threads/counter.h"
#include "light_threads/theft.h"
#include "sync/asymmetric_fence.h"

enum
{
  /* An idle CPU reads the others' offers this often, and less often the more there are.  */
  SEARCH_NS = 500,
  SEARCH_NS_PER_CPU = 8
};

struct gomp_light gomp_light;
bool gomp_light_picks_fence;

/* Read CPU's counter, and charge its new misses to SELF unless that is null.  */

static __attribute__ ((noinline)) void
count_misses (struct gomp_light_cpu *cpu, struct mthr *self)
{
  uint64_t before = cpu->misses;
  cpu->misses = gomp_counter_read (cpu->counter, before);
  if (self)
    self->warmth = gomp_warmth_after (gomp_light.cache_lines, self->warmth,
				      before, cpu->misses);
}

/* Return whether CPU may run THREAD, which it has picked, and make it its own if so.  */

static inline bool
admit (struct gomp_light_cpu *cpu, struct mthr *thread)
{
  /* Either we see a suspension, or mthr_suspend sees that the thread runs.  */
  __atomic_store_n (&thread->running, true, __ATOMIC_RELAXED);
  gomp_light_fence ();
  if (gomp_unlikely (gomp_light_picks_fence))
    gomp_full_fence ();
  if (gomp_unlikely (thread->cpu != cpu))
    {
      thread->cpu = cpu;
      if (thread->started)
	thread->warmth = (struct gomp_warmth){ .seen = cpu->misses };
    }
  thread->swept = false;
  return gomp_likely (__atomic_load_n (&thread->suspensions, __ATOMIC_RELAXED)
		      <= 0)
	 || !gomp_light_hold (cpu, thread);
}

/* The part of choose that does not end with its first pick, NEXT.  */

static __attribute__ ((noinline)) struct mthr *
choose_slowly (struct gomp_light_cpu *cpu, struct mthr *next, bool admitted)
{
  for (;; admitted = next && admit (cpu, next))
    {
      /* Arrivals wait only for a thread that is likely to add to them.  */
      bool woke = cpu->barrier && !(admitted && next->awaited == cpu->barrier)
		  && gomp_light_report_arrivals (cpu, next == NULL);
      if (admitted || !(next || woke))
	return next;
      next = gomp_queue_pick (cpu, NULL);
    }
}

/* Return the thread that CPU is to run next, or NULL.  YIELDER is as for
   gomp_queue_pick.  */

static inline __attribute__ ((always_inline)) struct mthr *
choose (struct gomp_light_cpu *cpu, struct mthr *yielder)
{
  struct mthr *next = gomp_queue_pick (cpu, yielder);
  bool admitted = next && admit (cpu, next);
  return gomp_likely (admitted && cpu->barrier == NULL)
	   ? next
	   : choose_slowly (cpu, next, admitted);
}

/* Let a thread for which there was no stack try again on CPU.  */

static __attribute__ ((noinline, cold)) void
feed_starved (struct gomp_light_cpu *cpu)
{
  struct mthr *thread = gomp_queue_take_shared (cpu, &gomp_light.starved);
  if (thread)
    gomp_queue_fresh (cpu, thread);
}

/* End CPU's thread with VALUE, and return the one to run next, or NULL.  */

static inline __attribute__ ((always_inline)) struct mthr *
retire (struct gomp_light_cpu *cpu, int value)
{
  if (gomp_unlikely (gomp_light_uses_openmp (cpu->thr)))
    gomp_light_leave_openmp (cpu->thr);
  if (gomp_unlikely (gomp_light.counts_misses))
    count_misses (cpu, NULL);
  struct mthr *joiner = gomp_light_finish (cpu, value);
  cpu->current = cpu->previous = NULL;
  if (gomp_unlikely (gomp_queue_count (&gomp_light.starved)))
    feed_starved (cpu);

  /* A joiner that would be alone in this queue need not pass through it.  */
  if (joiner && joiner->cpu == cpu && gomp_queue_count (&cpu->queue) == 0
      && cpu->barrier == NULL && gomp_light.measure != MTHR_AFFINITY_NONE)
    return gomp_likely (admit (cpu, joiner))
	     ? joiner
	     : choose_slowly (cpu, joiner, false);
  if (joiner)
    gomp_wake_thread (cpu, joiner);
  return choose (cpu, NULL);
}

/* Return where CPU goes for NEXT, which may be null, from a thread that has ended.  */

static inline const struct gomp_context *
destination (struct gomp_light_cpu *cpu, struct mthr *next)
{
  if (cpu->carrier->stack)
    gomp_stack_give (cpu->carrier, cpu->carrier->stack);
  if (next && next->started)
    return &(cpu->current = next)->context;
  cpu->handed = next;
  return &cpu->idle_context;
}

/* The life of a stack of CARRIER's, which begins with the thread in DATA.  It serves for
   one unstarted thread after another.  */

static struct gomp_exit
live (struct gomp_carrier *carrier, void *data)
{
  struct gomp_light_cpu *cpu = carrier->cpu;
  struct mthr *self = data;
  const size_t size = self->stack_size;

  gomp_light_arrive (cpu);
  for (;;)
    {
      void (*fn) (void *) = self->fn;
      void *argument = self->argument;
      self->warmth = (struct gomp_warmth){ .seen = cpu->misses };
      __atomic_store_n (&self->started, true, __ATOMIC_RELAXED);
      gomp_comes_after (self);
      fn (argument);

      cpu = self->cpu;
      self = retire (cpu, 0);
      if (self == NULL || self->started || self->stack_size != size)
	return (struct gomp_exit){ cpu->carrier, destination (cpu, self) };
      cpu->current = self;
      *cpu->carrier->error = 0;
      gomp_change_modes (gomp_float_modes (), self->context.modes);
    }
}

void
gomp_light_exit (struct gomp_light_cpu *cpu, int value)
{
  struct gomp_carrier *carrier = cpu->carrier;
  struct gomp_context unused;
  const struct gomp_context *to = destination (cpu, retire (cpu, value));
  /* The first thread's stack is not ours to end.  */
  if (carrier->stack == NULL)
    gomp_context_switch (carrier, &unused, to, NULL);
  gomp_context_abandon (carrier, to);
}

/* Put THREAD, which is yet to start, with those that have no stack.  */

static __attribute__ ((noinline, cold)) void
starve (struct mthr *thread)
{
  __atomic_store_n (&thread->running, false, __ATOMIC_RELEASE);
  gomp_queue_share (&gomp_light.starved, thread, NULL);
}

/* Leave FROM, the context of CPU's thread or else its idle one, for NEXT, or if that is
   null for the idle one.  Return false, having done nothing, if NEXT gets no stack.  */

static inline __attribute__ ((always_inline)) bool
run (struct gomp_light_cpu *cpu, struct gomp_context *from, struct mthr *next)
{
  struct gomp_launch launch, *launched = NULL;
  if (next && !next->started)
    {
      __atomic_store_n (&cpu->queue.seeks_stack, true, __ATOMIC_RELAXED);
      launch = (struct gomp_launch){
	live, next, gomp_stack_take (cpu->carrier, next->stack_size), NULL
      };
      __atomic_store_n (&cpu->queue.seeks_stack, false, __ATOMIC_RELAXED);
      if (gomp_unlikely (launch.stack == NULL))
	{
	  starve (next);
	  return false;
	}
      launched = &launch;
    }
  cpu->previous = cpu->current;
  cpu->current = next;
  gomp_light_arrive (
    gomp_context_switch (cpu->carrier, from,
			 next ? &next->context : &cpu->idle_context, launched)
      ->cpu);
  return true;
}

/* Give up CPU as its thread SELF, which YIELDS or not.  Return whether another ran.  */

static inline __attribute__ ((always_inline)) bool
give_up (struct gomp_light_cpu *cpu, struct mthr *self, bool yields)
{
  struct mthr *next = choose (cpu, yields ? self : NULL);
  while (next != self && gomp_unlikely (!run (cpu, &self->context, next)))
    next = choose_slowly (cpu, next, false);
  return next != self;
}

/* Do that for a thread that has used OpenMP.  */

static __attribute__ ((noinline)) bool
give_up_with_state (struct gomp_light_cpu *cpu, bool yields)
{
  struct mthr *self = cpu->current;
  struct gomp_light_openmp state;
  gomp_light_save_openmp (cpu->thr, &state);
  bool others = give_up (cpu, self, yields);
  gomp_light_restore_openmp (self->cpu->thr, &state);
  return others;
}

void
gomp_light_rank_by_misses (struct gomp_light_cpu *cpu)
{
  struct mthr *self = cpu->current;
  count_misses (cpu, self);
  self->rank
    = gomp_affinity_rank (gomp_light.measure, &self->warmth, self->rank);
}

void
gomp_light_block (struct gomp_light_cpu *cpu)
{
  if (gomp_unlikely (gomp_light_uses_openmp (cpu->thr)))
    give_up_with_state (cpu, false);
  else
    give_up (cpu, cpu->current, false);
}

bool
gomp_light_yield (struct gomp_light_cpu *cpu)
{
  gomp_light_prepare_to_wait (cpu);
  if (gomp_unlikely (gomp_light_uses_openmp (cpu->thr)))
    return give_up_with_state (cpu, true);
  return give_up (cpu, cpu->current, true);
}

static void
set_idle (struct gomp_light_cpu *cpu, bool idle)
{
  gomp_light_lock (&cpu->queue.lock);
  cpu->queue.idle = idle;
  cpu->queue.lulls++;
  if (cpu->queue.count > 0)
    gomp_queue_publish (cpu);
  else
    gomp_spin_unlock (&cpu->queue.lock);
}

/* Spin a little in WAIT and return true, or return false if it is time to sleep.  */

static bool
spin (struct gomp_wait *wait)
{
  if (gomp_light.idle_spins < 0)
    return gomp_wait_spin (wait);
  gomp_pause ();
  return wait->spins++ < (uint64_t) gomp_light.idle_spins;
}

/* Queue a starved thread on CPU if there is a stack for it now, and return whether there
   is.  */

static bool
may_feed (struct gomp_light_cpu *cpu)
{
  struct mthr *thread = gomp_queue_take_shared (cpu, &gomp_light.starved);
  struct gomp_stack *stack
    = thread ? gomp_stack_take (cpu->carrier, thread->stack_size) : NULL;
  if (stack)
    {
      gomp_stack_give (cpu->carrier, stack);
      gomp_queue_fresh (cpu, thread);
    }
  else if (thread)
    starve (thread);
  return stack != NULL;
}

/* Return the next thread for CPU, which has just found none.  */

static struct mthr *
await_thread (struct gomp_light_cpu *cpu)
{
  const uint64_t search_ns = SEARCH_NS + SEARCH_NS_PER_CPU * gomp_light.ncpus;
  const int64_t began = gomp_rough_clock ();
  struct gomp_wait wait = { 0 };
  struct mthr *next = NULL;

  set_idle (cpu, true);
  cpu->searched = 0;
  for (int64_t searched = 0;;)
    {
      if (gomp_light_watch_is_over (cpu))
	gomp_light_end_watch (cpu);
      if ((gomp_queue_count (&cpu->queue) || gomp_shared_have_threads (cpu))
	  && (next = choose (cpu, NULL)))
	break;
      int64_t now = gomp_rough_clock ();
      if ((uint64_t) (now - searched) > search_ns)
	{
	  searched = now;
	  next = gomp_steal_thread (cpu, now, now - began);
	  if (next && admit (cpu, next))
	    break;
	}
      if (spin (&wait))
	continue;

      if (cpu->watched)
	gomp_light_end_watch (cpu);
      /* Its free stacks may be the memory that a thread lacks.  */
      gomp_stacks_spill (cpu->carrier, 0);
      if (!gomp_queue_count (&gomp_light.starved) || !may_feed (cpu))
	wait = gomp_rest (cpu) ? (struct gomp_wait){ 0 } : wait;
    }
  set_idle (cpu, false);
  if (cpu->watched)
    gomp_light_end_watch (cpu);
  gomp_end_rest (cpu);
  cpu->timed_at += gomp_rough_clock () - began;
  if (gomp_light.counts_misses)
    count_misses (cpu, NULL);
  return next;
}

void
gomp_light_serve (struct gomp_light_cpu *cpu)
{
  for (;;)
    {
      struct mthr *next = cpu->handed ?: await_thread (cpu);
      cpu->handed = NULL;
      run (cpu, &cpu->idle_context, next);
    }
}
