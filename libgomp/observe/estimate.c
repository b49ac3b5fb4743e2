/* Estimating what a change to the program would save.  See estimate.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "observe/estimate.h"

enum
{
  /* What the hierarchical schedule leaves of an uneven loop's loss: its steals, and a part
     of the time.  The simulated ramp of 20 us takes 1.4 to 2.8 us over the ideal.  */
  BALANCING_NS = 2000,
  BALANCING_PART = 50,
  /* What it takes to hand out a chunk, and a loop that needs no balancing.  */
  CHUNK_NS = 2,
  LOOP_NS = 500,
  /* A dynamic loop ends unevenly by at most one chunk.  One that takes over this many times
     the average is more likely to be one heavy iteration, which nothing can divide.  */
  HEAVIEST_CHUNK = 8,
  /* A barrier of threads that each have a CPU takes from 0.3 to 2 us.  */
  BARRIER_NS = 1000,
  /* A thread works alone if the average other does under this part of its work.  A loop
     whose costs rise as the fourth power gives the lesser of two threads more.  */
  ALONE_PART = 50,
  /* What the library takes for a task that stays with its thread; how much more if another
     task makes it and waits for it, as in a simulated tree; and for a steal.  */
  TASK_NS = 15,
  CHILD_NS = 50,
  STEAL_NS = 500,
  /* A task that is longer than this repays a steal several times.  */
  SMALL_TASK_NS = 2000,
  /* Tasks even out a region if they are over this part of its work.  */
  TASKS_PART = 10,
  /* Loading a program, starting its threads and ending it take about this long.  */
  PROCESS_NS = 1000000
};

/* Return PART of WHOLE of VALUE.  */

static uint64_t
scale (uint64_t value, uint64_t part, uint64_t whole)
{
  return whole ? (gomp_sum_t) value * part / whole : 0;
}

unsigned
gomp_cpus_for_team (unsigned cpus, unsigned teams)
{
  return teams > 1 ? gomp_max (cpus / teams, 1U) : cpus;
}

/* Return what balancing would save in CALLS loops that took MOST and could take LEAST.  */

static uint64_t
gain_of_balance (uint64_t most, uint64_t least, uint64_t calls)
{
  return gomp_less (most,
		    least + least / BALANCING_PART + calls * BALANCING_NS);
}

void
gomp_judge_phase (const struct gomp_phase *phase,
		  struct gomp_phase_figures *sum)
{
  uint64_t most = phase->most_work;
  uint64_t others = (phase->all_work - most) / (phase->threads - 1);
  /* It is no fault of the program's if another took the CPU from a thread.  But a delay may
     have fallen in a wait, so one thread must be slow both with and without them.  */
  uint64_t gain
    = gomp_min (gain_of_balance (most, phase->all_work / phase->threads, 1),
		gain_of_balance (most - phase->delay,
				 phase->all_running / phase->threads, 1));
  if (phase->kind != GOMP_PHASE_WITH_LOOPS && others < most / ALONE_PART)
    sum->alone += gain;
  else if (phase->kind == GOMP_PHASE_PLAIN)
    sum->uneven += gain;
  else if (phase->kind == GOMP_PHASE_WITH_LOOPS)
    sum->loop_delay += phase->delay;
  if (phase->threads <= phase->cpus)
    sum->delay += phase->delay;
  sum->work += phase->all_work;
  sum->locked += phase->most_with_locks - most;

  /* A thread that sleeps or is preempted seems to work, so a team that loses little by
     crowding, or needs its threads to wait for something else, seems to lose nothing.  */
  sum->uncrowded += gomp_max (phase->all_work / phase->cpus, most) + BARRIER_NS;
}

static uint64_t
unobserved_time (const struct gomp_row *region)
{
  return gomp_less (region->figures.time, region->evidence.cost);
}

/* Return how long the average thread of REGION waited for REASON.  */

static uint64_t
mean_wait (const struct gomp_row *region, enum gomp_wait_reason reason)
{
  return region->evidence.waits[reason] / region->figures.threads;
}

static bool
is_crowded (const struct gomp_row *region, const struct gomp_setting *setting)
{
  return region->figures.threads
	 > gomp_cpus_for_team (setting->cpus, region->evidence.teams);
}

/* Return how much of LOSS a better division of REGION's work would win back.  That is no
   more than its threads idled.  In a crowded team others use the CPU meanwhile.  */

static uint64_t
gain_from_idlers (uint64_t loss, const struct gomp_row *region,
		  const struct gomp_setting *setting)
{
  return is_crowded (region, setting)
	   ? 0
	   : gomp_min (loss, mean_wait (region, GOMP_WAIT_BARRIER));
}

static bool
lives_on_tasks (const struct gomp_row *region)
{
  return region->evidence.in_tasks / region->figures.threads
	 > region->figures.mean_busy / TASKS_PART;
}

static uint64_t
gain_of_fewer_threads (const struct gomp_row *region,
		       const struct gomp_setting *setting)
{
  const struct gomp_evidence *evidence = &region->evidence;
  /* The work of inner teams is in their own rows.  */
  if (!is_crowded (region, setting) || evidence->phases.uncrowded == 0
      || evidence->has_inner)
    return 0;
  unsigned cpus = gomp_cpus_for_team (setting->cpus, evidence->teams);
  /* The threads on a CPU are observed in turn.  */
  uint64_t cost = scale (evidence->cost, region->figures.threads, cpus);
  return gomp_less (region->figures.time,
		    cost + evidence->phases.uncrowded
		      + evidence->in_tasks / cpus
		      + mean_wait (region, GOMP_WAIT_LOCK)
		      + mean_wait (region, GOMP_WAIT_ORDERED));
}

static uint64_t
gain_of_no_locks (const struct gomp_row *region,
		  const struct gomp_setting *setting)
{
  /* The phases leave out the tasks that run at the last barrier.  */
  uint64_t gain = gomp_max (region->evidence.phases.locked,
			    mean_wait (region, GOMP_WAIT_LOCK));
  /* In a crowded team, others may have had a use for the waiter's CPU.  */
  if (is_crowded (region, setting))
    gain = gomp_min (gain, gomp_less (region->figures.time,
				      region->evidence.phases.uncrowded));
  return scale (gain, unobserved_time (region), region->figures.time);
}

/* Return what would be saved if all the threads in SETTING shared the work of TIME.  */

static uint64_t
gain_of_sharing (uint64_t time, const struct gomp_setting *setting)
{
  return time - time / gomp_min (setting->threads, setting->cpus);
}

uint64_t
gomp_estimate_outside (uint64_t time, const struct gomp_setting *setting)
{
  return gain_of_sharing (gomp_less (time, PROCESS_NS), setting);
}

static uint64_t
estimate_region (enum gomp_cause cause, const struct gomp_row *region,
		 const struct gomp_setting *setting)
{
  const struct gomp_evidence *evidence = &region->evidence;
  if (region->figures.threads == 1)
    return cause == GOMP_TEAM_OF_ONE && !evidence->is_inner
	       && !evidence->has_inner
	     ? gain_of_sharing (
	       gomp_less (unobserved_time (region),
			  region->figures.calls * BALANCING_NS),
	       setting)
	     : 0;

  switch (cause)
    {
    case GOMP_UNEVEN_REGION:
    case GOMP_ONE_WORKS:
      if (lives_on_tasks (region) || evidence->has_inner)
	return 0;
      return gain_from_idlers (cause == GOMP_ONE_WORKS
				 ? evidence->phases.alone
				 : evidence->phases.uneven,
			       region, setting);
    case GOMP_CROWDED:
    case GOMP_CROWDED_BY_NESTING:
      return (evidence->teams > 1) == (cause == GOMP_CROWDED_BY_NESTING)
	       ? gain_of_fewer_threads (region, setting)
	       : 0;
    case GOMP_CONTENDED_LOCK:
      return gain_of_no_locks (region, setting);
    default:
      return 0;
    }
}

/* Return what LOOP, of REGION, would save if its threads ended together.  */

static uint64_t
gain_of_even_loop (const struct gomp_row *loop, const struct gomp_row *region,
		   const struct gomp_setting *setting)
{
  const struct gomp_figures *figures = &loop->figures;
  gomp_sum_t count = figures->iterations / figures->calls;
  if (count <= figures->threads || lives_on_tasks (region))
    return 0;

  /* Some thread must run a whole iteration more, unless they divide evenly.  */
  uint64_t spare = (figures->threads - count % figures->threads);
  uint64_t least
    = figures->mean_busy
      + (gomp_sum_t) figures->mean_busy * (spare % figures->threads) / count;
  uint64_t gain
    = gomp_less (gain_of_balance (figures->most_busy, least, figures->calls),
		 region->evidence.phases.loop_delay);
  if (loop->subject.detail == GFS_DYNAMIC)
    {
      uint64_t chunks = loop->evidence.requests;
      if (figures->iterations < (gomp_sum_t) 2 * chunks)
	return 0;
      gain = gomp_min (gain, scale (HEAVIEST_CHUNK * figures->mean_busy,
				    figures->calls * figures->threads, chunks));
    }
  return gain_from_idlers (gain, region, setting);
}

/* Return how long the threads of LOOP took in all to get its chunks.  */

static uint64_t
time_in_requests (const struct gomp_row *loop,
		  const struct gomp_setting *setting)
{
  const struct gomp_evidence *evidence = &loop->evidence;
  if (loop->subject.activity != GOMP_LOOP
      || loop->subject.detail != GFS_DYNAMIC)
    return 0;
  /* A sample has half of each of the reports around it, and one reading of the clock.  */
  uint64_t untrue = setting->costs.activity / 2 + CHUNK_NS;
  return scale (gomp_less (evidence->sampled, evidence->samples * untrue),
		evidence->requests, evidence->samples);
}

uint64_t
gomp_hidden_cost (const struct gomp_row *row,
		  const struct gomp_setting *setting)
{
  /* The counter serves one thread at a time.  If it is busy for half of the loop there is
     hardly a queue, and if for all of it, it alone sets the pace.  */
  uint64_t time = row->figures.time;
  uint64_t queued = gomp_less (2 * time_in_requests (row, setting), time);
  return queued == 0 ? 0
		     : scale (row->evidence.requests * setting->costs.chunk
				/ row->figures.threads,
			      gomp_min (queued, time), time);
}

/* Return what LOOP, of REGION, would save if its threads shared no counter.  */

static uint64_t
gain_of_own_chunks (const struct gomp_row *loop, const struct gomp_row *region,
		    const struct gomp_setting *setting)
{
  unsigned cpus = gomp_cpus_for_team (setting->cpus, region->evidence.teams);
  return gomp_less (time_in_requests (loop, setting)
			/ gomp_min (loop->figures.threads, cpus)
		      + gomp_hidden_cost (loop, setting),
		    loop->figures.calls * LOOP_NS);
}

static uint64_t
estimate_loop (enum gomp_cause cause, const struct gomp_row *loop,
	       const struct gomp_row *region,
	       const struct gomp_setting *setting)
{
  enum gomp_loop_clause clause = loop->evidence.clause;
  if (region == NULL || region->figures.threads == 1
      || loop->subject.detail == GFS_HIERARCHICAL)
    return 0;

  /* A loop that tells of no clause is guided, or must run in order.  */
  bool may_change
    = clause == GOMP_CLAUSE_DYNAMIC
      || (clause == GOMP_CLAUSE_OTHER && loop->subject.detail == GFS_GUIDED
	  && region->evidence.waits[GOMP_WAIT_ORDERED] == 0);
  if (cause == GOMP_UNEVEN_LOOP && may_change)
    return gain_of_even_loop (loop, region, setting);
  if (cause == GOMP_DYNAMIC_CHUNKS && clause == GOMP_CLAUSE_DYNAMIC)
    return gain_of_own_chunks (loop, region, setting);
  if (cause == GOMP_RUNTIME_LOOP && clause == GOMP_CLAUSE_RUNTIME)
    return gain_of_even_loop (loop, region, setting)
	   + gain_of_own_chunks (loop, region, setting);
  return 0;
}

uint64_t
gomp_task_length (const struct gomp_row *row,
		  const struct gomp_setting *setting)
{
  /* Half of the cost of an activity falls within it, and half within the one around it.  */
  uint64_t halves = row->figures.calls + row->evidence.within;
  return gomp_less (row->figures.time, halves * setting->costs.task / 2)
	 / row->figures.calls;
}

/* Return what would be saved if TASKS, of REGION or none, were fewer and larger.  */

static uint64_t
gain_of_larger_tasks (const struct gomp_row *tasks,
		      const struct gomp_row *region,
		      const struct gomp_setting *setting)
{
  const struct gomp_figures *figures = &tasks->figures;
  uint64_t length = gomp_task_length (tasks, setting);
  if (length >= SMALL_TASK_NS)
    return 0;
  uint64_t work = figures->calls * length;
  uint64_t making = gomp_min (work, tasks->evidence.within * CHILD_NS);
  uint64_t handling = making + figures->calls * TASK_NS
		      + (figures->near_steals + figures->far_steals) * STEAL_NS;
  if (region == NULL)
    return handling;

  /* Larger tasks would leave only the region's work, shared evenly.  A task's time holds
     the making of its children, which would go too.  */
  const struct gomp_evidence *evidence = &region->evidence;
  unsigned threads
    = gomp_min (region->figures.threads,
		gomp_cpus_for_team (setting->cpus, evidence->teams));
  if (threads == 1 || is_crowded (region, setting))
    return handling / threads;
  uint64_t kept = work - making;
  uint64_t rest
    = gomp_less (unobserved_time (region), evidence->phases.work / threads);
  uint64_t share
    = scale (rest, figures->time, gomp_max (evidence->in_tasks, figures->time));

  /* They cannot have held the region up for longer than they took in all.  */
  return gomp_max (
    handling / threads,
    gomp_less (gomp_min (share, kept + handling), kept / threads));
}

uint64_t
gomp_estimate (enum gomp_cause cause, const struct gomp_row *row,
	       const struct gomp_row *region,
	       const struct gomp_setting *setting)
{
  uint64_t gain = 0;
  if (row->figures.calls == 0)
    return 0;
  if (row->subject.activity == GOMP_REGION)
    {
      gain = estimate_region (cause, row, setting);
      region = row;
    }
  else if (row->subject.activity == GOMP_LOOP)
    gain = estimate_loop (cause, row, region, setting);
  else if (row->subject.activity == GOMP_TASK && cause == GOMP_SMALL_TASKS)
    gain = gain_of_larger_tasks (row, region, setting);

  /* Nested teams lose their time side by side.  */
  return region ? gain / gomp_max (region->evidence.teams, 1U) : gain;
}
