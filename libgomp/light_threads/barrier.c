/* The barriers of light threads.  See barrier.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/barrier.h"

enum
{
  /* Enough that 512 CPUs seldom meet at a lock, and few enough to be read at once.  */
  MOST_LISTS = 32,
  THREADS_PER_LIST = 8
};

char gomp_barrier_orders[];

mthr_barrier_t
mthr_new_barrier (int count)
{
  if (count <= 0 || (size_t) count > SIZE_MAX / 2 / GOMP_CACHE_LINE)
    {
      gomp_light_fail (EINVAL, "a barrier needs at least one thread");
      return NULL;
    }
  unsigned nlists = gomp_min ((count - 1) / THREADS_PER_LIST + 1, MOST_LISTS);
  struct mthr_barrier *barrier
    = gomp_light_new (sizeof *barrier + nlists * sizeof *barrier->lists
		      + count * sizeof *barrier->passes);
  if (barrier)
    {
      barrier->count = count;
      barrier->nlists = nlists;
      barrier->passes = (struct gomp_passes *) &barrier->lists[nlists];
    }
  return barrier;
}

/* Return whether threads wait at BARRIER for others.  If none do, wait until no CPU uses it.  */

static bool
is_in_use (struct mthr_barrier *barrier)
{
  unsigned ncpus = gomp_light_has_begun () ? gomp_light.ncpus : 0;
  struct gomp_wait wait = { 0 };
  for (unsigned i = 0;; gomp_wait_poll (&wait))
    {
      bool gathered = false;
      /* Pairs with the releases in leave and gomp_light_report_arrivals.  */
      while (i < ncpus
	     && !(gathered = __atomic_load_n (&gomp_light.cpus[i]->barrier,
					      __ATOMIC_ACQUIRE)
			     == barrier)
	     && __atomic_load_n (&gomp_light.cpus[i]->visited, __ATOMIC_ACQUIRE)
		  != barrier)
	i++;
      if (gathered
	  || __atomic_load_n (&barrier->arrived, __ATOMIC_RELAXED)
		 % barrier->count
	       != 0)
	return true;
      if (i == ncpus)
	return false;
    }
}

int
mthr_delete_barrier (mthr_barrier_t barrier)
{
  if (barrier == NULL)
    return gomp_light_no_object ();
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (cpu && cpu->barrier)
    gomp_light_report_arrivals (cpu, false);
  gomp_light_lock (&barrier->list.lock);
  bool has_master = barrier->master != NULL;
  gomp_spin_unlock (&barrier->list.lock);
  return has_master || is_in_use (barrier)
	   ? gomp_light_fail (EBUSY, "a thread is waiting at the barrier")
	   : gomp_light_delete (&barrier->list);
}

/* Take the COUNT threads that came first out of CHAIN, which has more.  */

static struct gomp_chain
split_off (struct gomp_chain *chain, unsigned count)
{
  struct mthr *last = chain->last;
  chain->count -= count;
  chain->last = chain->first;
  for (unsigned i = 1; i < chain->count; i++)
    chain->last = chain->last->next;
  return (struct gomp_chain){ chain->last->next, last, count };
}

/* Wake the threads in LIST whose round of BARRIER has opened.  */

static void
wake_listed (const struct mthr_barrier *barrier, struct gomp_arrival_list *list)
{
  struct gomp_arrivals *due = NULL, *kept = NULL, *next;
  gomp_light_lock (&list->lock);
  for (struct gomp_arrivals *some = list->first; some; some = next)
    {
      struct gomp_arrivals **to
	= gomp_round_has_opened (barrier, some->round) ? &due : &kept;
      next = some->next;
      some->next = *to;
      *to = some;
    }
  gomp_store_fenced (&list->first, kept);
  gomp_spin_unlock (&list->lock);

  for (; due; due = next)
    {
      next = due->next;
      gomp_wake_chain (due->chain);
    }
}

/* Open the rounds of BARRIER below ROUNDS.  The opener of a later one may have been faster.  */

static void
open_rounds (struct mthr_barrier *barrier, uint64_t rounds)
{
  /* So a thread that is slow to leave does not learn of those that have come to the next round.  */
  gomp_comes_after (gomp_barrier_order (barrier));
  gomp_comes_before (gomp_barrier_order (barrier) + 1);
  uint64_t seen = rounds - 1;
  while (!__atomic_compare_exchange_n (&barrier->opened, &seen, rounds, false,
				       __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)
	 && seen < rounds)
    ;
  /* No early exit, so that the misses overlap.  */
  unsigned used = 0;
  for (unsigned i = 0; i < barrier->nlists; i++)
    used |= (unsigned) (__atomic_load_n (&barrier->lists[i].first,
					 __ATOMIC_SEQ_CST)
			!= NULL)
	    << i;
  for (; used; used &= used - 1)
    wake_listed (barrier, &barrier->lists[__builtin_ctz (used)]);
}

static struct gomp_arrival_list *
list_of (struct mthr_barrier *barrier, const struct gomp_light_cpu *cpu)
{
  return &barrier
	    ->lists[(uint64_t) cpu->id * barrier->nlists / gomp_light.ncpus];
}

/* List SOME threads of CPU at BARRIER, with others of their CPU and round if it has any.  */

static void
enlist (struct mthr_barrier *barrier, const struct gomp_light_cpu *cpu,
	struct gomp_arrivals *some)
{
  struct gomp_arrival_list *list = list_of (barrier, cpu);
  const uint64_t round = some->round;

  gomp_light_lock (&list->lock);
  struct gomp_arrivals *earlier = list->first;
  while (earlier && (earlier->cpu != cpu || earlier->round != round))
    earlier = earlier->next;
  if (earlier)
    {
      some->chain.last->next = earlier->chain.first;
      earlier->chain.first = some->chain.first;
      earlier->chain.count += some->chain.count;
    }
  else
    {
      some->cpu = cpu;
      some->next = list->first;
      gomp_store_fenced (&list->first, some);
    }
  gomp_spin_unlock (&list->lock);
  if (gomp_round_has_opened (barrier, round))
    wake_listed (barrier, list);
}

/* Note that CPU has done with the barrier that it has visited.  */

static void
leave (struct gomp_light_cpu *cpu)
{
  __atomic_store_n (&cpu->visited, NULL, __ATOMIC_RELEASE);
}

void
gomp_light_end_watch (struct gomp_light_cpu *cpu)
{
  if (!gomp_light_watch_is_over (cpu))
    enlist (cpu->visited, cpu, cpu->watched);
  else
    {
      /* It would otherwise steal while the opener is on its way to this list.  */
      struct gomp_arrival_list *list = list_of (cpu->visited, cpu);
      if (__atomic_load_n (&list->first, __ATOMIC_RELAXED))
	wake_listed (cpu->visited, list);
      gomp_wake_chain (cpu->watched->chain);
    }
  cpu->watched = NULL;
  leave (cpu);
}

bool
gomp_light_report_arrivals (struct gomp_light_cpu *cpu, bool is_idle)
{
  struct mthr_barrier *barrier = cpu->barrier;
  struct gomp_arrivals *some = cpu->gathered;
  __atomic_store_n (&cpu->visited, barrier, __ATOMIC_RELAXED);
  __atomic_store_n (&cpu->barrier, NULL, __ATOMIC_RELEASE);

  /* The additions pass on what each thread did to the opener.  */
  uint64_t total = __atomic_add_fetch (&barrier->arrived, some->chain.count,
				       __ATOMIC_ACQ_REL);
  uint64_t round = some->round = total / barrier->count;
  /* More threads may use it than it is for, so the latest may be of the next round.  */
  unsigned waiting = gomp_min (total % barrier->count, some->chain.count);
  bool opens = waiting < some->chain.count;
  if (opens)
    {
      open_rounds (barrier, round);
      gomp_wake_chain (waiting
			 ? split_off (&some->chain, some->chain.count - waiting)
			 : some->chain);
    }
  else if (is_idle)
    {
      cpu->watched = some;
      return false;
    }
  if (waiting > 0)
    enlist (barrier, cpu, some);
  leave (cpu);
  return opens;
}

int
mthr_barrier_check (mthr_barrier_t barrier)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (gomp_unlikely (cpu == NULL))
    return gomp_light_refuse ();
  if (gomp_unlikely (barrier == NULL))
    return gomp_light_no_object ();

  struct mthr *self = gomp_light_prepare_to_wait (cpu);
  /* The latest thread has the record, as no other of them leaves after it.  */
  struct gomp_arrivals arrivals;
  arrivals.chain = (struct gomp_chain){ self, self, 1 };
  if (cpu->barrier == barrier)
    {
      self->next = cpu->gathered->chain.first;
      arrivals.chain.last = cpu->gathered->chain.last;
      arrivals.chain.count += cpu->gathered->chain.count;
    }
  else if (cpu->barrier)
    gomp_light_report_arrivals (cpu, false);
  __atomic_store_n (&cpu->barrier, barrier, __ATOMIC_RELAXED);
  cpu->gathered = &arrivals;
  self->awaited = barrier;
  /* The barrier may be deleted before this thread has left it.  */
  const char *order = gomp_barrier_order (barrier);
  gomp_comes_before (order);
  gomp_light_block (cpu);
  gomp_comes_after (order + 1);
  self->awaited = NULL;
  /* NOLINTNEXTLINE(clang-analyzer-core.StackAddressEscape): it has been counted.  */
  return 0;
}
