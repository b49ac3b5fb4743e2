/* The split form of a barrier of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* It counts each thread's checkouts and checkins, so a round may begin with either.  */

#include "light_threads/barrier.h"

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
      gomp_comes_before (gomp_barrier_order (barrier));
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
  gomp_comes_after (gomp_barrier_order (barrier));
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
  gomp_comes_after (gomp_barrier_order (barrier));
  return 0;
}
