/* Memory, failure and random numbers for the application benchmarks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GOMP_BENCH_SUPPORT_H
#define GOMP_BENCH_SUPPORT_H 1

#include <err.h>
#include <stdint.h>
#include <stdlib.h>

enum
{
  EXIT_WRONG_RESULT = 1,
  EXIT_TROUBLE = 2
};

/* Return MEMORY, or new memory if that is null, with room for COUNT items of
   SIZE.  New pages are not touched, so they will lie where they are first
   written.  */

static inline void *
bench_resize (void *memory, size_t count, size_t size)
{
  memory = reallocarray (memory, count ? count : 1, size);
  if (memory == NULL)
    errx (EXIT_TROUBLE, "no memory for %zu items of %zu bytes", count, size);
  return memory;
}

#define ALLOCATE(POINTER, COUNT) \
  ((POINTER) = bench_resize (NULL, COUNT, sizeof *(POINTER)))

/* Return random bits that depend only on KEY, so that any thread can make any
   part of a problem.  */

static inline uint64_t
bench_hash (uint64_t key)
{
  for (int round = 0; round < 3; round++)
    key = ((key ^ (key >> 31)) + 1) * UINT64_C (0x9e3779b97f4a7c15);
  return key ^ (key >> 32);
}

/* Return a random number in [0, 1) that depends only on KEY.  */

static inline double
bench_uniform (uint64_t key)
{
  return (double) (int64_t) (bench_hash (key) >> 11) * 0x1p-53;
}

#endif /* GOMP_BENCH_SUPPORT_H */
