/* The worker threads that one thread keeps for its regions.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "team/crew.h"
#include "topology/binding.h"
#include "topology/quota.h"
#include <string.h>

pthread_attr_t gomp_thread_attr;

/* How many forks have made this process.  */
static unsigned generation;

void
gomp_crew_after_fork (void)
{
  generation++;
}

/* Return the crew in *PLACE, making it with DUTIES if need be.  */

static struct gomp_crew *
crew_at (struct gomp_crew **place, const struct gomp_duties *duties)
{
  /* A crew from before a fork has no threads, and may have been in mid-change,
     so it is left as it is.  A crew within it may have been made since.  */
  if (gomp_unlikely (*place == NULL || (*place)->generation != generation))
    {
      struct gomp_crew *inner = *place ? (*place)->inner : NULL;
      *place = gomp_aligned_alloc (GOMP_CACHE_LINE, sizeof **place);
      **place = (struct gomp_crew){
	.size = 1, .duties = duties, .generation = generation, .inner = inner
      };
    }
  return *place;
}

struct gomp_crew *
gomp_crew_of (struct gomp_thread *thr, const struct gomp_duties *duties)
{
  if (thr->ts.level > 0)
    {
      struct gomp_crew *outer = thr->ts.team->crew;
      return crew_at (thr->ts.team_id == 0
			? &outer->inner
			: &outer->workers[thr->ts.team_id]->inner,
		      duties);
    }

  if (gomp_unlikely (thr->thread_pool == NULL))
    {
      thr->thread_pool = gomp_malloc (sizeof *thr->thread_pool);
      *thr->thread_pool = (struct gomp_thread_pool){ .threads_busy = 1 };
      pthread_setspecific (gomp_thread_destructor, thr);
    }
  return crew_at (&thr->thread_pool->crew, duties);
}

/* Give WORKER its ORDER, without waking it.  */

static void
post (struct gomp_worker *worker, const struct gomp_order *order)
{
  worker->order.team = order->team;
  worker->order.fn = order->fn;
  worker->order.data = order->data;
  /* Pairs with the acquire in await_order.  */
  __atomic_store_n (&worker->order.serial, order->serial, __ATOMIC_RELEASE);
}

void
gomp_crew_pass_on (const struct gomp_order *order, unsigned id)
{
  const struct gomp_shape_thread *threads = order->team->barrier.shape.threads;
  struct gomp_worker *const *workers = order->team->crew->workers;
  if (threads[id].wakes == GOMP_SHAPE_NONE)
    return;

  /* One fence for all lets the stores fetch their lines side by side.  */
  for (int i = threads[id].wakes; i != GOMP_SHAPE_NONE;
       i = threads[i].next_woken)
    post (workers[i], order);
  gomp_full_fence ();
  for (int i = threads[id].wakes; i != GOMP_SHAPE_NONE;
       i = threads[i].next_woken)
    gomp_event_notify_fenced (&workers[i]->ordered, GOMP_FUTEX_ANY);
}

/* Return the order for SELF that comes after the one numbered LAST.  */

static struct gomp_order
await_order (struct gomp_worker *self, uint64_t last)
{
  /* A new thread of a bound team is still on its maker's CPU.  */
  struct gomp_wait wait
    = { .done_spinning = last == 0 && !gomp_binding_is_off () };
  while (__atomic_load_n (&self->order.serial, __ATOMIC_ACQUIRE) == last)
    if (gomp_wait_is_armed (&wait))
      {
	gomp_wait_count_awake (-1);
	gomp_wait_step (&wait, &self->ordered);
	gomp_wait_count_awake (1);
      }
    else
      gomp_wait_step (&wait, &self->ordered);
  return self->order;
}

/* The life of the worker in DATA.  */

static void *
work (void *data)
{
  struct gomp_worker *self = data;
  const unsigned born = generation, id = self->id;

  for (struct gomp_order order = await_order (self, 0); order.team;
       order = await_order (self, order.serial))
    {
      gomp_crew_pass_on (&order, id);
      self->duties->work (order.team, id, order.fn, order.data);
      /* Pairs with the acquire in gomp_crew_settle.  */
      __atomic_store_n (&self->finished, order.serial, __ATOMIC_RELEASE);
      /* A worker that has forked gets no more orders in the child, which ends
	 with it and the threads that it has made there.  */
      if (gomp_unlikely (generation != born))
	break;
    }

  gomp_crew_dismiss (&self->inner);
  gomp_wait_count_awake (-1);
  return NULL;
}

/* Add a worker to CREW, and return zero or why the system refused.  */

static int
add_worker (struct gomp_crew *crew)
{
  if (crew->size >= crew->capacity)
    {
      crew->capacity = 2 * crew->size + 6;
      crew->workers = gomp_realloc (
	crew->workers, crew->capacity * sizeof (struct gomp_worker *));
    }

  struct gomp_worker *worker
    = gomp_aligned_alloc (GOMP_CACHE_LINE, sizeof *worker);
  *worker = (struct gomp_worker){ .id = crew->size, .duties = crew->duties };
  gomp_wait_count_awake (1);
  int error = pthread_create (&worker->handle, &gomp_thread_attr, work, worker);
  if (error)
    {
      gomp_wait_count_awake (-1);
      gomp_aligned_free (worker);
    }
  else
    crew->workers[crew->size++] = worker;
  return error;
}

unsigned
gomp_crew_hire (struct gomp_crew *crew, unsigned nthreads)
{
  static bool warned;

  if (gomp_likely (crew->size >= nthreads))
    return nthreads;

  gomp_wait_set_quota (gomp_cpu_quota ());
  while (crew->size < nthreads)
    {
      int error = add_worker (crew);
      if (error == 0)
	continue;
      if (!__atomic_exchange_n (&warned, true, __ATOMIC_RELAXED))
	gomp_error (
	  "Thread creation failed: %s; running with %u threads instead of %u",
	  strerror (error), crew->size, nthreads);
      break;
    }
  return crew->size;
}

void
gomp_crew_settle (const struct gomp_crew *crew)
{
  for (unsigned id = 1; id < crew->size; id++)
    {
      const struct gomp_worker *worker = crew->workers[id];
      for (struct gomp_wait wait = { 0 };
	   __atomic_load_n (&worker->finished, __ATOMIC_ACQUIRE)
	   != worker->order.serial;)
	gomp_wait_poll (&wait);
    }
}

void
gomp_crew_dismiss (struct gomp_crew **place)
{
  struct gomp_crew *crew = *place;
  *place = NULL;
  if (crew == NULL)
    return;
  gomp_crew_dismiss (&crew->inner);
  if (crew->generation != generation)
    return;

  for (unsigned id = 1; id < crew->size; id++)
    {
      post (crew->workers[id],
	    &(struct gomp_order){ .serial = crew->serial + 1 });
      gomp_event_notify (&crew->workers[id]->ordered);
    }
  for (unsigned id = 1; id < crew->size; id++)
    {
      pthread_join (crew->workers[id]->handle, NULL);
      gomp_aligned_free (crew->workers[id]);
    }

  crew->duties->free_teams (crew->kept);
  free (crew->workers);
  gomp_aligned_free (crew);
}
