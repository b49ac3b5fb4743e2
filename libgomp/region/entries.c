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

/* The number of iterations in each shape of loop.  */

#define COUNT_long gomp_space_of_long (start, end, incr).count
#define COUNT_ull gomp_space_of_ull (up, start, end, incr).count
#define RUNTIME_COUNT(T) COUNT_##T
#define CHUNKED_COUNT(T) COUNT_##T
#define SITED_COUNT(T) COUNT_##T
/* For a static loop that is compiled inline, the bounds are made up.  */
#define GENERAL_COUNT(T) (istart ? COUNT_##T : 0)
#define DOACROSS_RUNTIME_COUNT(T) counts[0]
#define DOACROSS_CHUNKED_COUNT(T) counts[0]
#define DOACROSS_GENERAL_COUNT(T) counts[0]
#define PARALLEL_WORK 0, 0
#define PARALLEL_RUNTIME_WORK ompt_work_loop, COUNT_long
#define PARALLEL_CHUNKED_WORK ompt_work_loop, COUNT_long

#define DEFINE_START(NAME, SHAPE, T)                                       \
  static __attribute__ ((noinline, cold)) bool observed_##NAME (           \
    SHAPE##_PARAMETERS (T), struct gomp_call call)                         \
  {                                                                        \
    GOMP_TELL (called, call);                                              \
    GOMP_TELL (work_begins, ompt_work_loop, SHAPE##_COUNT (T));            \
    if (gomp_observing ())                                                 \
      gomp_listener->loop (call.caller);                                   \
    bool one = NAME (SHAPE##_ARGUMENTS (T));                               \
    GOMP_TELL (returning);                                                 \
    return gomp_observing ()                                               \
	     ? gomp_listener->shared_chunk (one, istart, iend, (T) -1 < 1) \
	     : one;                                                        \
  }                                                                        \
  GOMP_EXPORT (NAME)                                                       \
  bool outer_##NAME (SHAPE##_PARAMETERS (T))                               \
  {                                                                        \
    note_caller (__builtin_return_address (0));                            \
    if (gomp_is_watched ())                                                \
      return observed_##NAME (SHAPE##_ARGUMENTS (T), GOMP_THIS_CALL);      \
    return NAME (SHAPE##_ARGUMENTS (T));                                   \
  }

#define DEFINE_NEXT(NAME, T)                                  \
  GOMP_DEFINE_OBSERVED_NEXT (observed_##NAME, NAME, T)        \
  GOMP_EXPORT (NAME)                                          \
  bool outer_##NAME (BOUNDS (T))                              \
  {                                                           \
    return gomp_observing () ? observed_##NAME (istart, iend) \
			     : NAME (istart, iend);           \
  }

#define DEFINE_REGION(NAME, SHAPE)                               \
  static __attribute__ ((noinline, cold)) void observed_##NAME ( \
    SHAPE##_PARAMETERS, struct gomp_call call)                   \
  {                                                              \
    GOMP_TELL (called, call);                                    \
    GOMP_TELL (request, threads, SHAPE##_WORK);                  \
    if (gomp_observing ())                                       \
      gomp_listener->request (fn, call.caller);                  \
    NAME (SHAPE##_ARGUMENTS);                                    \
    GOMP_TELL (returning);                                       \
  }                                                              \
  GOMP_EXPORT (NAME)                                             \
  void outer_##NAME (SHAPE##_PARAMETERS)                         \
  {                                                              \
    if (gomp_is_watched ())                                      \
      observed_##NAME (SHAPE##_ARGUMENTS, GOMP_THIS_CALL);       \
    else                                                         \
      NAME (SHAPE##_ARGUMENTS);                                  \
  }

#define START_LONG(NAME, SHAPE) DEFINE_START (NAME, SHAPE, long)
#define START_ULL(NAME, SHAPE) DEFINE_START (NAME, SHAPE, ull)
#define NEXT_LONG(NAME, SHAPE) DEFINE_NEXT (NAME, long)
#define NEXT_ULL(NAME, SHAPE) DEFINE_NEXT (NAME, ull)

GOMP_LOOP_ENTRIES (START_LONG, NEXT_LONG, GOMP_loop_)
GOMP_LOOP_ENTRIES (START_ULL, NEXT_ULL, GOMP_loop_ull_)
GOMP_REGION_ENTRIES (DEFINE_REGION)

#endif
