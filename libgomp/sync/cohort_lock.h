/* A lock that stays within a NUMA node while it can.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* After Dice, Marathe and Shavit.  A thread takes its node's lock, and then the
   global one.  If a thread of the same node is waiting when it unlocks, it
   passes the global lock on with the node's, so that the lock and the data stay
   in that node's caches.  It does so only a bounded number of times, and both
   levels are first come, first served, so nobody starves.  */

#ifndef GOMP_SYNC_COHORT_LOCK_H
#define GOMP_SYNC_COHORT_LOCK_H 1

#include "sync/ticket_lock.h"

struct gomp_cohort
{
  struct gomp_ticket_lock local;
  /* Guarded by LOCAL: how often the global lock has been passed on within the
     node.  If not zero, the node still has it.  */
  unsigned passes;
};

struct gomp_cohort_lock
{
  struct gomp_ticket_lock global;
  /* The cohort of the holder, which may have moved since.  */
  struct gomp_cohort *holding;
  /* A cohort for each node, in its memory.  */
  struct gomp_cohort **cohorts;
};

#pragma GCC visibility push(hidden)

/* Make the zeroed LOCK ready.  Its memory is never freed.  */
extern void gomp_cohort_init (struct gomp_cohort_lock *lock);

extern bool gomp_cohort_try (struct gomp_cohort_lock *lock);
extern void gomp_cohort_lock (struct gomp_cohort_lock *lock);
extern void gomp_cohort_unlock (struct gomp_cohort_lock *lock);

#pragma GCC visibility pop

#endif /* GOMP_SYNC_COHORT_LOCK_H */
