/* Every iteration of a loop runs once, whatever is learnt or stolen.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "torture.h"
#include <string.h>

enum
{
  MOST = 1500,
  RUNS = 24
};

static int hits[2][MOST];

/* Run iteration I of COUNT, whose cost follows from SHAPE, and count it in ROW.  */

static void
iterate (int row, int i, int count, uint64_t shape)
{
  uint64_t state = shape;
  int from = (int) draw (&state, count);
  if (i >= from && i < from + count / 8 + 1)
    dawdle (shape + i);
  ADD (hits[row][i], 1);
}

static void
run_loops (int count, uint64_t shape)
{
  static int last;
#pragma omp for schedule(runtime) nowait
  for (int i = 0; i < count; i++)
    iterate (0, i, count, shape);
#pragma omp for schedule(runtime) lastprivate(last)
  for (int i = 0; i < count; i++)
    {
      iterate (1, i, count, shape + 1);
      last = i;
    }

#pragma omp single
  {
    CHECK (last == count - 1);
    for (int i = 0; i < MOST; i++)
      CHECK (hits[0][i] == (i < count) && hits[1][i] == (i < count));
    memset (hits, 0, sizeof hits);
  }
}

void
torture_loops (int threads, uint64_t seed)
{
#pragma omp parallel num_threads(threads) firstprivate(seed)
  for (unsigned run = 0, count = 0, shape = 0; run < RUNS; run++)
    {
      if (run == 0 || draw (&seed, 12) == 0)
	count = 1 + draw (&seed, draw (&seed, 2) ? MOST : 3 * threads);
      if (draw (&seed, 8) == 0)
	shape = draw (&seed, 1 << 30);
      dawdle (seed + omp_get_thread_num ());
      run_loops ((int) count, shape);
    }
}
