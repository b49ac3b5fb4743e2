/* Telling an uneven loop from uneven threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_BALANCE_H
#define GOMP_HIER_BALANCE_H 1

#include "hierarchical_schedule/profile.h"

enum gomp_balance
{
  GOMP_BALANCE_EVEN,
  GOMP_BALANCE_UNEVEN,
  /* A thread was so late that the run shows nothing.  */
  GOMP_BALANCE_UNKNOWN
};

#pragma GCC visibility push(hidden)

/* Return whether the iterations in PROFILE, which was made of LOGS, differ enough to deserve
   a plan.  Each thread should work for FAIR_NS, and the longest block takes LONGEST_NS.  A loop
   that WAS_UNEVEN stays so on less evidence.  */
extern enum gomp_balance gomp_balance_of (const struct gomp_profile *profile,
					  const struct gomp_log *const *logs,
					  uint64_t fair_ns, uint64_t longest_ns,
					  bool was_uneven);

#pragma GCC visibility pop

#endif /* GOMP_HIER_BALANCE_H */
