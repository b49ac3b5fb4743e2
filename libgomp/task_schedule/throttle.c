/* Holding back a task that makes far more children than the team can run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Children that wait for their dependences are in no queue, so no full queue stops
   their parent.  It may have a fixed number, and borrows for more.  How much the
   team lends depends on what holding it back would cost:

     its children		    the team lends, for each thread
     keep the team busy		    a little
     are slow, and threads idle	    much, as its next children may be ready
     have all stalled		    without limit, as they may wait for it  */

#include "task_schedule/throttle.h"
#include "task_schedule/search.h"
#include <limits.h>

enum
{
  /* In a small team this many children and their table stay in its cache; the
     wavefront of "make bench" is slower with four times as many.  */
  CHILDREN = 512,
  LOANS_PER_THREAD = 256,
  /* 16 MiB of tasks for each thread, borrowed in these steps.  */
  LONG_LOANS_PER_THREAD = 32768,
  LONG_LOAN = 4096,
  /* Making a task takes a tenth of this or more, and out of the cache several times
     that.  So there is nothing to gain by looking ahead of faster ones.  */
  SLOW_NS = 3000,
  /* How long a parent watches before it calls its children slow.  */
  WATCH_NS = 200000,
  /* A stall is likely, and so assumed sooner, while some task waits for an event. */
  STALL_NS = 100000000,
  DETACHED_STALL_NS = 1000000
};

/* Let the task of MEMBER have AMOUNT more children, unless the team would then have
   lent over CEILING.  Return whether it may.  */

static bool
borrow (struct gomp_member *member, unsigned amount, uint64_t ceiling)
{
  member->tasks.allowed = gomp_thread ()->task;
  return gomp_borrow (&member->tasks.allowance,
		      &member->team->tasks.lent_to_parents, amount,
		      gomp_min (ceiling, INT_MAX));
}

/* Return how long the children of a task of TEAM may all be stalled.  */

static uint64_t
stall_ns (const struct gomp_team *team)
{
  return __atomic_load_n (&team->tasks.detached, __ATOMIC_RELAXED)
	   ? DETACHED_STALL_NS
	   : STALL_NS;
}

/* Run tasks as THR until its task, which has CHILDREN, has at most ENOUGH or has
   reason to make more.  */

static void
wait_for_fewer (struct gomp_thread *thr, unsigned children, unsigned enough)
{
  struct gomp_member *member = thr->ts.member;
  struct gomp_team *team = member->team;
  struct gomp_search search = gomp_search_within_task (thr);
  int64_t progress_at = gomp_rough_clock (), watched_from = progress_at;
  unsigned watched = children, idle_watches = 0;

  while (children > enough && !search.abandoned)
    {
      bool ran = gomp_search_step (thr, &search);
      int64_t now = gomp_rough_clock ();
      unsigned before = children;
      children = gomp_children (thr->task);
      if (ran || children < before)
	progress_at = now;
      else if ((uint64_t) (now - progress_at) > stall_ns (team))
	{
	  borrow (member, LONG_LOAN + member->tasks.allowance / 8, INT_MAX);
	  break;
	}

      if ((uint64_t) (now - watched_from) < WATCH_NS || watched == children)
	continue;
      /* It takes two in a row, as a thread that loses its CPU makes one slow.  */
      bool slow = (now - watched_from) / (watched - children) > SLOW_NS;
      idle_watches
	= slow && team->nthreads > 1 && (!ran || gomp_team_has_idle (member))
	    ? idle_watches + 1
	    : 0;
      if (idle_watches >= 2
	  && borrow (member, LONG_LOAN,
		     (uint64_t) LONG_LOANS_PER_THREAD * team->nthreads))
	break;
      watched_from = now;
      watched = children;
    }
  gomp_search_end (member, &search);
}

void
gomp_hold_back (struct gomp_thread *thr)
{
  struct gomp_member *member = thr->ts.member;
  unsigned children = gomp_children (thr->task);
  if (children <= CHILDREN && member->tasks.allowed == thr->task)
    gomp_end_allowance (member);

  unsigned limit = CHILDREN + member->tasks.allowance;
  if (children > limit
      && !borrow (member, LOANS_PER_THREAD,
		  (uint64_t) LOANS_PER_THREAD * member->team->nthreads))
    wait_for_fewer (thr, children, limit - 4 * GOMP_THROTTLE_PERIOD);
}
