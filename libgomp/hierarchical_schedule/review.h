/* Learning a loop's division from the logs of a run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_REVIEW_H
#define GOMP_HIER_REVIEW_H 1

#include "hierarchical_schedule/hierarchy.h"

#pragma GCC visibility push(hidden)

/* Hand in CURSOR's log of the loop that it has finished.  The last thread to do so reviews
   the run.  */
extern void gomp_hand_in_log (struct gomp_cursor *cursor);

/* Have a run of CURSOR's kind reviewed in a later phase, if that can be afforded.  */
extern void gomp_ask_for_review (const struct gomp_cursor *cursor);

/* Take away the plan that CURSOR has followed, which no longer suits its loop.  */
extern void gomp_withdraw_plan (const struct gomp_cursor *cursor);

#pragma GCC visibility pop

/* Return whether CURSOR should log the loop that it has come to.  If its body is PLAIN,
   differences in time are those of the threads and their caches.  */

static inline bool
gomp_review_is_due (const struct gomp_cursor *cursor, bool plain)
{
  if (!cursor->plannable || plain
      || cursor->log.turn.phase == cursor->turn.phase)
    return false;
  if (cursor->kind == NULL)
    return !gomp_kinds_full (&cursor->hierarchy->kinds);
  uint64_t from
    = __atomic_load_n (&cursor->kind->review_from, __ATOMIC_RELAXED);
  return from != 0 && from <= cursor->turn.phase
	 && cursor->kind->histories[cursor->thread].runs
	      >= __atomic_load_n (&cursor->kind->rests_until, __ATOMIC_RELAXED);
}

#endif /* GOMP_HIER_REVIEW_H */
