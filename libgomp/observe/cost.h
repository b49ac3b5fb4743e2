/* What observing costs on this machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_COST_H
#define GOMP_OBSERVE_COST_H 1

#include "observe/evidence.h"

enum
{
  /* One request for a chunk in this many is timed.  It is prime, so as not to keep step
     with the program, and makes the clock a tenth of the cost of observing a chunk.  */
  GOMP_SAMPLE_PERIOD = 17
};

#pragma GCC visibility push(hidden)

extern struct gomp_costs gomp_costs;

/* Set gomp_costs, before the caller or any other thread has recorded anything.  */
extern void gomp_measure_costs (void);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_COST_H */
