/* The loops on which schedules are raced.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GOMP_BENCH_LOOP_SHAPES_H
#define GOMP_BENCH_LOOP_SHAPES_H 1

#include <stdint.h>

#ifdef __cplusplus
extern "C"
{
#endif

  struct shape
  {
    const char *name;
    /* The iterations, for each thread.  */
    long count;
    /* An iteration, or NULL for the triad, which must be inline to vectorise.  */
    uint64_t (*work) (long i);
  };

  /* The triad's arrays, and the iterations of the chosen shape.  */
  extern double *triad_a, *triad_b, *triad_c;
  extern long shape_count;

  /* Get the shape called NAME ready for NTHREADS, or exit.  */
  extern const struct shape *shape_prepare (const char *name, int nthreads);

  /* Exit if the triad was chosen and its result is wrong.  */
  extern void triad_check (void);

#ifdef __cplusplus
}
#endif

#endif /* GOMP_BENCH_LOOP_SHAPES_H */
