/* Suspending and resuming light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A suspension is only a count.  The thread stays in whatever list it is in, and is held
   when a CPU next picks it.  So no list has to be searched.  */

#include "light_threads/dispatch.h"
#include "sync/asymmetric_fence.h"

bool
gomp_light_hold (struct gomp_light_cpu *cpu, struct mthr *thread)
{
  gomp_light_lock (&thread->guard);
  bool held = thread->held = thread->suspensions > 0;
  if (held && thread->wants_mutex)
    gomp_light_pass_on_mutex (cpu, thread);
  /* The CPU's own thread has yet to leave its stack.  */
  if (held && thread != cpu->current)
    __atomic_store_n (&thread->running, false, __ATOMIC_RELEASE);
  gomp_spin_unlock (&thread->guard);
  return held;
}

bool
gomp_light_move_held (struct mthr *thread, struct gomp_light_cpu *cpu)
{
  gomp_light_lock (&thread->guard);
  bool moves = thread->held && !thread->started;
  if (moves)
    thread->cpu = cpu;
  gomp_spin_unlock (&thread->guard);
  return moves;
}

/* Add CHANGE to the suspensions of THREAD, and let it go if that is due.  */

static int
count (struct mthr *thread, int change)
{
  if (thread == NULL)
    return gomp_light_fail (EINVAL, "the thread is a null pointer");
  if (!gomp_light_has_begun ())
    return gomp_light_refuse ();
  if (__atomic_load_n (&thread->joiner, __ATOMIC_RELAXED) == GOMP_JOINED)
    return gomp_light_fail (ESRCH, "the thread has ended");

  gomp_light_lock (&thread->guard);
  int sum;
  bool overflows = __builtin_add_overflow (
    __atomic_load_n (&thread->suspensions, __ATOMIC_RELAXED), change, &sum);
  if (!overflows)
    __atomic_store_n (&thread->suspensions, sum, __ATOMIC_RELAXED);
  bool goes = !overflows && thread->held && sum <= 0;
  thread->held &= !goes;
  gomp_spin_unlock (&thread->guard);

  if (goes && thread->started)
    gomp_wake_thread (gomp_light_cpu (), thread);
  else if (goes)
    gomp_queue_unstarted (thread, thread->named);
  return overflows ? gomp_light_fail (
	   EOVERFLOW, "the thread's count of suspensions is full")
		   : 0;
}

int
mthr_suspend (mthr_t thread, int wait)
{
  struct gomp_light_cpu *cpu = gomp_light_cpu ();
  struct mthr *self = cpu ? cpu->current : NULL;
  if (count (thread, 1) != 0)
    return -1;
  if (thread == self)
    {
      if (__atomic_load_n (&self->suspensions, __ATOMIC_RELAXED) > 0)
	gomp_light_yield (cpu);
      gomp_comes_after (&self->suspensions);
      return 0;
    }
  if (!wait)
    return 0;

  /* Pairs with the fence in admit.  */
  if (gomp_light_picks_fence || !gomp_heavy_fence ())
    gomp_full_fence ();
  for (struct gomp_wait poll = { 0 };
       !gomp_has_left_stack (thread)
       && __atomic_load_n (&thread->suspensions, __ATOMIC_RELAXED) > 0;)
    if (self == NULL || !gomp_light_yield (self->cpu))
      gomp_wait_poll (&poll);
  return 0;
}

int
mthr_resume (mthr_t thread)
{
  if (thread)
    gomp_comes_before (&thread->suspensions);
  return count (thread, -1);
}
