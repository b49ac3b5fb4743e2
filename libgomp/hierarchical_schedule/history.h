/* What a thread remembers of a loop, and how far it trusts it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Balance is an insurance.  Small pieces insure against heavy iterations that hide among
   cheap ones, at 5% to 12% where iterations miss the cache.  A look at the other threads
   insures against their being late, at a few transfers of cache lines.  Most loops run
   again and again, so a thread pays in full only until it has seen that a loop is tame.

		 no shock of late	   no unrest either, and a brief loop
       wary ---------------------> calm ------------------------------------> trusting
     small pieces	       longer pieces			     one piece, and no look

   A thread that meets trouble raises an alarm for the whole team, which lasts for a
   number of runs.  Alarms are hints, and threads need not agree on their mood.  */

#ifndef GOMP_HIER_HISTORY_H
#define GOMP_HIER_HISTORY_H 1

#include "hierarchical_schedule/cost.h"
#include "support/space.h"
#include <stdbool.h>

enum gomp_mood
{
  GOMP_WARY,
  GOMP_CALM,
  GOMP_TRUSTING
};

/* An alarm is a word with a serial number, above the number of runs that it lasts.  */
enum
{
  GOMP_ALARM_SERIAL = 1 << 16
};

/* What a team shares about a loop.  All zero at first.  */

struct gomp_signals
{
  /* Raised when stealing has paid or would have, and when a piece was far too long.  */
  unsigned unrest, shock;
  /* The loop is so brief that a look would show in its time.  */
  bool brief;
};

/* The last alarm that a thread has seen, and how many more runs it lasts.  */

struct gomp_heed
{
  unsigned alarm, runs_left;
};

/* All zero at first.  */

struct gomp_history
{
  uint64_t runs GOMP_OWN_LINE;
  /* The last run's iterations, and how long the thread works in such a run.  */
  uint64_t count, usual_ns;
  /* Its plan, to tell when that has changed.  */
  uintptr_t plan;
  gomp_cost_t cost;
  /* The time of the final chunk, when the thread last ran it.  */
  uint64_t final_ns;
  /* The time of the first run that it trusted, and how many in a row have differed.  */
  uint64_t anchor_ns;
  unsigned drifts;
  /* What the program's code spends on each piece, if that is much.  */
  unsigned overhead_ns;
  struct gomp_heed unrest, shock;
  /* The loop ends with a barrier.  */
  bool waits;

  /* In the history of a site's first kind: the site's last bounds, and how
     often they have come again.  */
  struct gomp_space bounds;
  uint64_t repeats;
};

/* One thread's run of a loop.  Times are in nanoseconds.  */

struct gomp_experience
{
  enum gomp_mood mood;
  /* It took work from a thread that had not come to the loop.  */
  bool robbed_absent;
  bool planned;
  uint64_t iterations;
  /* How long it worked, how much of that on what it stole, and how long it looked.  */
  uint64_t busy, stolen, idle;
  /* The most by which a batch outlasted its estimate.  */
  uint64_t surprise;
};

#pragma GCC visibility push(hidden)

/* Begin a run of COUNT iterations under PLAN in HISTORY, and return the mood that it and SIGNALS
   justify, if a look costs LOOK_NS.  */
extern enum gomp_mood gomp_history_begin (struct gomp_history *history,
					  const struct gomp_signals *signals,
					  uint64_t count, uintptr_t plan,
					  unsigned look_ns);

/* Add RUN to HISTORY, and raise SIGNALS as it deserves.  One thread of the team JUDGES
   whether the loop is brief.  Return whether the loop's division deserves a review.  */
extern bool gomp_history_end (struct gomp_history *history,
			      struct gomp_signals *signals,
			      const struct gomp_experience *run,
			      unsigned look_ns, bool judges);

/* Return whether the loop of HISTORY has been short, for every thread, next to a look of
   LOOK_NS.  */
extern bool gomp_history_hurried (const struct gomp_history *history,
				  unsigned look_ns);

/* Make the alarms of SIGNALS end after RUNS more, as the loop has a new plan.  */
extern void gomp_signals_settle (struct gomp_signals *signals, unsigned runs);

#pragma GCC visibility pop

/* Return whether a trusted run that took NS is so like the first in HISTORY that there is
   nothing to learn from it.  */

static inline bool
gomp_history_unchanged (const struct gomp_history *history, uint64_t ns)
{
  /* The clock's noise, and a part that stealing could hardly win back.  */
  const unsigned noise_ns = 150, part = 5;
  return gomp_difference (ns, history->anchor_ns)
	 <= history->anchor_ns / part + noise_ns;
}

#endif /* GOMP_HIER_HISTORY_H */
