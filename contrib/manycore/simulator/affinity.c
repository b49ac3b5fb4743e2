/* Which CPU each thread is on.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* A thread moves only when its mask changes.  Threads that share a CPU share
   its cache, but each runs as if it were alone.  */

#include "simulator.h"
#include <errno.h>
#include <string.h>

enum
{
  /* Linux gives unbound threads CPUs in no useful order.  Steps of a prime
     above MAX_CPUS reach every CPU of any machine.  */
  STRIDE = 521
};

/* How many threads are on each CPU.  */
static int users[MAX_CPUS];

/* Take THREAD off its CPU, if it has one.  */

void
thread_leave_cpu (struct thread *thread)
{
  if (thread->cpu >= 0)
    users[thread->cpu]--;
}

/* Give THREAD the least used of the CPUs that it may have.  */

void
thread_place (struct thread *thread)
{
  thread_leave_cpu (thread);
  int best = cpuset_next (&thread->allowed, 0);
  for (int i = machine.cpus - 1; i >= 0; i--)
    {
      int cpu = i * STRIDE % machine.cpus;
      if (cpuset_has (&thread->allowed, cpu) && users[cpu] <= users[best])
	best = cpu;
    }
  if (thread->cpu < 0 || !cpuset_has (&thread->allowed, thread->cpu)
      || users[thread->cpu] > users[best])
    thread->cpu = best;
  users[thread->cpu]++;
}

/* Return the thread that SELF means by TID.  */

static struct thread *
find_thread (struct thread *self, int tid)
{
  int index = tid - GUEST_PID;
  return index >= 0 && index < nthreads ? threads[index] : self;
}

/* Return the size of the kernel's masks.  */

static size_t
mask_bytes (void)
{
  return (machine.cpus + 63) / 64 * sizeof (uint64_t);
}

/* Carry out SELF's sched_getaffinity with ARGS.  */

long
get_affinity (struct thread *self, const arguments args)
{
  if (!in_arena (args[2], mask_bytes ()))
    return -EFAULT;
  if (args[1] < mask_bytes ())
    return -EINVAL;
  memcpy ((void *) args[2], &find_thread (self, (int) args[0])->allowed,
	  mask_bytes ());
  return (long) mask_bytes ();
}

/* Carry out SELF's sched_setaffinity with ARGS.  */

long
set_affinity (struct thread *self, const arguments args)
{
  if (!in_arena (args[2], args[1]))
    return -EFAULT;
  const unsigned char *mask = (const unsigned char *) args[2];
  struct cpuset allowed = { 0 };
  for (int cpu = 0; cpu < machine.cpus && cpu / 8U < args[1]; cpu++)
    if (mask[cpu / 8] >> cpu % 8 & 1)
      cpuset_flip (&allowed, cpu);
  if (cpuset_next (&allowed, 0) == MAX_CPUS)
    return -EINVAL;

  struct thread *thread = find_thread (self, (int) args[0]);
  thread->allowed = allowed;
  thread_place (thread);
  return 0;
}
