/* A worker thread.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "team/worker.h"
#include "team/overflow.h"
#include "team/roster.h"
#include "topology/binding.h"
#include <errno.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum
{
  /* A new thread costs under 0.1 ms, which is nothing after this long.  */
  IDLE_SECONDS = 1,
  /* That time begins after this much spinning, whatever count the user has set.  */
  RETIRING_NS = 250000000,
  /* The clock is read once in so many pauses.  */
  SPINS_PER_LOOK = 1 << 12,
  /* What Linux gives the first thread unless it is told otherwise.  */
  USUAL_STACK = 8 << 20
};

pthread_attr_t gomp_thread_attr;

/* The bytes of address space that no stack may take.  */
static size_t reserve;

size_t
gomp_worker_stack_size (void)
{
  size_t size = 0;
  pthread_attr_getstacksize (&gomp_thread_attr, &size);
  return size;
}

void
gomp_worker_choose_stack (void)
{
  /* With no limit, glibc would give 2 MiB.  */
  struct rlimit limit;
  if (getrlimit (RLIMIT_STACK, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY
      && gomp_worker_stack_size () < USUAL_STACK)
    pthread_attr_setstacksize (&gomp_thread_attr, USUAL_STACK);
}

/* Sleep as SELF, whose WAIT is armed, and which has been idle since the order LAST. */

static void
sleep_idle (struct gomp_worker *self, struct gomp_wait *wait, uint64_t last)
{
  gomp_wait_count_awake (-1);
  if (!__atomic_load_n (&self->may_retire, __ATOMIC_RELAXED))
    gomp_wait_sleep (wait, &self->ordered, GOMP_FUTEX_ANY);
  else if (!gomp_wait_sleep_for (wait, &self->ordered, IDLE_SECONDS))
    gomp_roster_retire (self, last);
  gomp_wait_count_awake (1);
}

/* Return whether SELF is to stop spinning so that it can retire.  *SINCE is when it first
   asked that in this wait, or zero.  */

static bool
has_spun_enough (const struct gomp_worker *self, int64_t *since)
{
  int64_t now = gomp_rough_clock ();
  *since = *since ?: now;
  return (uint64_t) (now - *since) > RETIRING_NS
	 && __atomic_load_n (&self->may_retire, __ATOMIC_RELAXED);
}

/* Return the order for SELF that comes after the one numbered LAST.  */

static struct gomp_order
await_order (struct gomp_worker *self, uint64_t last)
{
  /* A new thread of a bound team is still on its maker's CPU.  */
  struct gomp_wait wait
    = { .done_spinning = last == 0 && !gomp_binding_is_off () };
  int64_t since = 0;
  while (__atomic_load_n (&self->order.serial, __ATOMIC_ACQUIRE) == last)
    if (gomp_wait_is_armed (&wait))
      sleep_idle (self, &wait, last);
    else
      {
	if (gomp_unlikely (wait.spins % SPINS_PER_LOOK == SPINS_PER_LOOK - 1))
	  wait.done_spinning |= has_spun_enough (self, &since);
	gomp_wait_step (&wait, &self->ordered);
      }
  return self->order;
}

/* The life of the worker in DATA.  */

static void *
work (void *data)
{
  struct gomp_worker *self = data;
  const unsigned born = gomp_generation;

  __atomic_store_n (&self->cpu, sched_getcpu (), __ATOMIC_RELAXED);
  gomp_watch_stack (self->signal_stack);
  self->modes = gomp_float_modes ();
  for (struct gomp_order order = await_order (self, 0); order.team;
       order = await_order (self, order.serial))
    {
      gomp_crew_pass_on (&order, self->id);
      self->duties->work (self, &order);
      /* A worker that has forked gets no more orders in the child, which ends
	 with it and the threads that it has made there.  */
      if (gomp_unlikely (gomp_generation != born))
	{
	  gomp_crew_dismiss (&self->inner, false);
	  return NULL;
	}
      /* Pairs with the acquire in has_finished.  */
      __atomic_store_n (&self->finished, order.serial, __ATOMIC_RELEASE);
    }

  gomp_roster_sign_off ();
  if (!self->joined)
    pthread_detach (pthread_self ());
  gomp_unwatch_stack (self->signal_stack);
  free (self);
  gomp_wait_count_awake (-1);
  return NULL;
}

int
gomp_worker_cpu (const struct gomp_worker *worker)
{
  int cpu;
  for (struct gomp_wait wait = { 0 };
       (cpu = __atomic_load_n (&worker->cpu, __ATOMIC_RELAXED))
       == GOMP_CPU_NOT_NOTED;)
    gomp_wait_poll (&wait);
  return cpu;
}

bool
gomp_has_room (size_t size)
{
  int saved_errno = errno;
  void *room = mmap (NULL, size, PROT_READ | PROT_WRITE,
		     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (room != MAP_FAILED)
    munmap (room, size);
  errno = saved_errno;
  return room != MAP_FAILED;
}

unsigned
gomp_workers_to_give_back (unsigned hired)
{
  if (__atomic_load_n (&reserve, __ATOMIC_RELAXED)
      || gomp_has_room (2 * gomp_worker_stack_size ()))
    return 0;
  unsigned count = (hired + 1) / 2;
  __atomic_store_n (&reserve, count * gomp_worker_stack_size (),
		    __ATOMIC_RELAXED);
  return count;
}

int
gomp_worker_create (const struct gomp_crew *crew, struct gomp_worker **made)
{
  size_t spare = __atomic_load_n (&reserve, __ATOMIC_RELAXED);
  if (spare && !gomp_has_room (spare + gomp_worker_stack_size ()))
    return EAGAIN;

  struct gomp_worker *worker = aligned_alloc (GOMP_CACHE_LINE, sizeof *worker);
  if (worker == NULL)
    return ENOMEM;
  *worker = (struct gomp_worker){ .cpu = GOMP_CPU_NOT_NOTED,
				  .duties = crew->duties,
				  .may_retire = crew->tenure != GOMP_KEEPS_ALL,
				  .signal_stack = gomp_new_signal_stack () };
  gomp_wait_count_awake (1);
  int error = pthread_create (&worker->handle, &gomp_thread_attr, work, worker);
  if (error == 0)
    *made = worker;
  else
    {
      gomp_wait_count_awake (-1);
      gomp_free_signal_stack (worker->signal_stack);
      free (worker);
    }
  return error;
}
