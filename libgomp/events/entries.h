/* The entry points that have an observer in front of them.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Only the function that the program calls knows where the call came from.  So
   region/entries.c and told_entries.c define the symbols listed here, and pass each call on.
    libgomp.h
   includes this file, which gives the library's own definitions and calls another
   symbol, so that a call is observed once.

   The _next functions that can serve a hierarchical loop are not listed, as the
   extra jump would show.  They report for themselves.  */

#ifndef GOMP_EVENTS_ENTRIES_H
#define GOMP_EVENTS_ENTRIES_H 1

#include "events/tools.h"

/* Apply START or NEXT to each entry point whose name begins with P, with the
   shape of its arguments.  */

#define GOMP_LOOP_ENTRIES(START, NEXT, P)              \
  START (P##static_start, CHUNKED)                     \
  START (P##dynamic_start, CHUNKED)                    \
  START (P##guided_start, CHUNKED)                     \
  START (P##hierarchical_start, CHUNKED)               \
  START (P##hierarchical_site_start, SITED)            \
  START (P##nonmonotonic_dynamic_start, CHUNKED)       \
  START (P##nonmonotonic_guided_start, CHUNKED)        \
  START (P##ordered_static_start, CHUNKED)             \
  START (P##ordered_dynamic_start, CHUNKED)            \
  START (P##ordered_guided_start, CHUNKED)             \
  START (P##runtime_start, RUNTIME)                    \
  START (P##nonmonotonic_runtime_start, RUNTIME)       \
  START (P##maybe_nonmonotonic_runtime_start, RUNTIME) \
  START (P##ordered_runtime_start, RUNTIME)            \
  START (P##start, GENERAL)                            \
  START (P##ordered_start, GENERAL)                    \
  START (P##doacross_static_start, DOACROSS_CHUNKED)   \
  START (P##doacross_dynamic_start, DOACROSS_CHUNKED)  \
  START (P##doacross_guided_start, DOACROSS_CHUNKED)   \
  START (P##doacross_runtime_start, DOACROSS_RUNTIME)  \
  START (P##doacross_start, DOACROSS_GENERAL)          \
  NEXT (P##static_next, NEXT)                          \
  NEXT (P##dynamic_next, NEXT)                         \
  NEXT (P##guided_next, NEXT)                          \
  NEXT (P##runtime_next, NEXT)                         \
  NEXT (P##nonmonotonic_guided_next, NEXT)             \
  NEXT (P##ordered_static_next, NEXT)                  \
  NEXT (P##ordered_dynamic_next, NEXT)                 \
  NEXT (P##ordered_guided_next, NEXT)                  \
  NEXT (P##ordered_runtime_next, NEXT)

/* Likewise for those that start a region.  */

#define GOMP_REGION_ENTRIES(REGION)                                  \
  REGION (GOMP_parallel, PARALLEL)                                   \
  REGION (GOMP_parallel_loop_static, PARALLEL_CHUNKED)               \
  REGION (GOMP_parallel_loop_dynamic, PARALLEL_CHUNKED)              \
  REGION (GOMP_parallel_loop_guided, PARALLEL_CHUNKED)               \
  REGION (GOMP_parallel_loop_nonmonotonic_dynamic, PARALLEL_CHUNKED) \
  REGION (GOMP_parallel_loop_nonmonotonic_guided, PARALLEL_CHUNKED)  \
  REGION (GOMP_parallel_loop_runtime, PARALLEL_RUNTIME)              \
  REGION (GOMP_parallel_loop_nonmonotonic_runtime, PARALLEL_RUNTIME) \
  REGION (GOMP_parallel_loop_maybe_nonmonotonic_runtime, PARALLEL_RUNTIME)

/* Those that only tools hear of.  */

#define GOMP_TOLD_ENTRIES(X)            \
  X (GOMP_parallel_sections, TOLD)      \
  X (GOMP_parallel_reductions, TOLD)    \
  X (GOMP_teams_reg, TOLD)              \
  X (GOMP_barrier, TOLD)                \
  X (GOMP_barrier_cancel, TOLD)         \
  X (GOMP_loop_end, TOLD)               \
  X (GOMP_loop_end_cancel, TOLD)        \
  X (GOMP_loop_end_nowait, TOLD)        \
  X (GOMP_sections_start, TOLD)         \
  X (GOMP_sections2_start, TOLD)        \
  X (GOMP_sections_end, TOLD)           \
  X (GOMP_sections_end_cancel, TOLD)    \
  X (GOMP_sections_end_nowait, TOLD)    \
  X (GOMP_single_start, TOLD)           \
  X (GOMP_single_copy_start, TOLD)      \
  X (GOMP_single_copy_end, TOLD)        \
  X (GOMP_ordered_start, TOLD)          \
  X (GOMP_ordered_end, TOLD)            \
  X (GOMP_doacross_post, TOLD)          \
  X (GOMP_doacross_ull_post, TOLD)      \
  X (GOMP_cancel, TOLD)                 \
  X (GOMP_cancellation_point, TOLD)     \
  X (GOMP_taskyield, TOLD)              \
  X (GOMP_taskgroup_start, TOLD)        \
  X (GOMP_taskgroup_end, TOLD)          \
  X (GOMP_taskwait_depend, TOLD)        \
  X (GOMP_taskwait_depend_nowait, TOLD) \
  X (GOMP_workshare_task_reduction_unregister, TOLD)

/* The symbol of the library's own definition of the listed NAME.  */

#ifdef GOMP_UNOBSERVED
#define GOMP_INNER_SYMBOL(NAME) #NAME
#else
#define GOMP_INNER_SYMBOL(NAME) "gomp_inner_" #NAME
#endif

/* Define OTHER as another name for that definition.  */

#define gomp_entry_alias(NAME, OTHER) \
  extern __typeof (NAME) (OTHER)      \
    __attribute__ ((alias (GOMP_INNER_SYMBOL (NAME))));

/* Upstream's libgomp_g.h declares the rest.  */
extern __typeof (GOMP_loop_dynamic_start) GOMP_loop_hierarchical_start;
extern __typeof (GOMP_loop_ull_dynamic_start) GOMP_loop_ull_hierarchical_start;
extern bool GOMP_loop_hierarchical_site_start (long, long, long, long,
					       unsigned long long, long *,
					       long *);
extern bool GOMP_loop_ull_hierarchical_site_start (
  bool, unsigned long long, unsigned long long, unsigned long long,
  unsigned long long, unsigned long long, unsigned long long *,
  unsigned long long *);

#define GOMP_RENAME(NAME, SHAPE) \
  extern __typeof (NAME) (NAME) __asm__(GOMP_INNER_SYMBOL (NAME));

GOMP_LOOP_ENTRIES (GOMP_RENAME, GOMP_RENAME, GOMP_loop_)
GOMP_LOOP_ENTRIES (GOMP_RENAME, GOMP_RENAME, GOMP_loop_ull_)
GOMP_REGION_ENTRIES (GOMP_RENAME)
GOMP_TOLD_ENTRIES (GOMP_RENAME)

/* Declare the function that has the exported symbol NAME.  This fails unless the
   definition that follows has NAME's type.  */
#define GOMP_EXPORT(NAME) extern __typeof (NAME) outer_##NAME __asm__(#NAME);

/* Return whether a call of an entry point must take the long way.  */

static inline bool
gomp_is_watched (void)
{
  return gomp_unlikely (gomp_events.watched);
}

/* Define the function NAME, which observes a call of NEXT, a function that hands
   out chunks as TYPE.  It is apart so that its caller needs no frame.  */

#define GOMP_DEFINE_OBSERVED_NEXT(NAME, NEXT, TYPE)                        \
  static __attribute__ ((noinline, cold, unused)) bool NAME (              \
    __typeof (TYPE) *istart, __typeof (TYPE) *iend)                        \
  {                                                                        \
    return gomp_listener->shared_chunk (NEXT (istart, iend), istart, iend, \
					(TYPE) -1 < 1);                    \
  }

#endif /* GOMP_EVENTS_ENTRIES_H */
