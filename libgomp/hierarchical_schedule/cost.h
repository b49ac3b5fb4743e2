/* The time that iterations take.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* All arithmetic is on integers, which leaves the program's floating-point flags
   alone.  */

#ifndef GOMP_HIER_COST_H
#define GOMP_HIER_COST_H 1

#include "support/machine.h"

/* The nanoseconds of one iteration, with GOMP_COST_BITS after the point.  */
typedef uint64_t gomp_cost_t;

enum
{
  GOMP_COST_BITS = 32,
  /* Estimates stop at 13 days, so that sums of them cannot overflow.  */
  GOMP_LONGEST_NS_BITS = 50
};

#define GOMP_COST_OF_NS(ns) ((gomp_cost_t) (ns) << GOMP_COST_BITS)

/* Return VALUE times PART over WHOLE, which must fit.  Any measured time may be zero, so
   no function here divides by its argument unless that is more.  */

static inline uint64_t
gomp_scale (uint64_t value, uint64_t part, uint64_t whole)
{
  uint64_t product;
  whole = gomp_max (whole, 1);
  if (gomp_likely (!__builtin_mul_overflow (value, part, &product)))
    return product / whole;
  return (unsigned __int128) value * part / whole;
}

static inline uint64_t
gomp_saturating_product (uint64_t a, uint64_t b)
{
  uint64_t product;
  return __builtin_mul_overflow (a, b, &product) ? UINT64_MAX : product;
}

static inline uint64_t
gomp_difference (uint64_t a, uint64_t b)
{
  return a > b ? a - b : b - a;
}

/* Return the cost, never zero, of each of COUNT iterations that took NS in all.  */

static inline gomp_cost_t
gomp_cost_of (uint64_t ns, uint64_t count)
{
  count = gomp_max (count, 1);
  if (gomp_likely (ns <= UINT32_MAX))
    return GOMP_COST_OF_NS (ns) / count | 1;
  if (ns / count > UINT32_MAX)
    return UINT64_MAX;
  return gomp_scale (ns, GOMP_COST_OF_NS (1), count) | 1;
}

/* Return the nanoseconds of COUNT iterations at COST.  */

static inline uint64_t
gomp_cost_ns (gomp_cost_t cost, uint64_t count)
{
  unsigned __int128 ns = (unsigned __int128) cost * count >> GOMP_COST_BITS;
  return ns >> GOMP_LONGEST_NS_BITS ? UINT64_C (1) << GOMP_LONGEST_NS_BITS
				    : (uint64_t) ns;
}

/* Return how many iterations at COST fit in NS, or in four seconds if that is less.  */

static inline uint64_t
gomp_cost_count (gomp_cost_t cost, uint64_t ns)
{
  return GOMP_COST_OF_NS (gomp_min (ns, UINT32_MAX)) / gomp_max (cost, 1);
}

#endif /* GOMP_HIER_COST_H */
