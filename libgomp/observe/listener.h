/* How GOMP_STATS and GOMP_TRACE hear of events.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_LISTENER_H
#define GOMP_OBSERVE_LISTENER_H 1

#include "events/events.h"

#pragma GCC visibility push(hidden)

/* Which of the two are on.  */

extern struct gomp_observe_switches
{
  bool stats, trace;
} gomp_observe;

/* Read our variables, after OMP_CANCELLATION, and print them for
   OMP_DISPLAY_ENV.  */
extern void gomp_observe_read_environment (void);
extern void gomp_observe_display_environment (void);

/* Apply X to each member of struct gomp_listener.  */

/* clang-format off */
#define GOMP_EACH_EVENT(X)                                                   \
  X (request) X (region) X (loop) X (hierarchical) X (chunk) X (chunk_cut)   \
  X (no_chunk) X (loop_steal) X (shared_chunk) X (task) X (task_steal)       \
  X (wait) X (end) X (set_aside) X (take_up) X (team_freed)               \
  X (chunk_request) X (barrier)
/* clang-format on */

#define GOMP_DECLARE_EVENT(NAME) \
  extern __typeof (*gomp_listener->NAME) gomp_observe_##NAME;
GOMP_EACH_EVENT (GOMP_DECLARE_EVENT)

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_LISTENER_H */
