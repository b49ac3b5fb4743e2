/* Running a task program's case from one thread of a team.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GOMP_BENCH_IN_TEAM_H
#define GOMP_BENCH_IN_TEAM_H 1

#include "common.h"

static uint64_t (*bench_chosen) (void);

static inline uint64_t
bench_in_team (void)
{
  uint64_t result = 0;
#pragma omp parallel
#pragma omp single
  result = bench_chosen ();
  return result;
}

#endif /* GOMP_BENCH_IN_TEAM_H */
