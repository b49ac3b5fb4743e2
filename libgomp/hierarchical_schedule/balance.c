/* Telling an uneven loop from uneven threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A block can seem heavy because its thread is slow, and then seems heavier still because a
   thief must fetch its data.  A plan made of that would take an even loop away from its
   pages.  So a mild imbalance counts only if the cost changes within what one thread ran of
   its own block, and a strong one only if it is not that of the threads.  */

#include "hierarchical_schedule/balance.h"
#include "hierarchical_schedule/cost.h"

enum
{
  /* An imbalance counts from this part of a run, beyond what timing can miss.  Stealing makes
     up for less.  */
  MILD_PART = 10,
  NOISE_NS = 150,
  /* It is strong from this part, and as much again divided by the threads.  With two, one
     is then more than twice as slow, which a busy sibling core does not make it.  */
  STRONG_PART = 4,
  /* The blocks of a ramp bend by a quarter of the imbalance between two.  */
  EXCESS_PER_BEND = 6,
  LEAST_BEND_NS = 80,
  /* A thread that worked for less than this part of a run, and of its block, was late.  */
  LATE_PART = 4
};

/* Sums over some of a log's entries.  */

struct sum
{
  uint64_t ns, count;
};

/* Return the part of ENTRY that is in BODY.  */

static struct sum
part_in (const struct gomp_timing *entry, struct gomp_span body)
{
  uint64_t last = gomp_min (entry->span.last, body.last);
  uint64_t count
    = last - gomp_min (gomp_max (entry->span.first, body.first), last);
  return (struct sum){
    gomp_scale (entry->ns, count, gomp_span_size (entry->span)), count
  };
}

/* Return the sum of what LOG has in BODY.  */

static struct sum
sum_in (const struct gomp_log *log, struct gomp_span body)
{
  struct sum sum = { 0, 0 };
  for (unsigned i = 0; i < log->length; i++)
    {
      struct sum part = part_in (&log->entries[i], body);
      sum.ns += part.ns;
      sum.count += part.count;
    }
  return sum;
}

/* Return by how much LOG's progress through BODY ever departs from an even pace.  */

static uint64_t
bend_in (const struct gomp_log *log, struct gomp_span body)
{
  struct sum all = sum_in (log, body), sum = { 0, 0 };
  uint64_t bend = 0;
  for (unsigned i = 0; i < log->length && all.count > 0; i++)
    {
      struct sum part = part_in (&log->entries[i], body);
      sum.ns += part.ns;
      sum.count += part.count;
      bend = gomp_max (
	bend,
	gomp_difference (sum.ns, gomp_scale (all.ns, sum.count, all.count)));
    }
  return bend;
}

/* Return by how much the entries of LOG, whose sum is ALL, depart from one pace.  */

static uint64_t
unsteadiness (const struct gomp_log *log, struct sum all)
{
  uint64_t ns = 0;
  for (unsigned i = 0; i < log->length && all.count > 0; i++)
    ns += gomp_difference (
      log->entries[i].ns,
      gomp_scale (all.ns, gomp_span_size (log->entries[i].span), all.count));
  return ns;
}

enum gomp_balance
gomp_balance_of (const struct gomp_profile *profile,
		 const struct gomp_log *const *logs, uint64_t fair_ns,
		 uint64_t longest_ns, bool was_uneven)
{
  uint64_t excess = (longest_ns - gomp_min (fair_ns, longest_ns)) << was_uneven;
  if (excess <= fair_ns / MILD_PART + NOISE_NS)
    return GOMP_BALANCE_EVEN;

  uint64_t strong = (fair_ns + fair_ns / profile->nthreads) / STRONG_PART;
  uint64_t away = 0, unsteady = 0, bend = 0;
  for (unsigned thread = 0; thread < profile->nthreads; thread++)
    {
      struct gomp_span body = profile->bodies[thread];
      struct sum all
	= sum_in (logs[thread], (struct gomp_span){ 0, UINT64_MAX });
      uint64_t block_ns = gomp_profile_ns (profile, body);
      if (all.ns < gomp_min (fair_ns, block_ns) / LATE_PART
	  && block_ns > fair_ns && gomp_span_size (body) > 1)
	return GOMP_BALANCE_UNKNOWN;
      away += all.ns - sum_in (logs[thread], body).ns;
      unsteady += unsteadiness (logs[thread], all);
      if (block_ns + gomp_profile_fixed (profile, thread) > fair_ns)
	bend = gomp_max (bend, bend_in (logs[thread], body) << was_uneven);
    }

  /* Each kept one pace, in its own block and in those of others.  */
  if (2 * unsteady < away)
    return GOMP_BALANCE_EVEN;
  return excess > strong + NOISE_NS
	     || bend > gomp_max (excess / EXCESS_PER_BEND, LEAST_BEND_NS)
	   ? GOMP_BALANCE_UNEVEN
	   : GOMP_BALANCE_EVEN;
}
