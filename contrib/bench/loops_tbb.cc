/* Time one loop shape under oneTBB's parallel_for.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

// Usage: loops-tbb SHAPE, with OMP_NUM_THREADS set as for the others.

#include "common.h"
#include "loop_shapes.h"
#include <tbb/combinable.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <utility>

static const struct shape *shape;

static uint64_t
run ()
{
  using range = tbb::blocked_range<long>;
  // Kept between runs, as making it would cost more than a short loop.
  static tbb::combinable<uint64_t> sums;
  auto *work = shape->work;

  if (work)
    tbb::parallel_for (range (0, shape_count), [&] (const range &part) {
      uint64_t sum = 0;
      for (long i = part.begin (); i < part.end (); i++)
	sum += work (i);
      sums.local () += sum;
    });
  else
    tbb::parallel_for (range (0, shape_count), [] (const range &part) {
      for (long i = part.begin (); i < part.end (); i++)
	triad_a[i] = triad_b[i] + 3 * triad_c[i];
    });

  uint64_t total = 0;
  sums.combine_each ([&] (uint64_t &sum) { total += std::exchange (sum, 0); });
  return total;
}

int
main (int argc, char **argv)
{
  const char *threads = getenv ("OMP_NUM_THREADS");
  if (argc < 2 || threads == nullptr)
    return 2;
  int nthreads = static_cast<int> (strtol (threads, nullptr, 10));
  tbb::global_control limit (tbb::global_control::max_allowed_parallelism,
			     nthreads);
  shape = shape_prepare (argv[1], nthreads);
  bench_report (run, 1);
  triad_check ();
  return 0;
}
