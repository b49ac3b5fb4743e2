/* What threads remember of their earlier runs of a loop.  See history.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/history.h"
#include "support/machine.h"

enum
{
  /* The applications of "make bench" gain nothing beyond this.  */
  LARGEST_SCALE = 16,
  /* Pieces grow until a surprise would be this small a part of a thread's work,
     which stealing can then make up for.  */
  WORK_PER_SURPRISE = 8,
  /* One that is this large a part shows that the loop has changed.  */
  WORK_PER_SHOCK = 4,
  /* The sums hold about this many runs.  */
  RUNS = 4,
  /* A run has this much work for each step of the scale, which is 64 pieces.  A
     shorter one thus never touches the team's line, where a miss would cost it over
     1%.  */
  NS_PER_SCALE = 18000,
  /* This caution allows a scale of 1, and half of it a scale of 2.  */
  FULL_CAUTION = 1024,
  /* It fades by this part in each run, and so from full to nothing in 20.  */
  FADE = 8
};

static float
least (float a, float b)
{
  return a < b ? a : b;
}

/* Return the scale that suits BUSY nanoseconds of work with RISK.  */

static float
scale_for (float busy, float risk)
{
  return least (busy / (WORK_PER_SURPRISE * risk + 1), LARGEST_SCALE);
}

struct gomp_history *
gomp_history_of (struct gomp_history *histories, unsigned *cautions,
		 const void *site)
{
  unsigned index = gomp_hash_address (site) >> (64 - GOMP_HISTORY_BITS);
  if (histories[index].site != site)
    histories[index] = (struct gomp_history){ site, &cautions[index], 0, 0 };
  return &histories[index];
}

float
gomp_history_usual_ns (const struct gomp_history *history)
{
  return history->busy / RUNS;
}

float
gomp_history_scale (const struct gomp_history *history)
{
  float scale = gomp_history_usual_ns (history) / NS_PER_SCALE;
  if (scale > 1)
    scale = least (
      least (scale, scale_for (history->busy, history->risk)),
      FULL_CAUTION
	/ (float) (__atomic_load_n (history->caution, __ATOMIC_RELAXED) | 1));
  return scale < 1 ? 1 : scale;
}

/* Make *CAUTION allow no more than SCALE.  If FADES, it may also allow more than it
   did.  */

static void
update_caution (unsigned *caution, float scale, bool fades)
{
  unsigned needed = scale >= LARGEST_SCALE ? 0
		    : scale <= 1	   ? FULL_CAUTION
					   : (unsigned) (FULL_CAUTION / scale);
  unsigned seen = __atomic_load_n (caution, __ATOMIC_RELAXED), wanted;
  do
    {
      bool limits = seen > FULL_CAUTION / LARGEST_SCALE;
      wanted = gomp_max (needed, fades && limits ? seen - seen / FADE : seen);
    }
  while (wanted != seen
	 && !__atomic_compare_exchange_n (caution, &seen, wanted, true,
					  __ATOMIC_RELAXED, __ATOMIC_RELAXED));
}

void
gomp_history_add (struct gomp_history *history, struct gomp_experience run,
		  bool fades)
{
  const float kept = 1 - 1.0F / RUNS;
  /* A surprise counts against a usual run, if this one was briefer.  */
  float usual = gomp_history_usual_ns (history);
  float work = run.busy > usual ? run.busy : usual;
  bool shock = WORK_PER_SHOCK * run.surprise > work;
  float risk = shock ? run.surprise : run.surprise / run.scale;

  if (run.busy > NS_PER_SCALE)
    update_caution (history->caution, scale_for (work, risk), fades);
  /* The ones keep the sums from fading into denormal numbers.  */
  history->risk = kept * history->risk + risk + 1;
  history->busy = kept * history->busy + run.busy + 1;
}
