/* What the scenes of the torture program share.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef SOAK_TORTURE_H
#define SOAK_TORTURE_H 1

#include <omp.h>
#include <stdbool.h>
#include <stdint.h>

enum
{
  MAX_THREADS = 64
};

#define CHECK(condition) \
  ((condition) ? (void) 0 : check_failed (__FILE__, __LINE__, #condition))
#define ADD(variable, value) \
  __atomic_add_fetch (&(variable), value, __ATOMIC_RELAXED)

extern _Noreturn void check_failed (const char *file, int line,
				    const char *condition);

/* Return a number below LIMIT that follows from *STATE, and advance that.  */
extern unsigned draw (uint64_t *state, unsigned limit);

/* Work for a time that follows from KEY: mostly none, and now and then some wake-ups. */
extern void dawdle (uint64_t key);

/* Each scene runs on a team of THREADS, and follows from SEED.  */
extern void torture_barriers (int threads, uint64_t seed);
extern void torture_light (int threads, uint64_t seed);
extern void torture_locks (int threads, uint64_t seed);
extern void torture_loops (int threads, uint64_t seed);
extern void torture_meetings (int threads, uint64_t seed);
extern void torture_parking (int threads, uint64_t seed);
extern void torture_tasks (int threads, uint64_t seed);
extern void torture_teams (int threads, uint64_t seed);

#endif /* SOAK_TORTURE_H */
