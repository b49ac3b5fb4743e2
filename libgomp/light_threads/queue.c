/* Which light thread runs next.  See queue.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/queue.h"

enum
{
  /* The picks between sweeps that each ready thread adds.  Threads that wake each other so
     keep their cache for all but a few percent of their turns.  */
  SWEEP_PICKS_PER_THREAD = 16,
  /* Of how many of the threads that ran last the reload measure is worked out.  */
  RELOAD_CANDIDATES = 16,
  /* How far a CPU looks past threads that have yet to leave their stacks.  */
  SHARED_CANDIDATES = 4
};

void
gomp_light_lock_slow (struct gomp_spin_lock *lock)
{
  for (struct gomp_wait wait = { 0 }; !gomp_spin_try (lock);)
    gomp_wait_poll (&wait);
}

void
gomp_queue_sort_mail (struct gomp_light_queue *queue)
{
  for (struct mthr *thread = queue->mail; thread; thread = thread->next)
    gomp_row_insert (&queue->woken, thread, thread->rank);
  queue->mail = NULL;
}

/* Move the threads of CPU's queue that have waited long to its turns.  */

static void
sweep (struct gomp_light_cpu *cpu)
{
  struct gomp_light_queue *queue = &cpu->queue;
  struct gomp_thread_row *woken = &queue->woken;
  unsigned kept = woken->front;
  for (unsigned i = woken->front; i-- > woken->back;)
    if (woken->entries[i].thread->swept)
      gomp_row_add_back (&queue->turns, woken->entries[i].thread);
    else
      {
	woken->entries[i].thread->swept = true;
	woken->entries[--kept] = woken->entries[i];
      }
  woken->back = kept;

  cpu->owed = gomp_row_length (&queue->turns);
  cpu->owes = GOMP_OWES_ALL;
  cpu->next_sweep = queue->ticks + GOMP_SWEEP_PICKS
		    + (uint64_t) SWEEP_PICKS_PER_THREAD * queue->count;
}

/* Take the woken thread of CPU that has the best affinity.  */

static struct mthr *
take_best (struct gomp_light_cpu *cpu)
{
  struct gomp_thread_row *row = &cpu->queue.woken;
  unsigned count = gomp_min (gomp_row_length (row), RELOAD_CANDIDATES);
  if (gomp_light.measure != MTHR_AFFINITY_RELOAD || count == 1)
    return gomp_row_take (row);

  unsigned best = 0;
  double fewest = 0;
  for (unsigned i = 1; i <= count; i++)
    {
      const struct gomp_warmth *warmth
	= &row->entries[row->front - i].thread->warmth;
      double misses
	= gomp_reload_misses (gomp_light.cache_lines, warmth->footprint,
			      (double) (cpu->misses - warmth->seen));
      if (i == 1 || misses < fewest)
	{
	  best = row->front - i;
	  fewest = misses;
	}
    }
  return gomp_row_remove (row, best);
}

/* Take a fresh thread of CPU's out of turn.  The oldest may be the root of a recursion, which
   would add its stacks to the rest, so that is taken less often the more there are.  */

static struct mthr *
take_neglected (struct gomp_light_cpu *cpu)
{
  struct gomp_thread_row *row = &cpu->queue.fresh;
  if (cpu->passed_oldest++ < gomp_stack_count ())
    return gomp_row_take (row);
  cpu->passed_oldest = 0;
  return gomp_row_remove (row, row->back);
}

/* Return whether CPU owed a pick to the threads that are KIND, and no longer does.  */

static bool
pays (struct gomp_light_cpu *cpu, unsigned kind)
{
  bool owed = cpu->owes & kind;
  cpu->owes &= ~kind;
  return owed;
}

/* Take a thread from CPU's own queue.  Return NULL if there is none or, unless that HAS
   SHARED already, if it is the turn of the shared queues.  */

static struct mthr *
take_own (struct gomp_light_cpu *cpu, bool has_shared)
{
  struct gomp_light_queue *queue = &cpu->queue;
  bool to_share = !has_shared && gomp_shared_have_threads (cpu);
  bool has_turns = gomp_row_length (&queue->turns) > 0;

  cpu->owed = has_turns ? cpu->owed : 0;
  if (cpu->owed > 0)
    {
      cpu->owed--;
      return gomp_row_take (&queue->turns);
    }
  if (pays (cpu, GOMP_OWES_NAMED) && gomp_row_length (&queue->named) > 0)
    return gomp_row_take (&queue->named);
  if (pays (cpu, GOMP_OWES_FRESH) && gomp_row_length (&queue->fresh) > 0)
    return take_neglected (cpu);
  if (pays (cpu, GOMP_OWES_SHARED) && to_share)
    return NULL;

  if (gomp_row_length (&queue->woken) > 0)
    return take_best (cpu);
  if (gomp_row_length (&queue->named) > 0)
    return gomp_row_take (&queue->named);
  if (gomp_row_length (&queue->fresh) > 0)
    return gomp_row_take (&queue->fresh);
  return has_turns && !to_share ? gomp_row_take (&queue->turns) : NULL;
}

/* Take a thread for CPU from one of the queues that it shares, each first in turn.  */

static struct mthr *
take_shared (struct gomp_light_cpu *cpu)
{
  struct gomp_light_queue *queues[] = { cpu->node_queue, gomp_light.global };
  cpu->global_first = !cpu->global_first;
  return gomp_queue_take_shared (cpu, queues[cpu->global_first])
	   ?: gomp_queue_take_shared (cpu, queues[!cpu->global_first]);
}

struct mthr *
gomp_queue_pick_slowly (struct gomp_light_cpu *cpu, struct mthr *yielder)
{
  struct gomp_light_queue *queue = &cpu->queue;
  gomp_queue_sort_mail (queue);
  gomp_row_reverse_front (
    &queue->fresh, gomp_min (queue->brood, gomp_row_length (&queue->fresh)));
  queue->brood = 0;
  if (++queue->ticks >= cpu->next_sweep)
    sweep (cpu);

  struct mthr *next = take_own (cpu, false), *shared = NULL;
  if (next == NULL && gomp_shared_have_threads (cpu))
    {
      gomp_spin_unlock (&queue->lock);
      shared = take_shared (cpu);
      gomp_light_lock (&queue->lock);
    }
  if (next == NULL && shared == NULL)
    next = take_own (cpu, true);
  gomp_queue_recount (queue, -(next != NULL));
  queue->stale &= gomp_row_length (&queue->fresh) > 0;
  cpu->plain_until
    = cpu->owed || cpu->owes || gomp_light.measure >= MTHR_AFFINITY_RELOAD
	? 0
	: cpu->next_sweep - 1;

  next = next ?: shared;
  if (next == NULL || yielder == NULL)
    gomp_spin_unlock (&queue->lock);
  else if (gomp_light.measure == MTHR_AFFINITY_NONE && !yielder->pinned)
    {
      gomp_spin_unlock (&queue->lock);
      gomp_queue_share (gomp_light.global, yielder, cpu);
    }
  else
    {
      gomp_row_add_back (&queue->turns, yielder);
      gomp_queue_recount (queue, 1);
      gomp_queue_publish (cpu);
    }
  return next ?: yielder;
}

struct mthr *
gomp_queue_take_shared (struct gomp_light_cpu *cpu,
			struct gomp_light_queue *queue)
{
  if (gomp_queue_count (queue) == 0)
    return NULL;

  struct gomp_thread_row *row = &queue->turns;
  struct mthr *taken = NULL;
  gomp_light_lock (&queue->lock);
  unsigned count = gomp_min (gomp_row_length (row), SHARED_CANDIDATES);
  for (unsigned i = 1; i <= count && taken == NULL; i++)
    {
      const struct mthr *thread = row->entries[row->front - i].thread;
      if (thread == cpu->current || gomp_has_left_stack (thread))
	taken = gomp_row_remove (row, row->front - i);
    }
  gomp_queue_recount (queue, -(taken != NULL));
  gomp_spin_unlock (&queue->lock);
  return taken;
}

void
gomp_queue_share (struct gomp_light_queue *queue, struct mthr *thread,
		  const struct gomp_light_cpu *near)
{
  gomp_light_lock (&queue->lock);
  gomp_row_add_back (&queue->turns, thread);
  gomp_queue_recount (queue, 1);
  gomp_spin_unlock (&queue->lock);
  if (near)
    gomp_call_for_help (near);
}

void
gomp_queue_unstarted (struct mthr *thread, bool named)
{
  struct gomp_light_cpu *cpu = thread->cpu;
  gomp_light_lock (&cpu->queue.lock);
  gomp_row_add_back (named ? &cpu->queue.named : &cpu->queue.fresh, thread);
  gomp_queue_recount (&cpu->queue, 1);
  gomp_queue_publish (cpu);
}

/* Give CHAIN to the CPU that its threads last ran on.  */

static void
post (struct gomp_chain chain)
{
  struct gomp_light_cpu *cpu = chain.first->cpu;
  gomp_light_lock (&cpu->queue.lock);
  chain.last->next = cpu->queue.mail;
  cpu->queue.mail = chain.first;
  gomp_queue_recount (&cpu->queue, (int) chain.count);
  gomp_queue_publish (cpu);
}

void
gomp_wake_chain (struct gomp_chain chain)
{
  if (gomp_likely (gomp_light.measure != MTHR_AFFINITY_NONE))
    post (chain);
  else
    for (struct mthr *thread = chain.first, *next; chain.count-- > 0;
	 thread = next)
      {
	next = thread->next;
	if (thread->pinned)
	  post ((struct gomp_chain){ thread, thread, 1 });
	else
	  gomp_queue_share (gomp_light.global, thread, thread->cpu);
      }
}

/* Take THREAD out of ROW, and return whether it was there.  */

static bool
withdraw (struct gomp_thread_row *row, const struct mthr *thread)
{
  /* It is likely to be near one of the ends.  */
  for (unsigned i = 0; i < gomp_row_length (row); i++)
    {
      unsigned index = i % 2 ? row->back + i / 2 : row->front - 1 - i / 2;
      if (row->entries[index].thread == thread)
	return gomp_row_remove (row, index);
    }
  return false;
}

bool
gomp_queue_withdraw (struct gomp_light_queue *queue, bool is_shared,
		     const struct mthr *thread)
{
  if (gomp_queue_count (queue) == 0)
    return false;
  gomp_light_lock (&queue->lock);
  bool found = !__atomic_load_n (&thread->started, __ATOMIC_RELAXED)
	       && (is_shared ? withdraw (&queue->turns, thread)
			     : withdraw (&queue->fresh, thread)
				 || withdraw (&queue->named, thread));
  gomp_queue_recount (queue, -found);
  gomp_spin_unlock (&queue->lock);
  return found;
}
