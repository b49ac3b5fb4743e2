/* How CPUs with no light thread to run sleep.  See rest.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/queue.h"
#include "light_threads/shutdown.h"

enum
{
  /* While threads wait that it may not take yet.  A nap costs a few microseconds.  */
  NAP_NS = 250000,
  /* While only threads of another kind could end the wait.  */
  STANDSTILL_NS = 100000000,
  /* So the wake-ups spread as a tree.  */
  WATCHERS_PASSED_ON = 2
};

/* Note that CPU, whose queue is locked, is no longer asleep.  */

static void
mark_awake (struct gomp_light_cpu *cpu)
{
  if (cpu->queue.dormant)
    __atomic_add_fetch (&gomp_light.active, 1, __ATOMIC_SEQ_CST);
  cpu->queue.dormant = false;
  __atomic_store_n (&cpu->queue.asleep, false, __ATOMIC_RELAXED);
  __atomic_sub_fetch (&gomp_light.sleepers, 1, __ATOMIC_SEQ_CST);
}

void
gomp_rouse_and_unlock (struct gomp_light_cpu *cpu)
{
  mark_awake (cpu);
  gomp_spin_unlock (&cpu->queue.lock);
  gomp_event_wake (&cpu->doorbell, GOMP_FUTEX_ANY);
}

void
gomp_wake_watcher (const struct gomp_light_cpu *near, unsigned most)
{
  /* CPUs with near numbers are near each other, wherever the team knows.  */
  for (unsigned i = 0; i < gomp_light.ncpus; i++)
    {
      struct gomp_light_cpu *cpu
	= gomp_light.cpus[(near->id + i) % gomp_light.ncpus];
      if (!__atomic_load_n (&cpu->queue.asleep, __ATOMIC_ACQUIRE))
	continue;
      gomp_light_lock (&cpu->queue.lock);
      bool wanted
	= __atomic_load_n (&gomp_light.watchers, __ATOMIC_SEQ_CST) < most;
      if (wanted && cpu->queue.asleep && !cpu->watches)
	{
	  cpu->watches = true;
	  __atomic_add_fetch (&gomp_light.watchers, 1, __ATOMIC_SEQ_CST);
	  gomp_rouse_and_unlock (cpu);
	  return;
	}
      gomp_spin_unlock (&cpu->queue.lock);
      if (!wanted)
	return;
    }
}

static void
set_watching (struct gomp_light_cpu *cpu, bool watches)
{
  if (cpu->watches != watches)
    __atomic_add_fetch (&gomp_light.watchers, watches ? 1 : -1,
			__ATOMIC_SEQ_CST);
  cpu->watches = watches;
}

void
gomp_end_rest (struct gomp_light_cpu *cpu)
{
  if (!cpu->watches)
    return;
  set_watching (cpu, false);
  for (int i = 0; i < WATCHERS_PASSED_ON
		  && __atomic_load_n (&gomp_light.sleepers, __ATOMIC_SEQ_CST);
       i++)
    gomp_wake_watcher (cpu, gomp_light.ncpus);
}

static bool
has_threads (struct gomp_light_queue *queue)
{
  gomp_light_lock (&queue->lock);
  bool any = queue->count > 0;
  gomp_spin_unlock (&queue->lock);
  return any;
}

static bool
any_has_threads (void)
{
  for (unsigned i = 0; i <= gomp_light.nnodes; i++)
    if (has_threads (&gomp_light.shared[i]))
      return true;
  for (unsigned i = 0; i < gomp_light.ncpus; i++)
    if (has_threads (&gomp_light.cpus[i]->queue))
      return true;
  return false;
}

/* Sleep as the dormant CPU, with its doorbell's KEY, until it is woken.  It was the LAST
   to be active or not.  */

static void
lie_dormant (struct gomp_light_cpu *cpu, unsigned key, bool last)
{
  for (double waited = 0;
       __atomic_load_n (&cpu->queue.asleep, __ATOMIC_RELAXED);
       waited += STANDSTILL_NS / 1e9)
    {
      if (last && __atomic_load_n (&gomp_light.active, __ATOMIC_SEQ_CST) == 0)
	{
	  gomp_light_standstill (waited);
	  gomp_futex_wait_for (&cpu->doorbell.state, key, STANDSTILL_NS);
	}
      else
	gomp_futex_wait (&cpu->doorbell.state, key, GOMP_FUTEX_ANY);
      /* The ring may have been for an earlier sleep.  This acquires the change to ASLEEP
	 from one that is for this.  */
      key = __atomic_load_n (&cpu->doorbell.state, __ATOMIC_ACQUIRE);
    }
}

bool
gomp_rest (struct gomp_light_cpu *cpu)
{
  struct gomp_light_queue *queue = &cpu->queue;
  unsigned key = __atomic_load_n (&cpu->doorbell.state, __ATOMIC_ACQUIRE);

  /* A watcher goes on as one while any CPU has lately had threads to spare.  Otherwise a
     pair that wake each other would wake it at every turn.  */
  bool naps = false;
  for (unsigned i = 0; cpu->watches && i < gomp_light.ncpus; i++)
    naps
      |= i != cpu->id
	 && __atomic_load_n (&gomp_light.cpus[i]->offer.open, __ATOMIC_RELAXED);
  set_watching (cpu, naps);

  gomp_light_lock (&queue->lock);
  __atomic_store_n (&queue->asleep, true, __ATOMIC_RELAXED);
  __atomic_add_fetch (&gomp_light.sleepers, 1, __ATOMIC_SEQ_CST);
  gomp_spin_unlock (&queue->lock);
  naps = naps || any_has_threads ();

  gomp_light_lock (&queue->lock);
  /* Those threads may have counted on it, so it wakes another if it leaves them.  */
  if (naps)
    set_watching (cpu, true);
  bool sleeps = queue->asleep && queue->count == 0, last = false;
  queue->dormant = sleeps && !naps;
  if (queue->dormant)
    last = __atomic_sub_fetch (&gomp_light.active, 1, __ATOMIC_SEQ_CST) == 0;
  gomp_spin_unlock (&queue->lock);

  gomp_wait_count_awake (-1);
  if (sleeps && naps)
    gomp_futex_wait_for (&cpu->doorbell.state, key, NAP_NS);
  else if (sleeps)
    lie_dormant (cpu, key, last);
  gomp_wait_count_awake (1);

  gomp_light_lock (&queue->lock);
  bool woken = !queue->asleep;
  if (!woken)
    mark_awake (cpu);
  gomp_spin_unlock (&queue->lock);
  return woken;
}
