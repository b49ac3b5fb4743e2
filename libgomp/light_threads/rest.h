/* How CPUs with no light thread to run sleep, and are woken.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread that is queued on a sleeping CPU wakes it, under the queue's lock.  A thread
   that must wait on a busy one calls for help: that wakes one CPU to watch, unless one
   watches already.  A watcher that finds a thread wakes others in its place.

     having queued a thread		   to sleep
       (under the queue's lock)		     cease to watch, and join the sleepers
       if some sleep and none watches,	     look at every queue, under its lock
	 wake one to watch		     if any has threads, watch and only nap

   The locks order the two, so the sleeper sees the thread or is seen.  A CPU that has
   seen none is dormant.  Whoever wakes it counts it as active again, so when none is
   active, nothing can run.  contrib/models/light.pml checks this.  */

#ifndef GOMP_LIGHT_THREADS_REST_H
#define GOMP_LIGHT_THREADS_REST_H 1

#include "light_threads/state.h"

#pragma GCC visibility push(hidden)

/* Wake CPU, which is asleep, and unlock its queue.  */
extern void gomp_rouse_and_unlock (struct gomp_light_cpu *cpu);

/* Wake a CPU to watch, about the nearest to NEAR, unless MOST watch already.  */
extern void gomp_wake_watcher (const struct gomp_light_cpu *near,
			       unsigned most);

/* Let CPU, the caller, sleep.  Return whether it was woken, and did not just nap.  */
extern bool gomp_rest (struct gomp_light_cpu *cpu);

/* Note that CPU, the caller, has found a thread.  */
extern void gomp_end_rest (struct gomp_light_cpu *cpu);

#pragma GCC visibility pop

/* See that some idle CPU comes for a thread that waits on or NEAR a busy one.  */

static inline void
gomp_call_for_help (const struct gomp_light_cpu *near)
{
  if (gomp_unlikely (__atomic_load_n (&gomp_light.sleepers, __ATOMIC_SEQ_CST))
      && __atomic_load_n (&gomp_light.watchers, __ATOMIC_SEQ_CST) == 0)
    gomp_wake_watcher (near, 1);
}

#endif /* GOMP_LIGHT_THREADS_REST_H */
