/* How workers come and go.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A worker leaves its crew in one of three ways:

   - It retires, having been idle for a second, unless its crew keeps it.
   - Another crew takes it, where a new thread would pass OMP_THREAD_LIMIT.
   - Its crew is dismissed, as the owner exits, retires or pauses.

   All that is rare, and done under one lock.  A region takes no lock:

     the owner, to start a region	  to take a worker away, under the lock
       store NEEDED			    lower WHOLE to the worker's number
       load WHOLE			    load NEEDED
       if too low, take the lock	    if the worker is needed, undo

   These four steps are sequentially consistent, so one side sees the other.  */

#ifndef GOMP_TEAM_ROSTER_H
#define GOMP_TEAM_ROSTER_H 1

#include "team/crew.h"

#pragma GCC visibility push(hidden)

/* How many forks have made this process.  */
extern unsigned gomp_generation;

/* List the new CREW in its pool.  */
extern void gomp_roster_enter (struct gomp_crew *crew);

/* Return the first number from ID on for which the caller's CREW has no worker.  It
   has all those below ID.  */
extern unsigned gomp_roster_vacancy (struct gomp_crew *crew, unsigned id);

/* Make the new WORKER number ID of the caller's CREW.  If it is null, the system
   has refused the thread for which gomp_roster_transfer made room.  */
extern void gomp_roster_add (struct gomp_crew *crew, unsigned id,
			     struct gomp_worker *worker);

/* If the pool of the caller's CREW has all the threads that it may, make an idle one
   worker ID of CREW.  Return whether that was done.  If not, the caller is to make a
   thread, which counts from now on, and call gomp_roster_add.  */
extern bool gomp_roster_transfer (struct gomp_crew *crew, unsigned id);

/* Number the workers of CREW's first team, of NTHREADS, by where they are, going on
   from the caller's CPU.  */
extern void gomp_roster_sort (struct gomp_crew *crew, unsigned nthreads,
			      int cpu);

/* End and join the workers of the caller's CREW from FIRST up to END.  */
extern void gomp_roster_give_back (struct gomp_crew *crew, unsigned first,
				   unsigned end);

/* Keep for good just the workers of the caller's CREW that are below LASTING.  */
extern void gomp_roster_set_lasting (struct gomp_crew *crew, unsigned lasting);

/* Have the caller SELF, which has been idle since the order LAST, retire if it can.
   Then its next order is to quit.  */
extern void gomp_roster_retire (struct gomp_worker *self, uint64_t last);

/* Wait until whoever has ordered the caller to quit is done with waking it.  */
extern void gomp_roster_sign_off (void);

/* Wait until none of CREW's workers will touch a team again unless ordered.  */
extern void gomp_crew_settle (const struct gomp_crew *crew);

/* End the threads of *CREW, which may be null, and of the crews within it, and
   free them all.  Wait for the threads' ends only if asked to JOIN them.  */
extern void gomp_crew_dismiss (struct gomp_crew **crew, bool join);

/* Return how many workers POOL has.  */
extern unsigned gomp_roster_workers (const struct gomp_thread_pool *pool);

/* In the child of a fork, forget every crew's workers.  */
extern void gomp_roster_after_fork (void);

#pragma GCC visibility pop

#endif /* GOMP_TEAM_ROSTER_H */
