/* The settings that a program makes with our routines.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_SWITCHES_H
#define GOMP_HIER_SWITCHES_H 1

#include "libgomp.h"

/* What the switches say of one loop.  */

struct gomp_switches
{
  gomp_partitioner_t partitioner;
  gomp_steal_callback_t on_steal;
  bool no_stealing, is_static;
};

#pragma GCC visibility push(hidden)

/* Give the switch WHICH the VALUE, for the caller at once and for its team from the
   next barrier on.  */
extern void gomp_set_switch (enum gomp_switch which, uintptr_t value);

/* Return whether the caller's next loop is static.  */
extern bool gomp_next_is_static (void);

/* Return the switches of the loop that THR has come to, and use up those that last for
   one loop.  */
extern struct gomp_switches gomp_take_switches (struct gomp_thread *thr);

/* Let the caller keep the switches that it had as the primary thread of TEAM.  */
extern void gomp_keep_switches (const struct gomp_team *team);

#pragma GCC visibility pop

/* Return whether GOMP_NUMA_follow_nowait has found that the caller's next loop must be static.  */

static inline bool
gomp_keeps_static (void)
{
  const struct gomp_member *member = gomp_thread ()->ts.member;
  return member && member->loops.keeps_static;
}

#endif /* GOMP_HIER_SWITCHES_H */
