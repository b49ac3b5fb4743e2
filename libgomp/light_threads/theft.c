/* Taking light threads from other CPUs.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An idle CPU reads the offers of the others, the nearest first, and visits the queues of
   a few.  A visit costs the victim a transfer or two, so the offer says when the next may
   come, from any thief.  Visits also time the victim's threads, which so need no clock.

   Unstarted threads are taken first, once they are many or have waited for some microseconds.
    A started one is taken only if the waits that this would have saved come to
   more than its move costs.  Those of the last millisecond or so count, as a thread that
   moves stays moved.  */

#define _GNU_SOURCE
#include "light_threads/theft.h"
#include "light_threads/queue.h"

enum
{
  /* The most threads in one theft.  Copying these takes about a microsecond.  */
  BATCH = 256,
  /* Likewise for started ones, whose descriptors it must read.  */
  STARTED_BATCH = 64,
  /* So many unstarted threads are not about to be run by their maker's CPU.  */
  MANY = 8,
  /* Fewer are left to it for about what it takes to start one on a new stack.  */
  FEW_PATIENCE_NS = 4000,
  VISITS = 4,
  /* Visits that take nothing back off, to where they cost the victim about 2%.  */
  FIRST_VISIT_NS = 2000,
  LAST_VISIT_NS = 32000,
  /* Other nodes' threads are left to their own CPUs for this long.  */
  REMOTE_PATIENCE_NS = 4000,
  /* A thread that the program has placed leaves only a CPU that one thread has had to
     itself for several time slices.  */
  NAMED_PATIENCE_NS = 10000000,
  /* Visits further apart than this say nothing of the threads between them, and older
     waits are forgotten.  */
  MEMORY_NS = 1000000,
  /* How far from the cold end a thief looks for a thread that may move.  */
  CANDIDATES = 8,
  /* What an unstarted thread costs in transfers if it is stolen.  After loot that was gone
     sooner, a thief pauses for twice as long each time.  */
  STOLEN_THREAD_NS = 600,
  FIRST_PAUSE_NS = 2000,
  LAST_PAUSE_NS = 512000
};

/* Return the NUMA distance from the CPU A to B, or zero if they share a cache.  */

static unsigned
distance (const struct gomp_light_cpu *a, const struct gomp_light_cpu *b)
{
  int from = a->location.in[GOMP_LEVEL_NODE],
      to = b->location.in[GOMP_LEVEL_NODE];
  if (from != to)
    return gomp_node_distance (gomp_topology (), from, to);
  return gomp_same_domain (&a->location, &b->location, GOMP_LEVEL_CACHE)
	   ? 0
	   : GOMP_LOCAL_DISTANCE;
}

/* Order two CPUs by their distance from the one in DATA, and then going round from it.  */

static int
compare_cpus (const void *first, const void *second, void *data)
{
  const struct gomp_light_cpu *a = *(struct gomp_light_cpu *const *) first;
  const struct gomp_light_cpu *b = *(struct gomp_light_cpu *const *) second;
  const struct gomp_light_cpu *self = data;
  return (int) (distance (self, a) - distance (self, b))
	   ?: a->id - self->id < b->id - self->id ? -1
						  : 1;
}

void
gomp_find_neighbours (struct gomp_light_cpu *cpu)
{
  unsigned count = gomp_light.ncpus;
  size_t size = sizeof (struct gomp_light_cpu *);
  cpu->neighbours = gomp_malloc (count * size);
  for (unsigned i = 1; i < count; i++)
    cpu->neighbours[i - 1] = gomp_light.cpus[(cpu->id + i) % count];
  qsort_r (cpu->neighbours, count - 1, size, compare_cpus, cpu);
}

/* Return whether CPU is to take no unstarted threads at the time NOW.  */

static bool
is_pausing (struct gomp_light_cpu *cpu, int64_t now)
{
  if (cpu->loot)
    {
      bool loss = (uint64_t) (now - cpu->stole_at)
		  < (uint64_t) STOLEN_THREAD_NS * cpu->loot;
      cpu->pause_ns
	= loss ? gomp_min (2 * cpu->pause_ns + FIRST_PAUSE_NS, LAST_PAUSE_NS)
	       : 0;
      cpu->paused_until = now + cpu->pause_ns;
      cpu->loot = 0;
    }
  return (uint64_t) (cpu->paused_until - now - 1) < cpu->pause_ns;
}

/* Return whether the caller may visit VICTIM.  Then no other may.  */

static bool
claim_visit (struct gomp_light_cpu *victim)
{
  struct gomp_light_offer *offer = &victim->offer;
  if (!__atomic_load_n (&offer->open, __ATOMIC_RELAXED))
    return false;
  int64_t due = __atomic_load_n (&offer->next_visit, __ATOMIC_RELAXED);
  /* The clock is read last, as an older time would look like a step back.  That must not
     keep all away, so the difference is unsigned.  */
  int64_t now = gomp_rough_clock ();
  return (uint64_t) (due - now - 1) >= 2UL * LAST_VISIT_NS
	 && __atomic_compare_exchange_n (&offer->next_visit, &due,
					 now + LAST_VISIT_NS, false,
					 __ATOMIC_RELAXED, __ATOMIC_RELAXED);
}

/* Return the index in ROW, which is VICTIM's, of the thread with COLDER ones behind it.  */

static unsigned
cold_index (const struct gomp_light_cpu *victim,
	    const struct gomp_thread_row *row, unsigned colder)
{
  /* Of the turns, the one that yielded first is in front.  */
  return row == &victim->queue.turns ? row->front - 1 - colder
				     : row->back + colder;
}

/* Return the entry of the woken thread that QUEUE, which is locked, would run last.  */

static struct gomp_row_entry
coldest_of (const struct gomp_light_queue *queue)
{
  return gomp_row_length (&queue->woken) > 0
	   ? queue->woken.entries[queue->woken.back]
	   : (struct gomp_row_entry){ 0 };
}

/* Bring the offer of VICTIM, whose queue is locked, up to the time NOW.  */

static void
observe (struct gomp_light_cpu *victim, int64_t now)
{
  struct gomp_light_offer *offer = &victim->offer;
  const struct gomp_light_queue *queue = &victim->queue;
  uint64_t elapsed = now - offer->seen_at;
  uint64_t picks = queue->ticks - offer->seen_ticks;
  bool recent = elapsed < MEMORY_NS;

  offer->stuck_ns
    = picks == 0 && offer->saw_threads ? offer->stuck_ns + elapsed : 0;
  if (recent && picks > 0 && queue->lulls == offer->seen_lulls)
    offer->stint_ns = elapsed / picks;
  offer->lost_ns
    = recent ? offer->lost_ns * (MEMORY_NS - elapsed) / MEMORY_NS : 0;
  offer->pause_ns
    = recent ? gomp_min (2 * offer->pause_ns + FIRST_VISIT_NS, LAST_VISIT_NS)
	     : FIRST_VISIT_NS;
  offer->seen_at = now;
  offer->seen_ticks = queue->ticks;
  offer->seen_lulls = queue->lulls;

  /* Threads with better affinity may keep the coldest waiting for many turns.  */
  struct gomp_row_entry coldest = coldest_of (queue);
  bool same = recent && coldest.thread
	      && coldest.thread == offer->coldest.thread
	      && coldest.rank == offer->coldest.rank;
  offer->coldest_ns = same ? offer->coldest_ns + elapsed : 0;
  offer->coldest = coldest;

  /* The last in line has this long to wait.  */
  unsigned started = queue->count - gomp_row_length (&queue->fresh)
		     - gomp_row_length (&queue->named);
  if (!queue->idle && started > 0)
    offer->lost_ns += queue->count * offer->stint_ns;
}

/* Return how many of its fresh threads VICTIM, whose queue is locked, is to lose at the time NOW.
   Threads that are made one after the other often work together, so twos stay whole unless one
   would wait for a thread that runs for long.  */

static unsigned
fresh_share (const struct gomp_light_cpu *victim, int64_t now)
{
  const struct gomp_light_queue *queue = &victim->queue;
  const struct gomp_row_entry *oldest
    = &queue->fresh.entries[queue->fresh.back];
  unsigned length = gomp_row_length (&queue->fresh);
  bool seeks_stack = __atomic_load_n (&queue->seeks_stack, __ATOMIC_RELAXED);
  if (length < MANY
      && (!queue->stale
	  || (uint64_t) (now - victim->offer.stale_at) <= FEW_PATIENCE_NS))
    return 0;
  if (length == 1)
    return !seeks_stack || victim->offer.stuck_ns > MEMORY_NS;

  unsigned count = gomp_min ((length + 1) / 2, BATCH - 1);
  if (length == 2 && !seeks_stack && victim->offer.stuck_ns >= FEW_PATIENCE_NS)
    return count;
  return count
	 + (oldest[count].rank && oldest[count].rank == oldest[count - 1].rank);
}

/* Take unstarted threads from VICTIM, whose queue is locked, into LOOT at the time NOW.
   Return how many.  */

static unsigned
take_unstarted (struct gomp_light_cpu *victim, int64_t now,
		struct gomp_row_entry *loot)
{
  struct gomp_light_queue *queue = &victim->queue;
  struct gomp_thread_row *row = &queue->fresh;
  unsigned count = 0;
  if (gomp_row_length (row) > 0)
    count = fresh_share (victim, now);
  else if (victim->offer.stuck_ns > NAMED_PATIENCE_NS)
    {
      row = &queue->named;
      count = gomp_row_length (row) > 0;
    }

  for (unsigned i = 0; i < count; i++)
    loot[i] = row->entries[row->back++];
  if (count > 0 || !queue->stale)
    victim->offer.stale_at = now;
  queue->stale = gomp_row_length (&queue->fresh) > 0;
  gomp_queue_recount (queue, -(int) count);
  return count;
}

/* Return the wait that a move from VICTIM, whose queue is locked, would save.  */

static uint64_t
saving (const struct gomp_light_cpu *victim)
{
  const struct gomp_light_offer *offer = &victim->offer;
  return offer->lost_ns + gomp_max (offer->stuck_ns, offer->coldest_ns);
}

/* Take up to MOST of the coldest threads of ROW that are worth moving from VICTIM to CPU
   into LOOT.  Return how many.  */

static unsigned
take_coldest (const struct gomp_light_cpu *cpu, struct gomp_light_cpu *victim,
	      struct gomp_thread_row *row, unsigned most,
	      struct gomp_row_entry *loot)
{
  const struct gomp_light_offer *offer = &victim->offer;
  const uint64_t stint_ns = gomp_max (offer->stint_ns, offer->stuck_ns);
  unsigned count = 0;
  for (unsigned i = 0; i < most && i < gomp_row_length (row); i++)
    __builtin_prefetch (row->entries[cold_index (victim, row, i)].thread);

  for (unsigned passed = 0;
       count < most && passed < gomp_min (gomp_row_length (row), CANDIDATES);)
    {
      unsigned index = cold_index (victim, row, passed);
      const struct mthr *thread = row->entries[index].thread;
      if (!gomp_has_left_stack (thread) || thread->pinned
	  || (thread->named && offer->stuck_ns <= NAMED_PATIENCE_NS))
	passed++;
      else if (saving (victim) > gomp_moving_cost (
		 distance (cpu, victim), stint_ns,
		 gomp_light.counts_misses ? thread->warmth.footprint : 0))
	{
	  loot[count]
	    = (struct gomp_row_entry){ 0, gomp_row_remove (row, index) };
	  gomp_note_stolen (loot[count++].thread, stint_ns);
	}
      else
	break;
    }
  return count;
}

/* Queue all but the first of the COUNT threads of LOOT in ROW of CPU, to run in that order.  */

static void
keep (struct gomp_light_cpu *cpu, struct gomp_thread_row *row,
      const struct gomp_row_entry *loot, unsigned count)
{
  gomp_light_lock (&cpu->queue.lock);
  for (unsigned i = 1; i < count; i++)
    gomp_row_add_entry_back (row, loot[i]);
  gomp_queue_recount (&cpu->queue, (int) count - 1);
  cpu->queue.idle = false;
  gomp_queue_publish (cpu);
}

static struct mthr *
steal_started (struct gomp_light_cpu *cpu, struct gomp_light_cpu *victim)
{
  struct gomp_light_queue *queue = &victim->queue;
  struct gomp_light_offer *offer = &victim->offer;
  struct gomp_row_entry loot[STARTED_BATCH];

  gomp_light_lock (&queue->lock);
  gomp_queue_sort_mail (queue);
  /* Only where one wait pays for a move do its neighbours in line go too.  */
  uint64_t wait_ns
    = gomp_max (offer->coldest_ns, queue->count * offer->stint_ns / 2);
  unsigned most = 1;
  if (queue->count >= 4
      && wait_ns
	   > gomp_moving_cost (distance (cpu, victim), offer->stint_ns, 0))
    most = gomp_min (queue->count / 4 * 2, STARTED_BATCH);
  unsigned count = take_coldest (cpu, victim, &queue->woken, most, loot)
		     ?: take_coldest (cpu, victim, &queue->turns, most, loot);
  gomp_queue_recount (queue, -(int) count);
  offer->saw_threads &= queue->count > 0;
  if (count > 0)
    {
      offer->lost_ns = offer->pause_ns = 0;
      /* If the next in line is still there at the next visit, it has been passed over too.  */
      offer->coldest = coldest_of (queue);
      __atomic_store_n (&offer->next_visit, offer->seen_at + FIRST_VISIT_NS,
			__ATOMIC_RELAXED);
    }
  gomp_spin_unlock (&queue->lock);

  if (count == 0)
    return NULL;
  keep (cpu, &cpu->queue.woken, loot, count);
  return loot[0].thread;
}

/* Visit VICTIM as CPU, and return an unstarted thread or NULL.  Make
   *OVERDUE the victim, if that is null and it may have a started one to give.  */

static struct mthr *
visit (struct gomp_light_cpu *cpu, struct gomp_light_cpu *victim,
       struct gomp_light_cpu **overdue)
{
  struct gomp_light_queue *queue = &victim->queue;
  struct gomp_light_offer *offer = &victim->offer;
  struct gomp_row_entry loot[BATCH];
  unsigned count = 0;

  gomp_light_lock (&queue->lock);
  int64_t now = gomp_rough_clock ();
  observe (victim, now);
  if (queue->count == 0)
    {
      queue->offered = false;
      __atomic_store_n (&offer->open, false, __ATOMIC_RELAXED);
    }
  else if (queue->count > queue->idle || offer->stuck_ns > MEMORY_NS)
    {
      count = take_unstarted (victim, now, loot);
      /* Unstarted threads go first, even if that must wait for the next visit.  */
      if (*overdue == NULL && gomp_row_length (&queue->fresh) == 0
	  && saving (victim) > gomp_moving_cost (distance (cpu, victim), 0, 0))
	*overdue = victim;
    }
  offer->saw_threads = queue->count > 0;
  if (count > 0)
    offer->pause_ns = 0;
  __atomic_store_n (&offer->next_visit, now + offer->pause_ns,
		    __ATOMIC_RELAXED);
  gomp_spin_unlock (&queue->lock);

  if (count == 0)
    return NULL;
  cpu->stole_at = now;
  cpu->loot = count;
  keep (cpu, &cpu->queue.fresh, loot, count);
  return loot[0].thread;
}

struct mthr *
gomp_steal_thread (struct gomp_light_cpu *cpu, int64_t now, uint64_t idle_ns)
{
  struct gomp_light_cpu *overdue = NULL;
  struct mthr *thread = NULL;
  if (is_pausing (cpu, now))
    return NULL;

  /* A search that has used up its visits goes on from there, or busy neighbours with nothing to
     spare would hide the rest.  */
  unsigned first = cpu->searched;
  cpu->searched = 0;
  for (unsigned i = first, visits = 0;
       i + 1 < gomp_light.ncpus && visits < VISITS && thread == NULL; i++)
    {
      struct gomp_light_cpu *victim = cpu->neighbours[i];
      if (gomp_queue_count (&cpu->queue) > 0)
	return NULL;
      if (idle_ns < REMOTE_PATIENCE_NS
	  && victim->location.in[GOMP_LEVEL_NODE]
	       != cpu->location.in[GOMP_LEVEL_NODE])
	break;
      if (claim_visit (victim))
	{
	  if (++visits == VISITS)
	    cpu->searched = i + 1;
	  thread = visit (cpu, victim, &overdue);
	}
    }
  /* A node's own CPUs have had time to wake by now.  */
  for (unsigned i = 0; i < gomp_light.nnodes && idle_ns > MEMORY_NS && !thread;
       i++)
    thread = gomp_queue_take_shared (cpu, &gomp_light.shared[i]);
  return thread || overdue == NULL ? thread : steal_started (cpu, overdue);
}
