/* Which light thread runs next.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A CPU runs these, in this order:

     woken    threads that last ran here, the one with the best affinity first
     named    new threads that the program put here, as they came
     fresh    new threads: the latest maker's first, so that a recursion goes depth first,
	      and those of one maker in the order in which it made them
	      then the queues of its node and of all
     turns    threads that yielded, as they came

   That alone would let a few threads that wake each other starve the rest.  So now and
   then a sweep moves those that have waited since the last one to the turns, which then
   come first for a round.  */

#ifndef GOMP_LIGHT_THREADS_QUEUE_H
#define GOMP_LIGHT_THREADS_QUEUE_H 1

#include "light_threads/partner.h"
#include "light_threads/rest.h"

#pragma GCC visibility push(hidden)

/* Sort the mail of QUEUE, whose lock the caller holds.  */
extern void gomp_queue_sort_mail (struct gomp_light_queue *queue);

/* The part of gomp_queue_pick for all but the commonest cases.  */
extern struct mthr *gomp_queue_pick_slowly (struct gomp_light_cpu *cpu,
					    struct mthr *yielder);

/* Take a thread for CPU from the QUEUE of a node or of all, or return NULL.  */
extern struct mthr *gomp_queue_take_shared (struct gomp_light_cpu *cpu,
					    struct gomp_light_queue *queue);

/* Add THREAD to such a QUEUE, and see that some CPU comes for it: if possible one NEAR
   that.  */
extern void gomp_queue_share (struct gomp_light_queue *queue,
			      struct mthr *thread,
			      const struct gomp_light_cpu *near);

/* Add the unstarted THREAD to the queue of its CPU, behind the NAMED or the fresh.  */
extern void gomp_queue_unstarted (struct mthr *thread, bool named);

/* Make the blocked threads of CHAIN ready, as any thread.  */
extern void gomp_wake_chain (struct gomp_chain chain);

/* Take the unstarted THREAD out of QUEUE, which IS_SHARED or a CPU's.  Return whether it was there.  */
extern bool gomp_queue_withdraw (struct gomp_light_queue *queue, bool is_shared,
				 const struct mthr *thread);

#pragma GCC visibility pop

static inline unsigned
gomp_queue_count (const struct gomp_light_queue *queue)
{
  return __atomic_load_n (&queue->count, __ATOMIC_RELAXED);
}

static inline void
gomp_queue_recount (struct gomp_light_queue *queue, int change)
{
  __atomic_store_n (&queue->count, queue->count + change, __ATOMIC_RELAXED);
}

/* Return whether CPU has reason to look at the queues that it shares.  */

static inline bool
gomp_shared_have_threads (const struct gomp_light_cpu *cpu)
{
  return gomp_queue_count (cpu->node_queue)
	 | gomp_queue_count (gomp_light.global);
}

/* Unlock the queue of CPU, which has gained threads, and see that they are found.  */

static inline void
gomp_queue_publish (struct gomp_light_cpu *cpu)
{
  struct gomp_light_queue *queue = &cpu->queue;
  /* An idle CPU takes one at once.  */
  bool has_spare = queue->count > queue->idle;
  if (gomp_unlikely (!queue->offered) && has_spare)
    {
      queue->offered = true;
      __atomic_store_n (&cpu->offer.open, true, __ATOMIC_RELAXED);
    }
  if (gomp_unlikely (queue->asleep))
    gomp_rouse_and_unlock (cpu);
  else
    gomp_spin_unlock (&queue->lock);
  if (has_spare)
    gomp_call_for_help (cpu);
}

/* Add the unstarted THREAD to the queue of CPU, the caller's.  */

static inline void
gomp_queue_fresh (struct gomp_light_cpu *cpu, struct mthr *thread)
{
  gomp_light_lock (&cpu->queue.lock);
  /* The rank is the same for two threads that are made one after the other: see theft.c.  */
  gomp_row_add_front (&cpu->queue.fresh, thread, cpu->queue.brood++ / 2 + 1);
  gomp_queue_recount (&cpu->queue, 1);
  gomp_queue_publish (cpu);
}

/* Make the blocked THREAD ready.  CPU is the caller's, if it has one.  */

static inline void
gomp_wake_thread (struct gomp_light_cpu *cpu, struct mthr *thread)
{
  gomp_note_wake_up (cpu ? cpu->current : NULL, thread);
  if (gomp_unlikely (cpu == NULL || gomp_light.measure != MTHR_AFFINITY_VTIME)
      || (thread->cpu != cpu && !gomp_joins_partner (cpu, thread)))
    {
      gomp_wake_chain ((struct gomp_chain){ thread, thread, 1 });
      return;
    }
  gomp_light_lock (&cpu->queue.lock);
  gomp_row_insert (&cpu->queue.woken, thread, thread->rank);
  gomp_queue_recount (&cpu->queue, 1);
  gomp_queue_publish (cpu);
}

/* Return whether the pick of CPU, whose queue is locked, needs no more than the rows.  */

static inline bool
gomp_pick_is_plain (const struct gomp_light_cpu *cpu)
{
  return cpu->queue.ticks < cpu->plain_until && cpu->queue.mail == NULL
	 && cpu->queue.brood <= 1;
}

/* Take the thread that CPU, the caller's, is to run next, or return NULL.  YIELDER, if not
   null, is the running thread, which goes behind the others.  */

static inline __attribute__ ((always_inline)) struct mthr *
gomp_queue_pick (struct gomp_light_cpu *cpu, struct mthr *yielder)
{
  struct gomp_light_queue *queue = &cpu->queue;
  struct gomp_thread_row *row = NULL;

  gomp_light_lock (&queue->lock);
  if (gomp_unlikely (!gomp_pick_is_plain (cpu)))
    return gomp_queue_pick_slowly (cpu, yielder);
  if (gomp_row_length (&queue->woken) > 0)
    row = &queue->woken;
  else if (gomp_row_length (&queue->named) > 0)
    row = &queue->named;
  else if (gomp_row_length (&queue->fresh) > 0)
    {
      row = &queue->fresh;
      queue->stale &= gomp_row_length (row) > 1;
    }
  else if (gomp_unlikely (gomp_shared_have_threads (cpu)))
    return gomp_queue_pick_slowly (cpu, yielder);
  else if (gomp_row_length (&queue->turns) > 0)
    row = &queue->turns;

  queue->ticks++;
  queue->brood = 0;
  struct mthr *next = row ? gomp_row_take (row) : yielder;
  if (row && yielder)
    {
      gomp_row_add_back (&queue->turns, yielder);
      gomp_queue_publish (cpu);
      return next;
    }
  gomp_queue_recount (queue, -(row != NULL));
  gomp_spin_unlock (&queue->lock);
  return next;
}

#endif /* GOMP_LIGHT_THREADS_QUEUE_H */
