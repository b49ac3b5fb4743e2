/* A lock that stays within a NUMA node while it can.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "sync/cohort_lock.h"
#include "topology/binding.h"
#include "topology/node_memory.h"

enum
{
  /* The bound of the paper, beyond which it found no gain.  */
  MAX_PASSES = 64
};

void
gomp_cohort_init (struct gomp_cohort_lock *lock)
{
  unsigned nodes = gomp_node_count (gomp_topology ());
  lock->cohorts = gomp_malloc (nodes * sizeof (struct gomp_cohort *));
  for (unsigned node = 0; node < nodes; node++)
    {
      lock->cohorts[node]
	= gomp_node_alloc (sizeof (struct gomp_cohort), (int) node);
      *lock->cohorts[node] = (struct gomp_cohort){ 0 };
    }
}

bool
gomp_cohort_try (struct gomp_cohort_lock *lock)
{
  struct gomp_cohort *cohort = lock->cohorts[gomp_current_node ()];
  if (!gomp_ticket_try (&cohort->local))
    return false;
  /* The global lock is passed only to a thread that waits, so not to us.  */
  if (!gomp_ticket_try (&lock->global))
    {
      gomp_ticket_unlock (&cohort->local);
      return false;
    }
  lock->holding = cohort;
  return true;
}

void
gomp_cohort_lock (struct gomp_cohort_lock *lock)
{
  struct gomp_cohort *cohort = lock->cohorts[gomp_current_node ()];
  gomp_ticket_lock (&cohort->local);
  if (cohort->passes == 0)
    {
      gomp_ticket_lock (&lock->global);
      lock->holding = cohort;
    }
}

void
gomp_cohort_unlock (struct gomp_cohort_lock *lock)
{
  struct gomp_cohort *cohort = lock->holding;
  if (gomp_ticket_has_waiters (&cohort->local) && cohort->passes < MAX_PASSES)
    cohort->passes++;
  else
    {
      cohort->passes = 0;
      gomp_ticket_unlock (&lock->global);
    }
  gomp_ticket_unlock (&cohort->local);
}
