/* The choice of a group to steal from.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_VICTIM_H
#define GOMP_HIER_VICTIM_H 1

#include <stdbool.h>
#include <stdint.h>

/* What a thief knows about a range that it could steal from.  */

struct gomp_victim
{
  /* The work that it has left, and the most that any range in sight has.  */
  uint64_t left, most_left;
  /* Whether it first belonged to the thief's group.  */
  bool thief_is_owner;
  /* Whether that first owner shares the thief's last-level cache, and how far
     its node is from the thief's.  */
  bool shares_cache;
  unsigned distance;
};

#pragma GCC visibility push(hidden)

/* Return how good VICTIM is to steal from.  The highest score wins.  */
extern int gomp_victim_score (const struct gomp_victim *victim);

#pragma GCC visibility pop

#endif /* GOMP_HIER_VICTIM_H */
