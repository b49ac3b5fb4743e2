/* When a task steps aside, and for whom.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Parked tasks take turns, and once in each round a yield may start a new one: see start.h.  */

#ifndef GOMP_TASK_SCHEDULE_YIELD_H
#define GOMP_TASK_SCHEDULE_YIELD_H 1

#include "sync/aside.h"
#include "task_schedule/parking.h"
#include "task_schedule/search.h"

#pragma GCC visibility push(hidden)

/* Do as gomp_search_step does, for a thread with parked tasks.  */
extern bool gomp_step_among_parked (struct gomp_thread *thr,
				    struct gomp_search *search);

/* Let others run in place of THR's SEARCH, which has found nothing, and return whether
   any did.  */
extern bool gomp_search_makes_way (struct gomp_thread *thr,
				   struct gomp_search *search);

/* The parts of gomp_turn_givers.  */
extern bool gomp_give_parked_a_turn (struct gomp_aside *aside);
extern bool gomp_start_beside_waiter (void);

#pragma GCC visibility pop

/* Return whether THR's task is untied and may be waiting for an event in SEARCH.  */

static inline bool
gomp_may_await_event (const struct gomp_thread *thr,
		      const struct gomp_search *search)
{
  return search->constraint
	 && (search->constraint->features & GOMP_TASK_IS_UNTIED)
	 && __atomic_load_n (&thr->ts.team->tasks.detached, __ATOMIC_RELAXED);
}

/* Return whether gomp_search_makes_way could do anything.  */

static inline bool
gomp_search_has_company (const struct gomp_thread *thr,
			 const struct gomp_search *search)
{
  return gomp_may_await_event (thr, search)
	 || gomp_carries_others (thr->carrier, 0);
}

#endif /* GOMP_TASK_SCHEDULE_YIELD_H */
