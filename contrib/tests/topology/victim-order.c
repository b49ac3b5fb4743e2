/* Check how nearness orders the victims of a steal.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/victim.h"
#include <assert.h>

/* Return the score of a range with LEFT of at most 1000 iterations.  */

static int
score (unsigned left, bool own, bool shares_cache, unsigned distance)
{
  return gomp_victim_score (
    &(struct gomp_victim){ left, 1000, own, shares_cache, distance });
}

int
main (void)
{
  assert (score (500, true, true, 10) > score (500, false, true, 10));
  assert (score (500, false, true, 10) > score (500, false, false, 10));
  assert (score (500, false, false, 10) > score (500, false, false, 16));
  assert (score (500, false, false, 16) > score (500, false, false, 32));
  /* Scraps nearby do not beat plenty on the next node.  */
  assert (score (10, false, true, 10) < score (1000, false, false, 21));
  return 0;
}
