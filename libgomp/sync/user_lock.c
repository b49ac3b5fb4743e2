/* A lock of any type, in the four bytes that the ABI allows.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "support/variable.h"
#include "sync/cohort_lock.h"
#include "sync/mcs_lock.h"
#include "sync/spin_lock.h"
#include "sync/user_lock.h"
#include "topology/topology.h"
#include <stdio.h>

/* Records are reused, each for its own type, but never freed: an unlock may
   still read one when the next holder destroys the lock.  */

struct record
{
  enum gomp_lock_type type;
  unsigned next_spare;
  /* Apart, so that finding the type reads no contended line.  */
  union
  {
    struct gomp_spin_lock spin;
    struct gomp_ticket_lock ticket;
    struct gomp_mcs_lock mcs;
    struct gomp_cohort_lock cohort;
  } __attribute__ ((aligned (GOMP_CACHE_LINE / 2)));
};

static const char variable[] = "GOMP_LOCK_TYPE";
static const char *const type_names[GOMP_LOCK_TYPES + 1]
  = { "auto", "futex", "spin", "ticket", "mcs", "cohort", NULL };
static enum gomp_lock_type chosen_type;

int gomp_lock_in_place_limit = GOMP_LOCK_UNUSED;

/* Block N has the records whose handles have N as their highest bit.  */
static struct record *blocks[32];
static gomp_mutex_t records_lock;
static unsigned next_handle = GOMP_LOCK_FIRST_HANDLE;
static unsigned spare[GOMP_LOCK_TYPES];

static void
lock_records (void)
{
  gomp_mutex_lock (&records_lock);
}

static void
unlock_records (void)
{
  gomp_mutex_unlock (&records_lock);
}

void
gomp_lock_read_environment (void)
{
  chosen_type = gomp_variable_choice (variable, type_names, GOMP_LOCK_AUTO);
  if (chosen_type > GOMP_LOCK_FUTEX)
    gomp_lock_in_place_limit = 0;
  pthread_atfork (lock_records, unlock_records, unlock_records);
}

void
gomp_lock_display_environment (void)
{
  gomp_variable_display (variable, type_names[chosen_type]);
}

unsigned
gomp_lock_for_hint (unsigned hint)
{
  /* On one node the futex lock is the fastest with or without contention.  */
  unsigned contention = omp_sync_hint_contended | omp_sync_hint_uncontended;
  if (chosen_type == GOMP_LOCK_AUTO
      && (hint & contention) == omp_sync_hint_contended
      && gomp_largest_domain (gomp_topology (), GOMP_LEVEL_NODE)
	   < gomp_allowed_cpu_count ())
    return GOMP_LOCK_UNUSED + GOMP_LOCK_COHORT;
  return GOMP_MUTEX_FREE;
}

static unsigned
block_of (unsigned handle)
{
  return 31 - __builtin_clz (handle);
}

static struct record *
record_of (unsigned handle)
{
  return &blocks[block_of (handle)][handle - (1U << block_of (handle))];
}

enum gomp_lock_type
gomp_lock_type_of (const unsigned *word)
{
  unsigned seen = __atomic_load_n (word, __ATOMIC_ACQUIRE);
  if ((int) seen < gomp_lock_in_place_limit)
    return GOMP_LOCK_FUTEX;
  if (seen >= GOMP_LOCK_FIRST_HANDLE)
    return record_of (seen)->type;
  return seen ? seen - GOMP_LOCK_UNUSED : chosen_type;
}

/* Return the handle of a free lock of TYPE.  */

static unsigned
new_record (enum gomp_lock_type type)
{
  lock_records ();
  unsigned handle = spare[type];
  bool reused = handle != 0;
  if (reused)
    spare[type] = record_of (handle)->next_spare;
  else
    {
      handle = next_handle++;
      if (blocks[block_of (handle)] == NULL)
	blocks[block_of (handle)] = gomp_aligned_alloc (
	  GOMP_CACHE_LINE, handle * sizeof (struct record));
    }
  unlock_records ();

  if (!reused)
    {
      struct record *record = record_of (handle);
      __builtin_memset (record, 0, sizeof *record);
      record->type = type;
      if (type == GOMP_LOCK_COHORT)
	gomp_cohort_init (&record->cohort);
    }
  return handle;
}

static void
give_back (unsigned handle)
{
  struct record *record = record_of (handle);
  lock_records ();
  record->next_spare = spare[record->type];
  spare[record->type] = handle;
  unlock_records ();
}

/* Return the record of the lock in WORD, making it if the lock is unused.  */

static struct record *
find_record (unsigned *word)
{
  /* Acquires the record from the thread that made it.  */
  unsigned seen = __atomic_load_n (word, __ATOMIC_ACQUIRE);
  if (gomp_unlikely (seen < GOMP_LOCK_FIRST_HANDLE))
    {
      unsigned handle
	= new_record (seen ? seen - GOMP_LOCK_UNUSED : chosen_type);
      if (__atomic_compare_exchange_n (word, &seen, handle, false,
				       __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
	seen = handle;
      else
	give_back (handle);
    }
  return record_of (seen);
}

/* Try for the lock in place in WORD as long as the caller's thread has others to run in
   the wait ASIDE.  Return whether it was taken.  */

static bool
take_between_turns (unsigned *word, struct gomp_aside *aside)
{
  for (;;)
    {
      unsigned seen = __atomic_load_n (word, __ATOMIC_RELAXED);
      aside->urgent |= seen == GOMP_MUTEX_CONTENDED || gomp_is_own_tag (seen);
      if (seen == GOMP_MUTEX_FREE && gomp_mutex_try_as (word, gomp_next_tag ()))
	return true;
      if (!gomp_make_way (aside))
	return false;
    }
}

/* Take that lock for an untied task, whose thread starts others if the wait is long.  */

static void
take_or_start_tasks (unsigned *word, struct gomp_aside *aside)
{
  enum
  {
    /* No thread wakes it for a task, so it looks this often.  */
    LOOK_NS = 8000000,
    /* The task may hold a lock that we know nothing of, so it waits out several time slices
       of a holder that has lost its CPU.  */
    LOOKS_SKIPPED = 3,
    /* Some milliseconds.  An active thread would otherwise spin for minutes.  */
    MOST_SPINS = 1 << 18
  };
  if (gomp_mutex_spin (word, gomp_next_tag (), MOST_SPINS))
    return;
  /* If it was woken, it marks the lock again before it turns to anything else.  */
  for (unsigned looks = 0;
       __atomic_exchange_n (word, GOMP_MUTEX_CONTENDED, __ATOMIC_ACQUIRE)
       != GOMP_MUTEX_FREE;)
    if (looks < LOOKS_SKIPPED || !gomp_turn_givers.new_task ())
      looks += !gomp_futex_wait_for (word, GOMP_MUTEX_CONTENDED, LOOK_NS);
    else if (take_between_turns (word, aside))
      return;
}

void
gomp_user_lock_slow (unsigned *word, enum gomp_lock_use use)
{
  const struct gomp_thread *thr = gomp_thread ();
  struct gomp_aside aside
    = { .may_start = use == GOMP_FOR_ROUTINE && thr->task
		     && (thr->task->features & GOMP_TASK_IS_UNTIED) };

  gomp_wait_begins (GOMP_WAIT_LOCK);
  if (gomp_likely (thr->carrier == NULL) || use == GOMP_FOR_ATOMIC
      || !take_between_turns (word, &aside))
    {
      if (aside.may_start)
	take_or_start_tasks (word, &aside);
      else
	gomp_mutex_lock_slow (word, gomp_next_tag ());
    }
  gomp_activity_ends (GOMP_WAIT);
}

static inline void
lock_record (struct record *record)
{
  if (record->type == GOMP_LOCK_SPIN)
    gomp_spin_lock (&record->spin);
  else if (record->type == GOMP_LOCK_TICKET)
    gomp_ticket_lock (&record->ticket);
  else if (record->type == GOMP_LOCK_MCS)
    gomp_mcs_lock (&record->mcs);
  else
    gomp_cohort_lock (&record->cohort);
}

void
gomp_record_lock (unsigned *word, enum gomp_lock_use use)
{
  if (!gomp_observing () && gomp_likely (gomp_thread ()->carrier == NULL))
    lock_record (find_record (word));
  else if (!gomp_record_try (word))
    {
      /* A waiter in the lock's queue could not step aside.  */
      struct gomp_aside aside = { .urgent = true };
      bool taken = false;
      gomp_wait_begins (GOMP_WAIT_LOCK);
      while (!taken && use != GOMP_FOR_ATOMIC && gomp_make_way (&aside))
	taken = gomp_record_try (word);
      if (!taken)
	lock_record (find_record (word));
      gomp_activity_ends (GOMP_WAIT);
    }
}

bool
gomp_record_try (unsigned *word)
{
  struct record *record = find_record (word);
  if (record->type == GOMP_LOCK_SPIN)
    return gomp_spin_try (&record->spin);
  if (record->type == GOMP_LOCK_TICKET)
    return gomp_ticket_try (&record->ticket);
  if (record->type == GOMP_LOCK_MCS)
    return gomp_mcs_try (&record->mcs);
  return gomp_cohort_try (&record->cohort);
}

void
gomp_record_unlock (unsigned *word)
{
  /* A fork resets the library's own locks, which its caller may hold.  */
  if (__atomic_load_n (word, __ATOMIC_RELAXED) < GOMP_LOCK_FIRST_HANDLE)
    return;

  struct record *record = find_record (word);
  if (record->type == GOMP_LOCK_SPIN)
    gomp_spin_unlock (&record->spin);
  else if (record->type == GOMP_LOCK_TICKET)
    gomp_ticket_unlock (&record->ticket);
  else if (record->type == GOMP_LOCK_MCS)
    gomp_mcs_unlock (&record->mcs);
  else
    gomp_cohort_unlock (&record->cohort);
}

void
gomp_user_lock_destroy (unsigned *word)
{
  if ((int) *word < GOMP_LOCK_FIRST_HANDLE)
    return;
  /* Stock libgomp lets a program destroy a lock that it holds.  Such a record
     is not fit for reuse.  */
  if (gomp_record_try (word))
    {
      gomp_record_unlock (word);
      give_back (*word);
    }
  *word = GOMP_MUTEX_FREE;
}
