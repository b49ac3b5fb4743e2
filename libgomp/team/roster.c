/* How workers come and go.  See roster.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "team/roster.h"
#include "team/worker.h"

enum
{
  /* A crew's orders are numbered from a multiple of 2 to this power.  */
  SERIAL_BITS = 32,
  /* A search for an idle worker fails if regions end behind it and start ahead of it.
     That happens to fewer than one search in a thousand, so these many all but never
     fail.  They are bounded as a teams construct may have a higher limit.  */
  SEARCHES = 8
};

unsigned gomp_generation;
static gomp_mutex_t lock;
static uint64_t crews_made;

void
gomp_roster_after_fork (void)
{
  gomp_generation++;
  gomp_mutex_init (&lock);
}

void
gomp_roster_enter (struct gomp_crew *crew)
{
  struct gomp_thread_pool *pool = crew->pool;
  gomp_mutex_lock (&lock);
  if (pool->generation != gomp_generation)
    {
      pool->generation = gomp_generation;
      pool->crews = NULL;
      pool->nworkers = 0;
    }
  crew->generation = gomp_generation;
  crew->serial = ++crews_made << SERIAL_BITS;
  crew->next = pool->crews;
  crew->link = &pool->crews;
  if (crew->next)
    crew->next->link = &crew->next;
  pool->crews = crew;
  gomp_mutex_unlock (&lock);
}

unsigned
gomp_roster_vacancy (struct gomp_crew *crew, unsigned id)
{
  gomp_mutex_lock (&lock);
  while (id < crew->size && crew->workers[id])
    id++;
  __atomic_store_n (&crew->whole, id, __ATOMIC_RELAXED);
  gomp_mutex_unlock (&lock);
  return id;
}

/* Make WORKER number ID of CREW, whose owner is the caller.  */

static void
enlist (struct gomp_crew *crew, unsigned id, struct gomp_worker *worker)
{
  if (id >= crew->capacity)
    {
      crew->capacity = 2 * id + 6;
      crew->workers = gomp_realloc (
	crew->workers, crew->capacity * sizeof (struct gomp_worker *));
    }
  crew->size = gomp_max (crew->size, id + 1);
  crew->workers[id] = worker;
  worker->crew = crew;
  worker->id = id;
  __atomic_store_n (&worker->may_retire, crew->tenure != GOMP_KEEPS_ALL,
		    __ATOMIC_RELAXED);
}

void
gomp_roster_add (struct gomp_crew *crew, unsigned id,
		 struct gomp_worker *worker)
{
  gomp_mutex_lock (&lock);
  if (worker)
    enlist (crew, id, worker);
  else
    crew->pool->nworkers--;
  gomp_mutex_unlock (&lock);
}

/* Return whether WORKER is done with its last order.  Pairs with the release in its
   loop.  */

static bool
has_finished (const struct gomp_worker *worker)
{
  return __atomic_load_n (&worker->finished, __ATOMIC_ACQUIRE)
	 == __atomic_load_n (&worker->order.serial, __ATOMIC_RELAXED);
}

/* Take WORKER out of its crew and return true, unless that needs it.  */

static bool
take_away (struct gomp_worker *worker)
{
  struct gomp_crew *crew = worker->crew;
  unsigned whole = __atomic_load_n (&crew->whole, __ATOMIC_RELAXED);
  gomp_store_fenced (&crew->whole, gomp_min (whole, worker->id));
  if (__atomic_load_n (&crew->needed, __ATOMIC_SEQ_CST) > worker->id)
    {
      __atomic_store_n (&crew->whole, whole, __ATOMIC_RELAXED);
      return false;
    }

  /* It may still be on its way out of a team, which the crew may free.  */
  for (struct gomp_wait wait = { 0 }; !has_finished (worker);)
    gomp_wait_poll (&wait);
  crew->workers[worker->id] = NULL;
  return true;
}

/* Take an idle worker away from a crew of POOL that is NESTED or not, and return it
   or NULL.  */

static struct gomp_worker *
take_idle (const struct gomp_thread_pool *pool, bool nested)
{
  for (struct gomp_crew *crew = pool->crews; crew; crew = crew->next)
    for (unsigned id = crew->size - 1;
	 crew->nested == nested
	 && id >= __atomic_load_n (&crew->needed, __ATOMIC_RELAXED);
	 id--)
      {
	struct gomp_worker *worker = crew->workers[id];
	if (worker && take_away (worker))
	  return worker;
      }
  return NULL;
}

bool
gomp_roster_transfer (struct gomp_crew *crew, unsigned id)
{
  /* The limit of a teams construct is only on the threads at work.  */
  unsigned limit = gomp_global_icv.thread_limit_var;
  struct gomp_worker *worker = NULL;

  /* Outermost workers go last, as programs count on their threadprivate data.  */
  gomp_mutex_lock (&lock);
  for (int i = 0; i < SEARCHES && !worker && crew->pool->nworkers + 1 >= limit;
       i++)
    worker = take_idle (crew->pool, true) ?: take_idle (crew->pool, false);
  if (worker)
    enlist (crew, id, worker);
  else
    crew->pool->nworkers++;
  gomp_mutex_unlock (&lock);
  return worker != NULL;
}

static int
compare_keys (const void *a, const void *b)
{
  uint64_t x = *(const uint64_t *) a, y = *(const uint64_t *) b;
  return (x > y) - (x < y);
}

/* Return the index of CPU in TOPOLOGY, or zero.  */

static unsigned
index_of (const struct gomp_topology *topology, int cpu)
{
  const struct gomp_cpu *found = gomp_find_cpu (topology, cpu);
  return found ? found - topology->cpus : 0;
}

void
gomp_roster_sort (struct gomp_crew *crew, unsigned nthreads, int cpu)
{
  const struct gomp_topology *topology = gomp_topology ();
  unsigned ncpus = topology->count[GOMP_LEVEL_THREAD];
  unsigned start = index_of (topology, cpu);
  uint64_t *keys = gomp_malloc (nthreads * sizeof *keys);
  struct gomp_worker **before = gomp_malloc (nthreads * sizeof (void *));

  /* The caller's whole cache comes first.  */
  while (start > 0
	 && gomp_same_domain (&topology->cpus[start - 1].at,
			      &topology->cpus[start].at, GOMP_LEVEL_CACHE))
    start--;
  for (unsigned id = 1; id < nthreads; id++)
    {
      before[id] = crew->workers[id];
      cpu = gomp_worker_cpu (before[id]);
      keys[id] = (uint64_t) ((index_of (topology, cpu) + ncpus - start) % ncpus)
		   << 32
		 | id;
    }
  qsort (keys + 1, nthreads - 1, sizeof *keys, compare_keys);

  gomp_mutex_lock (&lock);
  for (unsigned id = 1; id < nthreads; id++)
    enlist (crew, id, before[(uint32_t) keys[id]]);
  gomp_mutex_unlock (&lock);
  free (before);
  free (keys);
}

/* Tell WORKER, which is in no crew any more, to quit.  It is JOINED or not.  */

static void
order_to_quit (struct gomp_worker *worker, bool joined)
{
  worker->joined = joined;
  gomp_post_order (worker, &(struct gomp_order){ .serial = UINT64_MAX });
  gomp_event_notify (&worker->ordered);
}

void
gomp_roster_sign_off (void)
{
  gomp_mutex_lock (&lock);
  gomp_mutex_unlock (&lock);
}

/* Take CREW, which may be null, and all the crews within it off their pool's list,
   and put them on *LIST.  */

static void
disband (struct gomp_crew *crew, struct gomp_crew **list)
{
  if (crew == NULL)
    return;
  disband (crew->inner, list);
  if (crew->generation != gomp_generation)
    return;

  *crew->link = crew->next;
  if (crew->next)
    crew->next->link = crew->link;
  crew->next = *list;
  *list = crew;
  for (unsigned id = 1; id < crew->size; id++)
    if (crew->workers[id])
      {
	crew->pool->nworkers--;
	disband (crew->workers[id]->inner, list);
	crew->workers[id]->inner = NULL;
	crew->workers[id]->crew = NULL;
      }
}

/* Wait until CREW's workers, which cannot change meanwhile, have finished.  */

static void
await_workers (const struct gomp_crew *crew)
{
  for (unsigned id = 1; id < crew->size; id++)
    for (struct gomp_wait wait = { 0 };
	 crew->workers[id] && !has_finished (crew->workers[id]);)
      gomp_wait_poll (&wait);
}

void
gomp_crew_settle (const struct gomp_crew *crew)
{
  gomp_mutex_lock (&lock);
  await_workers (crew);
  gomp_mutex_unlock (&lock);
}

/* Order the COUNT WORKERS, of which some may be null, to quit.  Wait for their ends
   if asked to JOIN them.  */

static void
end_workers (struct gomp_worker *const *workers, unsigned count, bool join)
{
  pthread_t *handles = gomp_malloc ((count + 1) * sizeof *handles);
  unsigned ended = 0;
  gomp_mutex_lock (&lock);
  for (unsigned i = 0; i < count; i++)
    if (workers[i])
      {
	handles[ended++] = workers[i]->handle;
	order_to_quit (workers[i], join);
      }
  gomp_mutex_unlock (&lock);

  int state;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &state);
  while (join && ended > 0)
    pthread_join (handles[--ended], NULL);
  pthread_setcancelstate (state, NULL);
  free (handles);
}

/* End the threads of the disbanded crews on LIST, JOIN them or not, and free all.  */

static void
dissolve (struct gomp_crew *list, bool join)
{
  while (list)
    {
      struct gomp_crew *crew = list;
      list = crew->next;
      await_workers (crew);
      crew->duties->free_teams (crew->kept);
      if (crew->size > 1)
	end_workers (crew->workers + 1, crew->size - 1, join);
      free (crew->workers);
      gomp_aligned_free (crew);
    }
}

void
gomp_crew_dismiss (struct gomp_crew **place, bool join)
{
  struct gomp_crew *list = NULL;
  gomp_mutex_lock (&lock);
  disband (*place, &list);
  *place = NULL;
  gomp_mutex_unlock (&lock);
  dissolve (list, join);
}

/* Take WORKER out of its pool and return true, unless it is needed.  Put the crews
   that it owns on *LIST.  */

static bool
discharge (struct gomp_worker *worker, struct gomp_crew **list)
{
  if (!take_away (worker))
    return false;
  worker->crew->pool->nworkers--;
  worker->crew = NULL;
  disband (worker->inner, list);
  worker->inner = NULL;
  return true;
}

void
gomp_roster_give_back (struct gomp_crew *crew, unsigned first, unsigned end)
{
  for (unsigned id = first; id < end; id++)
    {
      struct gomp_crew *list = NULL;
      gomp_mutex_lock (&lock);
      struct gomp_worker *worker = crew->workers[id];
      bool gone = worker && discharge (worker, &list);
      gomp_mutex_unlock (&lock);
      dissolve (list, true);
      if (gone)
	end_workers (&worker, 1, true);
    }
}

void
gomp_roster_retire (struct gomp_worker *self, uint64_t last)
{
  struct gomp_crew *list = NULL;
  gomp_mutex_lock (&lock);
  struct gomp_crew *crew = self->crew;
  if (crew && __atomic_load_n (&self->order.serial, __ATOMIC_RELAXED) == last)
    {
      /* Either we see a smaller team, or its owner sees that we have settled.  */
      gomp_store_fenced (&crew->has_settled, true);
      if (self->id < __atomic_load_n (&crew->lasting, __ATOMIC_SEQ_CST))
	__atomic_store_n (&self->may_retire, false, __ATOMIC_RELAXED);
      else if (discharge (self, &list))
	order_to_quit (self, false);
    }
  gomp_mutex_unlock (&lock);
  dissolve (list, false);
}

void
gomp_roster_set_lasting (struct gomp_crew *crew, unsigned lasting)
{
  gomp_store_fenced (&crew->lasting, lasting);
  if (!__atomic_load_n (&crew->has_settled, __ATOMIC_SEQ_CST))
    return;

  gomp_mutex_lock (&lock);
  __atomic_store_n (&crew->has_settled, false, __ATOMIC_RELAXED);
  for (unsigned id = 1; id < crew->size; id++)
    if (crew->workers[id]
	&& !__atomic_exchange_n (&crew->workers[id]->may_retire, true,
				 __ATOMIC_RELAXED))
      gomp_event_notify (&crew->workers[id]->ordered);
  gomp_mutex_unlock (&lock);
}

unsigned
gomp_roster_workers (const struct gomp_thread_pool *pool)
{
  gomp_mutex_lock (&lock);
  unsigned count = pool->nworkers;
  gomp_mutex_unlock (&lock);
  return count;
}
