/* What a thread remembers of a loop, and how far it trusts it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/history.h"

enum
{
  /* The runs before a loop is calm, and before it is trusted.  */
  CALM_RUNS = 2,
  TRUSTED_RUNS = 3,
  /* A loop is brief if a look is over 2% of it.  With the claims that go with it, that is
     three times as much on two real cores.  */
  LOOKS_PER_BRIEF_RUN = 48,
  /* It is hurried if one is over 1.5%.  */
  LOOKS_PER_HURRIED_RUN = 64,
  /* Every so many runs a trusted loop is looked at, which thus costs it under 1%.  */
  RUNS_PER_CHECK = 512,
  /* A surprise that is this part of a run is more than stealing makes up for, if it is
     worth a steal at all.  */
  WORK_PER_SHOCK = 4,
  LEAST_SHOCK_NS = 2500,
  /* A shock lasts this many runs, and then until small pieces have cost as much as it did.  */
  SHOCK_RUNS = 16,
  /* A trusted run that is late by less is put down to an interrupt.  */
  LONG_INTERRUPT_NS = 50000,
  /* Under a plan it is likely to be the fault of the plan, which will soon change.  */
  PLANNED_SHOCK_RUNS = 2,
  /* Time that is lost or stolen counts from this part of a run.  */
  WORK_PER_LOSS = 8,
  /* Unrest lasts until the looks have cost as much as was at stake, within these limits.
     So needless alarms at most double the harm of an interrupt.  */
  FEWEST_UNREST_RUNS = 8,
  MOST_ALARM_RUNS = 256,
  /* The first runs wake threads and fill caches, which says little of the rest.  */
  COLD_UNREST_RUNS = 3,
  /* A trusted loop has changed if this many runs in a row differ from the first.  */
  DRIFTS = 3
};

/* Return whether *ALARM holds for the run that the thread with HEED begins.  */

static bool
alarmed (struct gomp_heed *heed, const unsigned *alarm)
{
  unsigned seen = __atomic_load_n (alarm, __ATOMIC_RELAXED);
  if (gomp_unlikely (seen != heed->alarm))
    *heed = (struct gomp_heed){ seen, seen % GOMP_ALARM_SERIAL };
  if (heed->runs_left == 0)
    return false;
  heed->runs_left--;
  return true;
}

/* Return the alarm after LAST, which lasts RUNS.  */

static unsigned
next_alarm (unsigned last, unsigned runs)
{
  return last - last % GOMP_ALARM_SERIAL + GOMP_ALARM_SERIAL + runs;
}

/* Make *ALARM last about RUNS.  Each write costs every thread a miss, so leave one that
   HEED shows to last half as long, or that another thread has just raised.  */

static void
raise_alarm (unsigned *alarm, const struct gomp_heed *heed, unsigned runs)
{
  if (heed->runs_left < runs / 2
      && __atomic_load_n (alarm, __ATOMIC_RELAXED) == heed->alarm)
    __atomic_store_n (alarm, next_alarm (heed->alarm, runs), __ATOMIC_RELAXED);
}

void
gomp_signals_settle (struct gomp_signals *signals, unsigned runs)
{
  unsigned unrest = __atomic_load_n (&signals->unrest, __ATOMIC_RELAXED);
  unsigned shock = __atomic_load_n (&signals->shock, __ATOMIC_RELAXED);
  __atomic_store_n (&signals->unrest, next_alarm (unrest, runs),
		    __ATOMIC_RELAXED);
  __atomic_store_n (&signals->shock, next_alarm (shock, runs),
		    __ATOMIC_RELAXED);
}

/* Return NS, the time of a run of FROM iterations, for one of TO.  */

static uint64_t
rescale (uint64_t ns, uint64_t from, uint64_t to)
{
  return ns == 0 ? 0 : gomp_cost_ns (gomp_cost_of (ns, from), to);
}

enum gomp_mood
gomp_history_begin (struct gomp_history *history,
		    const struct gomp_signals *signals, uint64_t count,
		    uintptr_t plan, unsigned look_ns)
{
  if (gomp_unlikely (count != history->count))
    {
      history->usual_ns = rescale (history->usual_ns, history->count, count);
      history->anchor_ns = rescale (history->anchor_ns, history->count, count);
      history->count = count;
    }

  if (gomp_unlikely (plan != history->plan))
    {
      history->usual_ns = history->anchor_ns = 0;
      history->plan = plan;
    }

  uint64_t run = history->runs++;
  bool unrest = alarmed (&history->unrest, &signals->unrest);
  if (alarmed (&history->shock, &signals->shock) || run < CALM_RUNS)
    return GOMP_WARY;
  return unrest || run < TRUSTED_RUNS || run % RUNS_PER_CHECK == 0
	     || !__atomic_load_n (&signals->brief, __ATOMIC_RELAXED)
	     || history->usual_ns > UINT64_C (2) * LOOKS_PER_BRIEF_RUN * look_ns
	   ? GOMP_CALM
	   : GOMP_TRUSTING;
}

bool
gomp_history_hurried (const struct gomp_history *history, unsigned look_ns)
{
  /* The length of the unrest tells how much any thread has had at stake.  */
  return history->runs > CALM_RUNS
	 && history->usual_ns < (uint64_t) LOOKS_PER_HURRIED_RUN * look_ns
	 && history->unrest.runs_left
	      < FEWEST_UNREST_RUNS + LOOKS_PER_HURRIED_RUN;
}

/* Return whether the trusted RUN shows that the loop of HISTORY has changed.  */

static bool
has_drifted (struct gomp_history *history, const struct gomp_experience *run)
{
  if (history->anchor_ns == 0)
    history->anchor_ns = run->busy;
  history->drifts
    = gomp_history_unchanged (history, run->busy) ? 0 : history->drifts + 1;
  if (history->drifts < DRIFTS)
    return false;
  history->anchor_ns = history->drifts = 0;
  return true;
}

/* Say in SIGNALS whether a loop that takes USUAL_NS is brief, unless it is on the
   edge.  */

static void
judge (struct gomp_signals *signals, uint64_t usual_ns, unsigned look_ns)
{
  uint64_t limit = (uint64_t) LOOKS_PER_BRIEF_RUN * look_ns;
  bool was = __atomic_load_n (&signals->brief, __ATOMIC_RELAXED);
  if (was != (usual_ns < limit + (was ? limit / 4 : 0)))
    __atomic_store_n (&signals->brief, !was, __ATOMIC_RELAXED);
}

bool
gomp_history_end (struct gomp_history *history, struct gomp_signals *signals,
		  const struct gomp_experience *run, unsigned look_ns,
		  bool judges)
{
  uint64_t usual = history->usual_ns;
  uint64_t least = gomp_max (run->busy, usual) / WORK_PER_LOSS + look_ns;

  /* What stealing gained, or might have gained in a run that took far too long.  */
  uint64_t stake = run->stolen;
  if (history->runs > CALM_RUNS && usual > 0 && run->busy > usual + usual / 2)
    stake = gomp_max (stake, (run->busy - usual) / 2);
  if (gomp_unlikely (stake > least || run->robbed_absent))
    raise_alarm (
      &signals->unrest, &history->unrest,
      history->runs <= CALM_RUNS
	? COLD_UNREST_RUNS
	: gomp_min (FEWEST_UNREST_RUNS + stake / look_ns, MOST_ALARM_RUNS));
  uint64_t surprise = run->surprise;
  if (run->mood == GOMP_TRUSTING && usual > 0
      && run->busy > LONG_INTERRUPT_NS + 2 * usual)
    surprise = run->busy - usual;
  if (gomp_unlikely (surprise > LEAST_SHOCK_NS)
      && surprise > gomp_max (run->busy, usual) / WORK_PER_SHOCK)
    raise_alarm (&signals->shock, &history->shock,
		 run->planned ? PLANNED_SHOCK_RUNS
			      : gomp_min (SHOCK_RUNS
					    + surprise
						/ (usual / WORK_PER_LOSS
						   + 2 * (uint64_t) look_ns),
					  MOST_ALARM_RUNS));

  /* Interrupts only add time, so a run that is slower counts for less.  */
  if (run->iterations > 0)
    history->usual_ns
      = run->busy < usual || usual == 0
	  ? run->busy + (usual - gomp_min (usual, run->busy)) / 4
	  : usual + gomp_min (run->busy - usual, 4 * usual) / 4;
  if (judges)
    judge (signals, history->usual_ns, look_ns);

  if (run->mood == GOMP_TRUSTING)
    {
      if (!has_drifted (history, run))
	return false;
      raise_alarm (&signals->unrest, &history->unrest, FEWEST_UNREST_RUNS);
      return true;
    }
  if (run->iterations > 0)
    history->cost = gomp_cost_of (run->busy, run->iterations);
  history->anchor_ns = 0;
  return run->stolen + run->idle > least + look_ns;
}
