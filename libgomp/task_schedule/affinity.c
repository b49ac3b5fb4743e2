/* Keeping tasks near their data.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The team has a table from addresses to the thread that last worked there.  It
   changes only when data moves, so in a steady program every thread has it in
   its cache.  What does change with every task is kept by each thread: its wear,
   which grows as it works, and its wear when it last touched each address.  Data
   is cold once the difference says that it has left the cache.

   All of this is a hint.  The words are read and written whole, in no order.  */

#include "task_schedule/affinity.h"
#include "support/variable.h"
#include "task_schedule/offer.h"
#include "task_schedule/setup.h"
#include "topology/binding.h"
#include "topology/pages.h"
#include <unistd.h>

enum model
{
  MODEL_NONE,
  MODEL_VTIME,
  MODEL_FOOTPRINT
};

enum
{
  /* The table has this many buckets for each thread, and so room for 1,024
     pieces of data, which is more than its cache holds of any but the least.  */
  BUCKETS_PER_THREAD = 256,
  MIN_BUCKETS = 2048,
  WAYS = 4,
  /* An entry is the high bits of a hash, and a thread's number plus one.  */
  THREAD_BITS = 22,
  STAMP_BITS = 10,

  /* Wear is in units of 2^10 nanoseconds or bytes.  */
  WEAR_SHIFT = 10,
  /* A core that streams at 10 GB/s replaces a cache of 2 MiB in this time.  */
  WARM_NS = 200000,
  /* For a kernel that does not say, and for the item of a dependence, which
     stands for a tile of about this size.  */
  GUESSED_CACHE = 1 << 20,
  GUESSED_ITEM = 16 << 10,
  PAGE_SHIFT = 12
};

#define THREAD_MASK ((UINT64_C (1) << THREAD_BITS) - 1)

struct gomp_data_table
{
  uint64_t buckets;
  uint64_t entries[][WAYS];
};

static const char variable[] = "GOMP_TASK_AFFINITY";
static const char *const model_names[] = { "none", "vtime", "footprint", NULL };
static enum model model;

void
gomp_affinity_read_environment (void)
{
  model = gomp_variable_choice (variable, model_names, MODEL_FOOTPRINT);
}

void
gomp_affinity_display_environment (void)
{
  gomp_variable_display (variable, model_names[model]);
}

bool
gomp_follows_data (const struct gomp_member *member)
{
  return model != MODEL_NONE && member->team->nthreads > 1;
}

void
gomp_add_data (struct gomp_task_data *data, const void *address, size_t size)
{
  size = size ? size : GUESSED_ITEM;
  data->total_size += size;
  if (data->count > 0 && size > data->first_size)
    {
      const void *smaller = data->items[0];
      data->items[0] = address;
      address = smaller;
    }
  data->first_size = gomp_max (data->first_size, size);
  if (data->count < GOMP_TASK_DATA_ITEMS)
    data->items[data->count++] = address;
}

void
GOMP_task_affinity (const void *address, size_t size)
{
  struct gomp_member *member = gomp_thread ()->ts.member;
  if (member && address && gomp_follows_data (member))
    {
      gomp_add_data (&member->tasks.next_data, address, size);
      member->tasks.next_data.is_explicit = true;
    }
}

/* Return TEAM's table, making it if need be.  */

static struct gomp_data_table *
table_of (struct gomp_team *team)
{
  struct gomp_data_table *table
    = __atomic_load_n (&team->tasks.data_table, __ATOMIC_ACQUIRE);
  if (gomp_likely (table != NULL))
    return table;

  uint64_t buckets
    = gomp_max (MIN_BUCKETS, (uint64_t) BUCKETS_PER_THREAD * team->nthreads);
  struct gomp_data_table *mine
    = gomp_malloc_cleared (sizeof *mine + buckets * sizeof *mine->entries);
  mine->buckets = buckets;
  if (__atomic_compare_exchange_n (&team->tasks.data_table, &table, mine, false,
				   __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
    return mine;
  free (mine);
  return table;
}

/* Return the entry of TEAM's table that has HASH, or else the one to give it.
   Store in *THREAD the thread that it names, or -1.  */

static uint64_t *
find_entry (struct gomp_team *team, uint64_t hash, int *thread)
{
  struct gomp_data_table *table = table_of (team);
  uint64_t *bucket = table->entries[(hash >> 32) * table->buckets >> 32];
  uint64_t *spare = &bucket[(hash >> THREAD_BITS) % WAYS];

  *thread = -1;
  for (uint64_t *place = bucket; place < bucket + WAYS; place++)
    {
      uint64_t entry = __atomic_load_n (place, __ATOMIC_RELAXED);
      if (entry == 0)
	return place;
      if ((entry ^ hash) >> THREAD_BITS == 0)
	{
	  *thread = (int) (entry & THREAD_MASK) - 1;
	  return place;
	}
    }
  return spare;
}

/* Return the node with the page at ADDRESS, for MEMBER.  */

static int
node_of_page (struct gomp_member *member, const void *address)
{
  /* Dependences often name neighbouring elements of one small array.  */
  uintptr_t page = (uintptr_t) address >> PAGE_SHIFT;
  if (page != member->tasks.last_page
      || member->tasks.last_page_node == GOMP_UNKNOWN)
    {
      member->tasks.last_page = page;
      member->tasks.last_page_node = gomp_page_node (address);
    }
  return member->tasks.last_page_node;
}

/* Return whether MEMBER seems to be asleep, or yet to come round.  */

static bool
is_asleep (const struct gomp_member *member)
{
  return __atomic_load_n (&member->tasks.napping_in, __ATOMIC_RELAXED)
	 || (__atomic_load_n (&member->tasks.idle, __ATOMIC_RELAXED)
	     && !gomp_is_on_roll (member, GOMP_ROLL_LOOKING));
}

struct gomp_destination
gomp_data_destination (struct gomp_member *member,
		       const struct gomp_task_data *data)
{
  /* A dependence is only a guess at the data, so where it says "here" the task
     takes the cheaper way through the deque.  */
  const struct gomp_destination here = { GOMP_TO_ANYWHERE, 0 };
  int thread;

  find_entry (member->team, gomp_hash_address (data->items[0]), &thread);
  if (thread >= 0)
    {
      /* A thread that sleeps, and takes turns on any CPU, has no cache of its own.
	 And a task is likely to wait for its child, which would cost two wake-ups.  */
      const struct gomp_member *last = member->team->members[thread];
      bool as_good
	= last == member
	  || (gomp_binding_is_off () && gomp_team_is_crowded (member->team)
	      && gomp_is_on_roll (last, GOMP_ROLL_PARKED))
	  || (gomp_thread ()->task->depth > 0 && is_asleep (last));
      return as_good && !data->is_explicit
	       ? here
	       : (struct gomp_destination){ GOMP_TO_THREAD, thread };
    }

  int node = member->team->tasks.nnodes > 1
	       ? node_of_page (member, data->items[0])
	       : GOMP_UNKNOWN;
  if (node == GOMP_UNKNOWN
      || (node == member->tasks.node->index && !data->is_explicit))
    return here;
  return (struct gomp_destination){ GOMP_TO_NODE, node };
}

static unsigned
stamp_index (uint64_t hash)
{
  return hash >> (64 - STAMP_BITS);
}

/* Remember that MEMBER, with WEAR, works on DATA.  */

static void
remember (struct gomp_member *member, const struct gomp_task_data *data,
	  uint32_t wear)
{
  uint32_t *stamps = member->tasks.last_worked;
  if (stamps == NULL)
    {
      stamps = gomp_malloc_cleared (sizeof *stamps << STAMP_BITS);
      __atomic_store_n (&member->tasks.last_worked, stamps, __ATOMIC_RELEASE);
    }

  for (unsigned i = 0; i < data->count; i++)
    {
      uint64_t hash = gomp_hash_address (data->items[i]);
      int thread;
      uint64_t *entry = find_entry (member->team, hash, &thread);
      if (thread < 0)
	gomp_note_touch (data->items[i], member->tasks.node->index);
      if (thread != (int) member->id)
	__atomic_store_n (entry, (hash & ~THREAD_MASK) | (member->id + 1),
			  __ATOMIC_RELAXED);
      __atomic_store_n (&stamps[stamp_index (hash)], wear, __ATOMIC_RELAXED);
    }
}

void
gomp_run_on_data (struct gomp_member *member, struct gomp_task *task)
{
  const struct gomp_task_data *data = &gomp_block_of (task)->data;
  int64_t start = model == MODEL_VTIME ? gomp_rough_clock () : 0;
  task->fn (task->fn_data);

  uint64_t amount = model == MODEL_VTIME
		      ? (uint64_t) (gomp_rough_clock () - start)
		      : data->total_size;
  uint32_t wear = member->tasks.wear + (uint32_t) (amount >> WEAR_SHIFT) + 1;
  __atomic_store_n (&member->tasks.wear, wear, __ATOMIC_RELAXED);
  remember (member, data, wear);
}

/* Return the wear after which data has left a thread's cache.  */

static uint32_t
horizon (void)
{
  static uint32_t cache;
  if (model == MODEL_VTIME)
    return WARM_NS >> WEAR_SHIFT;
  if (__atomic_load_n (&cache, __ATOMIC_RELAXED) == 0)
    {
      /* The last level that a core has to itself, on most machines.  */
      long size = sysconf (_SC_LEVEL2_CACHE_SIZE);
      __atomic_store_n (&cache,
			(size >= 1024 ? size : GUESSED_CACHE) >> WEAR_SHIFT,
			__ATOMIC_RELAXED);
    }
  return __atomic_load_n (&cache, __ATOMIC_RELAXED);
}

bool
gomp_task_is_cold (const struct gomp_member *victim, struct gomp_task *task)
{
  if (task->features & GOMP_TASK_IS_PLACED)
    return false;
  const uint32_t *stamps
    = __atomic_load_n (&victim->tasks.last_worked, __ATOMIC_ACQUIRE);
  if (!(task->features & GOMP_TASK_HAS_DATA) || stamps == NULL)
    return true;

  const uint32_t *stamp = &stamps[stamp_index (
    gomp_hash_address (gomp_block_of (task)->data.items[0]))];
  return __atomic_load_n (&victim->tasks.wear, __ATOMIC_RELAXED)
	   - __atomic_load_n (stamp, __ATOMIC_RELAXED)
	 > horizon ();
}
