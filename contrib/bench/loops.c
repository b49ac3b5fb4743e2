/* Time one loop shape under one OpenMP schedule.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Usage: loops SHAPE static|dynamic|guided|runtime [CHUNK]  */

#include "common.h"
#include "loop_shapes.h"
#include <omp.h>
#include <string.h>

static const struct shape *shape;
static long chunk;

#define PRAGMA(...) _Pragma (#__VA_ARGS__)

/* Define NAME, which runs the shape under the schedule that follows.  */

#define DEFINE_RUN(NAME, ...)                                                \
  static uint64_t NAME (void)                                                \
  {                                                                          \
    uint64_t (*work) (long) = shape->work, sum = 0;                          \
    double *restrict a = triad_a, *restrict b = triad_b,                     \
		     *restrict c = triad_c;                                  \
    long count = shape_count;                                                \
    if (work)                                                                \
      {                                                                      \
	PRAGMA (omp parallel for schedule (__VA_ARGS__) reduction (+ : sum)) \
	for (long i = 0; i < count; i++)                                     \
	  sum += work (i);                                                   \
      }                                                                      \
    else                                                                     \
      {                                                                      \
	PRAGMA (omp parallel for simd schedule (__VA_ARGS__))                \
	for (long i = 0; i < count; i++)                                     \
	  a[i] = b[i] + 3 * c[i];                                            \
      }                                                                      \
    return sum;                                                              \
  }

DEFINE_RUN (run_static, static)
DEFINE_RUN (run_static_chunks, static, chunk)
DEFINE_RUN (run_dynamic, nonmonotonic : dynamic, chunk)
DEFINE_RUN (run_guided, guided)
DEFINE_RUN (run_runtime, runtime)

int
main (int argc, char **argv)
{
  if (argc < 3)
    return 2;
  shape = shape_prepare (argv[1], omp_get_max_threads ());
  chunk = argc > 3 ? strtol (argv[3], NULL, 10) : 0;

  uint64_t (*run) (void) = run_runtime;
  if (strcmp (argv[2], "static") == 0)
    run = chunk ? run_static_chunks : run_static;
  else if (strcmp (argv[2], "dynamic") == 0)
    run = run_dynamic;
  else if (strcmp (argv[2], "guided") == 0)
    run = run_guided;
  bench_report (run, 1);
  triad_check ();
  return 0;
}
