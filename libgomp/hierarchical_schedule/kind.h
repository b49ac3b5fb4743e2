/* The loops that a team has met.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A kind is a site of the program with one trip count.  Once a site has had many, its
   further kinds each stand for the counts between two powers of two.

   Only thread 0 adds kinds, and none is removed while the team lasts.  A kind has no
   plan in the phase in which it is added.  So all threads that look a loop up by the same
   key find the same plan, whether or not they find its kind.  */

#ifndef GOMP_HIER_KIND_H
#define GOMP_HIER_KIND_H 1

#include "hierarchical_schedule/history.h"
#include "hierarchical_schedule/lesson.h"

struct gomp_kind
{
  /* Fixed.  COUNT is zero if it stands for all the counts of its MAGNITUDE.  */
  uint64_t key, count;
  unsigned magnitude;
  /* The first kind of its site, and the next in its chain.  */
  struct gomp_kind *eldest, *next;
  /* The phase in which it was added, and so not known to every thread.  */
  uint64_t born;
  /* Null if all threads are sure to know it by its key.  Otherwise it counts the plans
     of the kinds for which it may be mistaken.  */
  struct gomp_phased *lookalikes;

  /* Seldom written, and read by all.  */
  struct gomp_phased plan;
  struct gomp_signals signals;
  /* The phase from which a run is to be reviewed or zero, and the run before which none
     may be asked for.  */
  uint64_t review_from, rests_until;

  /* Guarded by the table's lock.  */
  struct gomp_lesson lesson GOMP_OWN_LINE;
  /* The last plan that was replaced, which threads follow until the phase ends.  */
  struct gomp_plan *retired;
  /* The present series of reviews: how many, their time, and what they found.  */
  unsigned reviews;
  uint64_t reviews_ns;
  bool erratic;
  /* How many series in a row have ended without a new plan.  */
  unsigned fruitless;
  bool fruitful;

  /* One for each thread.  */
  struct gomp_history histories[];
};

enum
{
  GOMP_KIND_CHAIN_BITS = 9,
  GOMP_LOOKALIKE_BITS = 6
};

/* All zero at first.  */

struct gomp_kinds
{
  struct gomp_kind *chains[1 << GOMP_KIND_CHAIN_BITS];
  struct gomp_phased lookalikes[1 << GOMP_LOOKALIKE_BITS];
  unsigned count;
  gomp_mutex_t lock;
};

#pragma GCC visibility push(hidden)

/* Add to KINDS the kind of a loop with KEY and COUNT, which it lacks, for NTHREADS in PHASE.
   Return that, or null if there are too many.  */
extern struct gomp_kind *gomp_kind_add (struct gomp_kinds *kinds, uint64_t key,
					uint64_t count, unsigned nthreads,
					uint64_t phase,
					struct gomp_phased *lookalikes);

/* Return whether KINDS can take no more.  */
extern bool gomp_kinds_full (const struct gomp_kinds *kinds);

/* Free what KINDS holds.  */
extern void gomp_kinds_destroy (struct gomp_kinds *kinds);

#pragma GCC visibility pop

static inline unsigned
gomp_magnitude (uint64_t count)
{
  return 63 - __builtin_clzll (count | 1);
}

/* Return the last kind that was added to KINDS with a key like KEY.  The acquire pairs
   with the release in gomp_kind_add.  */

static inline struct gomp_kind *
gomp_kind_chain (const struct gomp_kinds *kinds, uint64_t key)
{
  return __atomic_load_n (&kinds->chains[key >> (64 - GOMP_KIND_CHAIN_BITS)],
			  __ATOMIC_ACQUIRE);
}

/* Return the kind in KINDS of a loop with the hashed KEY and COUNT, or null.  Store some
   kind of its site, or null, in *SIBLING.  */

static inline struct gomp_kind *
gomp_kind_find (const struct gomp_kinds *kinds, uint64_t key, uint64_t count,
		struct gomp_kind **sibling)
{
  struct gomp_kind *wider = NULL;
  *sibling = NULL;
  for (struct gomp_kind *kind = gomp_kind_chain (kinds, key); kind;
       kind = kind->next)
    if (kind->key == key)
      {
	*sibling = kind;
	if (kind->count == count)
	  return kind;
	if (kind->count == 0 && kind->magnitude == gomp_magnitude (count))
	  wider = kind;
      }
  return wider;
}

/* Return the count of plans in KINDS for loops of about COUNT iterations in REGION.  */

static inline struct gomp_phased *
gomp_kind_lookalikes (struct gomp_kinds *kinds, uint64_t region, uint64_t count)
{
  return &kinds->lookalikes[gomp_hash (region + gomp_magnitude (count))
			    >> (64 - GOMP_LOOKALIKE_BITS)];
}

/* Return the plan of KIND in PHASE, or null.  */

static inline const struct gomp_plan *
gomp_kind_plan (const struct gomp_kind *kind, uint64_t phase)
{
  return (const struct gomp_plan *) gomp_phased_read (&kind->plan, phase)
    ->value;
}

#endif /* GOMP_HIER_KIND_H */
