/* The iterations of a loop, and their division into shares.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The schedulers deal in iteration numbers, from 0 to the count.  Only this
   file knows the loop variable's values, whose arithmetic is modulo 2^64.  */

#ifndef GOMP_SUPPORT_SPACE_H
#define GOMP_SUPPORT_SPACE_H 1

#include "support/machine.h"
#include <stdbool.h>

struct gomp_space
{
  uint64_t start, incr, end;
  uint64_t count;
  bool up;
  /* Whether values compare as signed.  */
  bool is_signed;
};

/* One of the loop variable's bounds, which the program holds as long or as
   unsigned long long.  */
typedef uint64_t __attribute__ ((may_alias)) gomp_bound_t;

/* Return whether the value A comes before the value B in SPACE.  */

static inline bool
gomp_space_before (const struct gomp_space *space, uint64_t a, uint64_t b)
{
  uint64_t low = space->up ? a : b, high = space->up ? b : a;
  return space->is_signed ? (int64_t) low < (int64_t) high : low < high;
}

/* Return how many of SPACE's steps come before VALUE.  */

static inline uint64_t
gomp_space_steps_before (const struct gomp_space *space, uint64_t value)
{
  uint64_t step = space->up ? space->incr : -space->incr;
  if (step == 0 || !gomp_space_before (space, space->start, value))
    return 0;
  uint64_t distance = space->up ? value - space->start : space->start - value;
  return step == 1 ? distance : (distance - 1) / step + 1;
}

/* Return the space of a loop over long.  */

static inline struct gomp_space
gomp_space_of_long (long start, long end, long incr)
{
  struct gomp_space space = { start, incr, end, 0, incr > 0, true };
  space.count = gomp_space_steps_before (&space, end);
  return space;
}

/* Return the space of a loop over unsigned long long.  If it fits a long it
   compares as one, so that a partitioner's negative bound lies below it.  */

static inline struct gomp_space
gomp_space_of_ull (bool up, uint64_t start, uint64_t end, uint64_t incr)
{
  struct gomp_space space
    = { start, incr, end, 0, up, (start | end) <= INT64_MAX };
  space.count = gomp_space_steps_before (&space, end);
  return space;
}

/* Return the value at iteration INDEX.  Past the last one that is the loop's
   own bound, since a further step might not fit the variable's type.  */

static inline uint64_t
gomp_space_value (const struct gomp_space *space, uint64_t index)
{
  return index == space->count ? space->end
			       : space->start + index * space->incr;
}

/* The iterations from FIRST up to, but without, LAST.  */

struct gomp_span
{
  uint64_t first, last;
};

/* Return the iterations of SPACE whose values go from START up to END.  */

static inline struct gomp_span
gomp_space_clamp (const struct gomp_space *space, uint64_t start, uint64_t end)
{
  uint64_t last = gomp_min (gomp_space_steps_before (space, end), space->count);
  return (struct gomp_span){
    gomp_min (gomp_space_steps_before (space, start), last), last
  };
}

/* Return the part of COUNT iterations that schedule(static) gives to threads
   FIRST up to LAST of NTHREADS, if it may cut only at multiples of QUANTUM.  */

static inline struct gomp_span
gomp_static_span (uint64_t count, uint64_t quantum, unsigned nthreads,
		  unsigned first, unsigned last)
{
  uint64_t quanta = quantum == 1 ? count : (count - 1) / quantum + 1;
  uint64_t each = quanta / nthreads, extra = quanta % nthreads;
  uint64_t from = first * each + gomp_min (first, extra);
  uint64_t to = last * each + gomp_min (last, extra);
  return (struct gomp_span){ from == quanta ? count : from * quantum,
			     to == quanta ? count : to * quantum };
}

#endif /* GOMP_SUPPORT_SPACE_H */
