/* The word that holds what a group has left to run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A group's share is cut into at most GOMP_RANGE_UNITS equal units, so that a
   range of any share fits one word.  The group's threads take from the low end
   and thieves from the high end, each with one compare-and-swap.

   The word says all there is to say: which loop, whose share, and which units
   of it.  A share does not change during its loop, so a compare-and-swap that
   succeeds has taken what it thinks, whatever the word held in between.

	       (by anyone)	     take	      take final
     spent, ---------------> work ----------> dry ----------------> spent,
     loop N-1	  open	      ^		      |  ^		    loop N
			      |		      v  | nothing stolen
			      +----------- refilling
				 stolen

   A word goes through every loop in turn, and leaves one only when spent.  So
   a thread that lags finds nothing of its old loops, and one that runs ahead
   cannot lose anything of the present one.  A thread leaves a loop only when
   its group's word is spent, or when another thread of its group has yet to
   come by.

   The code that GCC makes for lastprivate needs whoever runs the loop's final
   iteration to get no chunk after it.  So the final chunk is in no range.  It
   is a flag in the word of the group that owns it, for a thread that has found
   nothing else to do.  */

#ifndef GOMP_HIER_RANGE_H
#define GOMP_HIER_RANGE_H 1

#include "support/space.h"

enum
{
  GOMP_RANGE_UNIT_BITS = 19,
  GOMP_RANGE_OWNER_BITS = 16,
  GOMP_RANGE_LOOP_BITS = 8,

  GOMP_RANGE_UNITS = (1 << GOMP_RANGE_UNIT_BITS) - 1,
  GOMP_MAX_GROUPS = 1 << GOMP_RANGE_OWNER_BITS,
  /* Loop 0 is the one before the first, which a zeroed word has finished.  */
  GOMP_RANGE_LOOPS = 1 << GOMP_RANGE_LOOP_BITS
};

struct __attribute__ ((aligned (8))) gomp_range
{
  uint64_t low : GOMP_RANGE_UNIT_BITS;
  uint64_t high : GOMP_RANGE_UNIT_BITS;
  /* The group in whose share LOW and HIGH count.  */
  uint64_t owner : GOMP_RANGE_OWNER_BITS;
  uint64_t loop : GOMP_RANGE_LOOP_BITS;
  uint64_t holds_final : 1;
  /* One of the group's threads is stealing, and it alone may write.  */
  uint64_t refilling : 1;
};

_Static_assert(sizeof (struct gomp_range) == 8, "a range is one word");

static inline unsigned
gomp_range_units (struct gomp_range range)
{
  return range.high - range.low;
}

static inline bool
gomp_range_spent (struct gomp_range range)
{
  return range.low == range.high && !range.holds_final && !range.refilling;
}

/* Stores to a word release and loads acquire.  That passes on the partition
   that defines a share, what the steal callback wrote, and the notice that a
   thread is claiming a batch.  */

static inline struct gomp_range
gomp_range_load (struct gomp_range *word)
{
  struct gomp_range range;
  __atomic_load (word, &range, __ATOMIC_ACQUIRE);
  return range;
}

static inline void
gomp_range_store (struct gomp_range *word, struct gomp_range range)
{
  __atomic_store (word, &range, __ATOMIC_RELEASE);
}

/* Change WORD to RANGE if it still holds SEEN, and return whether it did.  */

static inline bool
gomp_range_replace (struct gomp_range *word, struct gomp_range seen,
		    struct gomp_range range)
{
  return __atomic_compare_exchange (word, &seen, &range, false,
				    __ATOMIC_ACQ_REL, __ATOMIC_RELAXED);
}

/* A group's share: FIRST up to BODY_END in UNITS of UNIT iterations, of which
   the last may be short, and then the final chunk, if any, up to LAST.  */

struct gomp_share
{
  uint64_t first, body_end, last;
  uint64_t unit;
  unsigned units;
};

/* Return the share that is SPAN of a loop of COUNT iterations, which are
   handed out in multiples of CHUNK.  */

static inline struct gomp_share
gomp_share_of_span (struct gomp_span span, uint64_t count, uint64_t chunk)
{
  struct gomp_share share = { span.first, span.last, span.last, chunk, 0 };
  uint64_t size = span.last - span.first;
  if (size == 0)
    return share;

  uint64_t chunks = chunk == 1 ? size : (size - 1) / chunk + 1;
  if (span.last == count)
    share.body_end = span.first + --chunks * chunk;
  for (; chunks > GOMP_RANGE_UNITS; share.unit *= 2)
    chunks -= chunks / 2;
  share.units = chunks;
  return share;
}

/* Return the iterations of units LOW up to HIGH of SHARE.  */

static inline struct gomp_span
gomp_share_span (const struct gomp_share *share, unsigned low, unsigned high)
{
  return (struct gomp_span){
    low < share->units ? share->first + low * share->unit : share->body_end,
    high < share->units ? share->first + high * share->unit : share->body_end
  };
}

#endif /* GOMP_HIER_RANGE_H */
