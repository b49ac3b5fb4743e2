/* A kernel thread's count of cache misses.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_LIGHT_THREADS_COUNTER_H
#define GOMP_LIGHT_THREADS_COUNTER_H 1

#include <stdint.h>

#pragma GCC visibility push(hidden)

/* Return a descriptor that counts the caller's events of KIND, a value of MTHR_COUNTER.
   Otherwise return -1 and set errno.  */
extern int gomp_counter_open (int kind);

/* Return the count of the descriptor COUNTER, or LAST if it gives none that is later.  */
extern uint64_t gomp_counter_read (int counter, uint64_t last);

/* Return how many lines the cache has whose misses are counted.  */
extern double gomp_cache_lines (void);

#pragma GCC visibility pop

#endif /* GOMP_LIGHT_THREADS_COUNTER_H */
