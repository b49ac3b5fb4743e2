/* The observers in front of the entry points.  See events/entries.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"

#ifndef GOMP_UNOBSERVED

typedef unsigned long long ull;

/* Each shape of entry point has PARAMETERS, for a loop variable of type T, and
   passes them on as ARGUMENTS.  UP is how both begin in a loop over ull.  */

#define BOUNDS(T) __typeof (T) *istart, __typeof (T) *iend
#define EXTRAS uintptr_t *reductions, void **mem
#define SPACE(T) UP_##T (bool) T start, T end, T incr
#define COUNTS(T) unsigned ncounts, __typeof (T) *counts
#define PASS_SPACE(T) UP_##T () start, end, incr
#define UP_long(TYPE)
#define UP_ull(TYPE) TYPE up,

#define RUNTIME_PARAMETERS(T) SPACE (T), BOUNDS (T)
#define RUNTIME_ARGUMENTS(T) PASS_SPACE (T), istart, iend
#define CHUNKED_PARAMETERS(T) SPACE (T), T chunk, BOUNDS (T)
#define CHUNKED_ARGUMENTS(T) PASS_SPACE (T), chunk, istart, iend
#define SITED_PARAMETERS(T) SPACE (T), T chunk, ull site, BOUNDS (T)
#define SITED_ARGUMENTS(T) PASS_SPACE (T), chunk, site, istart, iend
#define GENERAL_PARAMETERS(T) SPACE (T), long sched, T chunk, BOUNDS (T), EXTRAS
#define GENERAL_ARGUMENTS(T) \
  PASS_SPACE (T), sched, chunk, istart, iend, reductions, mem
#define DOACROSS_RUNTIME_PARAMETERS(T) COUNTS (T), BOUNDS (T)
#define DOACROSS_RUNTIME_ARGUMENTS(T) ncounts, counts, istart, iend
#define DOACROSS_CHUNKED_PARAMETERS(T) COUNTS (T), T chunk, BOUNDS (T)
#define DOACROSS_CHUNKED_ARGUMENTS(T) ncounts, counts, chunk, istart, iend
#define DOACROSS_GENERAL_PARAMETERS(T) \
  COUNTS (T), long sched, T chunk, BOUNDS (T), EXTRAS
#define DOACROSS_GENERAL_ARGUMENTS(T) \
  ncounts, counts, sched, chunk, istart, iend, reductions, mem

#define REGION void (*fn) (void *), void *data, unsigned threads
#define PARALLEL_PARAMETERS REGION, unsigned flags
#define PARALLEL_ARGUMENTS fn, data, threads, flags
#define PARALLEL_RUNTIME_PARAMETERS REGION, SPACE (long), unsigned flags
#define PARALLEL_RUNTIME_ARGUMENTS fn, data, threads, PASS_SPACE (long), flags
#define PARALLEL_CHUNKED_PARAMETERS \
  REGION, SPACE (long), long chunk, unsigned flags
#define PARALLEL_CHUNKED_ARGUMENTS \
  fn, data, threads, PASS_SPACE (long), chunk, flags

/* Note that CALLER is starting a loop, by which the schedule may know it again.  */

static inline void
note_caller (const void *caller)
{
  struct gomp_member *member = gomp_thread ()->ts.member;
  if (member)
    member->loops.caller = caller;
}

/* Declare the function that has the exported symbol NAME.  This fails unless the
   definition that follows has NAME's type.  */
#define EXPORT(NAME) extern __typeof (NAME) outer_##NAME __asm__(#NAME);

#define DEFINE_START(NAME, SHAPE, T)                                          \
  static __attribute__ ((noinline, cold)) bool observed_##NAME (              \
    SHAPE##_PARAMETERS (T), const void *caller)                               \
  {                                                                           \
    gomp_listener->loop (caller);                                             \
    return gomp_listener->shared_chunk (NAME (SHAPE##_ARGUMENTS (T)), istart, \
					iend, (T) -1 < 1);                    \
  }                                                                           \
  EXPORT (NAME)                                                               \
  bool outer_##NAME (SHAPE##_PARAMETERS (T))                                  \
  {                                                                           \
    note_caller (__builtin_return_address (0));                               \
    if (gomp_observing ())                                                    \
      return observed_##NAME (SHAPE##_ARGUMENTS (T),                          \
			      __builtin_return_address (0));                  \
    return NAME (SHAPE##_ARGUMENTS (T));                                      \
  }

#define DEFINE_NEXT(NAME, T)                                  \
  GOMP_DEFINE_OBSERVED_NEXT (observed_##NAME, NAME, T)        \
  EXPORT (NAME)                                               \
  bool outer_##NAME (BOUNDS (T))                              \
  {                                                           \
    return gomp_observing () ? observed_##NAME (istart, iend) \
			     : NAME (istart, iend);           \
  }

#define DEFINE_REGION(NAME, SHAPE)                                       \
  static __attribute__ ((noinline, cold)) void observed_##NAME (         \
    SHAPE##_PARAMETERS, const void *caller)                              \
  {                                                                      \
    gomp_listener->request (fn, caller);                                 \
    NAME (SHAPE##_ARGUMENTS);                                            \
  }                                                                      \
  EXPORT (NAME)                                                          \
  void outer_##NAME (SHAPE##_PARAMETERS)                                 \
  {                                                                      \
    if (gomp_observing ())                                               \
      observed_##NAME (SHAPE##_ARGUMENTS, __builtin_return_address (0)); \
    else                                                                 \
      NAME (SHAPE##_ARGUMENTS);                                          \
  }

#define START_LONG(NAME, SHAPE) DEFINE_START (NAME, SHAPE, long)
#define START_ULL(NAME, SHAPE) DEFINE_START (NAME, SHAPE, ull)
#define NEXT_LONG(NAME, SHAPE) DEFINE_NEXT (NAME, long)
#define NEXT_ULL(NAME, SHAPE) DEFINE_NEXT (NAME, ull)

GOMP_LOOP_ENTRIES (START_LONG, NEXT_LONG, GOMP_loop_)
GOMP_LOOP_ENTRIES (START_ULL, NEXT_ULL, GOMP_loop_ull_)
GOMP_REGION_ENTRIES (DEFINE_REGION)

#endif
