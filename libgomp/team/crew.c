/* The worker threads that one thread keeps for its regions.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "team/crew.h"
#include "support/process.h"
#include "support/variable.h"
#include "team/roster.h"
#include "team/worker.h"
#include "topology/binding.h"
#include "topology/quota.h"
#include <limits.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

static const char variable[] = "GOMP_KEEP_THREADS";
static bool keeps_threads;
/* Whether the program has itself turned dynamic teams off.  */
static bool insists;

void
gomp_crew_read_environment (void)
{
  static const char *const values[] = { "false", "true", NULL };
  int dynamic = gomp_find_choice (gomp_variable ("OMP_DYNAMIC") ?: "", values);
  if (dynamic < 0)
    dynamic = gomp_find_choice (gomp_variable_for_all ("OMP_DYNAMIC_ALL") ?: "",
				values);
  insists = dynamic == 0;
  keeps_threads = gomp_variable_boolean (variable, false);
}

void
gomp_crew_display_environment (void)
{
  gomp_variable_display (variable, keeps_threads ? "true" : "false");
}

void
gomp_note_dynamic_set (void)
{
  if (!__atomic_load_n (&insists, __ATOMIC_RELAXED))
    __atomic_store_n (&insists, true, __ATOMIC_RELAXED);
}

/* Return a new crew with DUTIES for THR, around the crew INNER.  */

static __attribute__ ((noinline)) struct gomp_crew *
new_crew (const struct gomp_thread *thr, const struct gomp_duties *duties,
	  struct gomp_crew *inner)
{
  bool nested = thr->ts.level > 0;
  struct gomp_crew *crew = gomp_aligned_alloc (GOMP_CACHE_LINE, sizeof *crew);
  *crew = (struct gomp_crew){ .needed = 1,
			      .whole = 1,
			      .size = 1,
			      .pool = thr->thread_pool,
			      .nested = nested,
			      .duties = duties,
			      .inner = inner };
  if (keeps_threads || (!nested && gomp_is_main_thread ()))
    crew->tenure = GOMP_KEEPS_ALL;
  else if (!nested)
    crew->tenure = GOMP_KEEPS_LAST_TEAM;
  crew->lasting = crew->tenure == GOMP_KEEPS_ALL ? UINT_MAX : 1;
  gomp_roster_enter (crew);
  /* This is a use of OpenMP, after which the caller's mask no longer counts.  */
  gomp_note_first_use ();
  return crew;
}

/* Return the crew in *PLACE, making it for THR with DUTIES if need be.  */

static inline struct gomp_crew *
crew_at (struct gomp_crew **place, const struct gomp_thread *thr,
	 const struct gomp_duties *duties)
{
  /* A crew from before a fork has no threads, and may have been in mid-change,
     so it is left as it is.  A crew within it may have been made since.  */
  if (gomp_unlikely (*place == NULL || (*place)->generation != gomp_generation))
    *place = new_crew (thr, duties, *place ? (*place)->inner : NULL);
  return *place;
}

/* Likewise, but pass over the crews of regions that THR has set aside.  */

static inline struct gomp_crew *
free_crew (struct gomp_crew **place, const struct gomp_thread *thr,
	   const struct gomp_duties *duties)
{
  struct gomp_crew *crew = crew_at (place, thr, duties);
  while (gomp_unlikely (crew->is_set_aside))
    crew = crew_at (&crew->inner, thr, duties);
  return crew;
}

struct gomp_crew *
gomp_crew_of (struct gomp_thread *thr, const struct gomp_duties *duties)
{
  if (thr->ts.level > 0)
    {
      struct gomp_crew *outer = thr->ts.team->crew;
      return free_crew (thr->ts.team_id == 0
			  ? &outer->inner
			  : &outer->workers[thr->ts.team_id]->inner,
			thr, duties);
    }

  if (gomp_unlikely (thr->thread_pool == NULL))
    {
      thr->thread_pool = gomp_malloc (sizeof *thr->thread_pool);
      *thr->thread_pool = (struct gomp_thread_pool){ .threads_busy = 1 };
      pthread_setspecific (gomp_thread_destructor, thr);
    }
  return free_crew (&thr->thread_pool->crew, thr, duties);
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
    gomp_post_order (workers[i], order);
  gomp_full_fence ();
  for (int i = threads[id].wakes; i != GOMP_SHAPE_NONE;
       i = threads[i].next_woken)
    gomp_event_notify_fenced (&workers[i]->ordered, GOMP_FUTEX_ANY);
}

/* Note that the system gave GOT threads of WANTED, and then ERROR.  */

static void
report_refusal (int error, unsigned got, unsigned wanted)
{
  static bool warned;
  /* Its threads may wait for each other, and a smaller team would hang.  */
  if (__atomic_load_n (&insists, __ATOMIC_RELAXED)
      && !gomp_icv (false)->dyn_var)
    gomp_fatal ("Thread creation failed: %s", strerror (error));
  if (!__atomic_exchange_n (&warned, true, __ATOMIC_RELAXED))
    gomp_error (
      "Thread creation failed: %s; running with %u threads instead of %u",
      strerror (error), got, wanted);
}

/* Give CREW, which is reserved for NTHREADS, the workers that it lacks.  Return the
   size of the team that it can serve.  */

static __attribute__ ((noinline)) unsigned
complete (struct gomp_crew *crew, unsigned nthreads)
{
  unsigned first = gomp_roster_vacancy (crew, 1), id = first;
  int error = 0;

  gomp_wait_set_quota (gomp_cpu_quota ());
  crew->last_started = NULL;
  while (id < nthreads && error == 0)
    {
      if (!gomp_roster_transfer (crew, id))
	{
	  struct gomp_worker *worker = NULL;
	  error = gomp_worker_create (crew, &worker);
	  gomp_roster_add (crew, id, worker);
	}
      id = gomp_roster_vacancy (crew, id);
    }
  if (error == 0)
    {
      if (first == 1 && id == nthreads && gomp_follows_threads (nthreads))
	gomp_roster_sort (crew, nthreads, sched_getcpu ());
      return nthreads;
    }

  /* Stacks that filled the address space leave the program no room.  */
  unsigned got = id - gomp_workers_to_give_back (id - first);
  report_refusal (error, got, nthreads);
  __atomic_store_n (&crew->needed, got, __ATOMIC_RELAXED);
  gomp_roster_give_back (crew, got, id);
  return got;
}

unsigned
gomp_crew_hire (struct gomp_crew *crew, unsigned nthreads)
{
  /* Either we see that a worker is leaving, or it sees that it is needed.  */
  gomp_store_fenced (&crew->needed, nthreads);
  if (gomp_unlikely (__atomic_load_n (&crew->whole, __ATOMIC_SEQ_CST)
		     < nthreads))
    nthreads = complete (crew, nthreads);
  if (crew->tenure == GOMP_KEEPS_LAST_TEAM && crew->lasting != nthreads)
    gomp_roster_set_lasting (crew, nthreads);
  return nthreads;
}
