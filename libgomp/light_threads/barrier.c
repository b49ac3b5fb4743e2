/* The barriers of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A CPU gathers the threads that arrive on it in a chain, for as long as the next one that
   it runs is from the same barrier.  Then it counts them all at once, and the last CPU
   hands each chain back whole.  So a barrier moves a few lines for each CPU, however many
   threads that has.

   The split form keeps apart from that.  It counts each thread's checkouts and checkins,
   so a round may begin with either.  */

#include "light_threads/wait_list.h"

struct passes
{
  uint64_t out, in;
};

struct mthr_barrier
{
  /* Those that wait at checkin.  Its lock guards all the rest.  */
  struct gomp_wait_list list;
  unsigned count, arrived, nchains;
  /* How many others have checked out more often than thread 0 has passed, and that thread
     while it waits for the rest.  */
  unsigned out;
  struct mthr *master;
  struct passes *passes;
  struct gomp_chain chains[];
};

mthr_barrier_t
mthr_new_barrier (int count)
{
  if (count <= 0 || (size_t) count > SIZE_MAX / 2 / GOMP_CACHE_LINE)
    {
      gomp_light_fail (EINVAL, "a barrier needs at least one thread");
      return NULL;
    }
  struct mthr_barrier *barrier = gomp_light_new (
    sizeof *barrier
    + count * (sizeof *barrier->chains + sizeof *barrier->passes));
  if (barrier)
    {
      barrier->count = count;
      barrier->passes = (struct passes *) &barrier->chains[count];
    }
  return barrier;
}

int
mthr_delete_barrier (mthr_barrier_t barrier)
{
  if (barrier == NULL)
    return gomp_light_no_object ();
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (cpu && cpu->barrier)
    gomp_light_report_arrivals (cpu);
  gomp_light_lock (&barrier->list.lock);
  bool busy = barrier->arrived > 0 || barrier->master;
  gomp_spin_unlock (&barrier->list.lock);
  return busy ? gomp_light_fail (EBUSY, "a thread is waiting at the barrier")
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

/* Wake the threads that have been counted at BARRIER.  */

static void
wake_chains (const struct mthr_barrier *barrier)
{
  /* So that the transfers overlap.  */
  for (unsigned i = 0; i < barrier->nchains; i++)
    {
      __builtin_prefetch (barrier->chains[i].first);
      __builtin_prefetch (barrier->chains[i].last, 1);
    }
  for (unsigned i = 0; i < barrier->nchains; i++)
    gomp_wake_chain (barrier->chains[i]);
}

/* Count CHAIN of CPU at the locked BARRIER, as part of the CPU's last if that is there.  */

static void
add_chain (struct mthr_barrier *barrier, struct gomp_light_cpu *cpu,
	   struct gomp_chain chain)
{
  barrier->arrived += chain.count;
  if (cpu->last_chain < barrier->nchains
      && barrier->chains[cpu->last_chain].first->cpu == cpu)
    {
      const struct gomp_chain *earlier = &barrier->chains[cpu->last_chain];
      chain.last->next = earlier->first;
      chain = (struct gomp_chain){ chain.first, earlier->last,
				   chain.count + earlier->count };
    }
  else
    cpu->last_chain = barrier->nchains++;
  barrier->chains[cpu->last_chain] = chain;
}

void
gomp_light_report_arrivals (struct gomp_light_cpu *cpu)
{
  struct mthr_barrier *barrier = cpu->barrier;
  struct gomp_chain chain = cpu->gathered;
  cpu->barrier = NULL;

  /* Every CPU may want it at once, so this lock is taken with back-off.  */
  gomp_spin_lock (&barrier->list.lock);
  /* More threads may use it than it is for.  */
  while (chain.count >= barrier->count - barrier->arrived)
    {
      struct gomp_chain own = chain;
      if (chain.count > barrier->count - barrier->arrived)
	own = split_off (&chain, barrier->count - barrier->arrived);
      else
	chain.count = 0;
      wake_chains (barrier);
      gomp_wake_chain (own);
      barrier->arrived = barrier->nchains = 0;
    }
  if (chain.count > 0)
    add_chain (barrier, cpu, chain);
  gomp_spin_unlock (&barrier->list.lock);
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
  if (cpu->barrier != barrier)
    {
      if (cpu->barrier)
	gomp_light_report_arrivals (cpu);
      cpu->barrier = barrier;
      cpu->gathered = (struct gomp_chain){ NULL, self, 0 };
    }
  self->next = cpu->gathered.first;
  cpu->gathered.first = self;
  cpu->gathered.count++;
  self->awaited = barrier;
  gomp_light_block (cpu);
  self->awaited = NULL;
  return 0;
}

/* Lock BARRIER for thread ID and return the caller's CPU, or fail and return NULL.  */

static struct gomp_light_cpu *
enter (struct mthr_barrier *barrier, int id)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  if (cpu == NULL)
    gomp_light_refuse ();
  else if (barrier == NULL)
    gomp_light_no_object ();
  else if ((unsigned) id >= barrier->count)
    gomp_light_fail (EINVAL, "the id is not below the barrier's count");
  else
    {
      gomp_light_lock (&barrier->list.lock);
      return cpu;
    }
  return NULL;
}

/* Let thread 0 pass the checkout of the locked BARRIER, if it may.  Return whether.  */

static bool
master_passes (struct mthr_barrier *barrier)
{
  if (barrier->out + 1 < barrier->count)
    return false;
  barrier->out = 0;
  barrier->passes[0].out++;
  for (unsigned id = 1; id < barrier->count; id++)
    barrier->out += barrier->passes[id].out > barrier->passes[0].out;
  return true;
}

int
mthr_barrier_checkout (mthr_barrier_t barrier, int id)
{
  struct gomp_light_cpu *cpu = enter (barrier, id);
  if (cpu == NULL)
    return -1;

  struct mthr *master = barrier->master;
  if (id != 0)
    {
      barrier->out += barrier->passes[id].out++ == barrier->passes[0].out;
      bool wakes = master && master_passes (barrier);
      barrier->master = wakes ? NULL : master;
      gomp_spin_unlock (&barrier->list.lock);
      if (wakes)
	gomp_wake_thread (cpu, master);
      return 0;
    }

  bool waits = master == NULL && !master_passes (barrier);
  if (waits)
    barrier->master = gomp_light_prepare_to_wait (cpu);
  gomp_spin_unlock (&barrier->list.lock);
  if (waits)
    gomp_light_block (cpu);
  return master ? gomp_light_fail (EBUSY,
				   "another thread is checking out as thread 0")
		: 0;
}

int
mthr_barrier_checkin (mthr_barrier_t barrier, int id)
{
  struct gomp_light_cpu *cpu = enter (barrier, id);
  if (cpu == NULL)
    return -1;

  barrier->passes[id].in++;
  if (id == 0)
    gomp_unlock_and_wake (&barrier->list, true);
  else if (barrier->passes[id].in > barrier->passes[0].in)
    gomp_wait_in (cpu, &barrier->list);
  else
    gomp_spin_unlock (&barrier->list.lock);
  return 0;
}
