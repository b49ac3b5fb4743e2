/* What tasks, teams and their members keep for hierarchical loops.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TEAM_LOOP_STATE_H
#define GOMP_TEAM_LOOP_STATE_H 1

#include "team/turn.h"

typedef void (*gomp_partitioner_t) (long, long, long *, long *);
typedef void (*gomp_steal_callback_t) (int, long, long);

/* What run-sched-var holds.  When it is hierarchical, upstream's own fields
   say dynamic, so that every loop that must be monotonic falls back to that
   without knowing about us.  */

enum gomp_run_sched
{
  GOMP_RUN_SCHED_UPSTREAM,
  GOMP_RUN_SCHED_ADAPTIVE,
  GOMP_RUN_SCHED_CHUNKED
};

/* What omp_set_hierarchical_static has said of the next loop.  */

enum gomp_next_static
{
  GOMP_NEXT_AS_USUAL,
  GOMP_NEXT_NOT_STATIC,
  GOMP_NEXT_STATIC
};

/* Our part of a task's internal control variables.  Zero is the default.  */

struct gomp_hier_icv
{
  gomp_partitioner_t partitioner;
  gomp_steal_callback_t on_steal;
  /* The nesting levels at which the settings for the next loop were made.  */
  unsigned short partitioner_level, static_level;
  unsigned char next_static;
  bool no_stealing;
  unsigned char run_sched;
};

/* Those that pass from one thread to its team.  The first two last for one loop.  */

enum gomp_switch
{
  GOMP_SWITCH_PARTITIONER,
  GOMP_SWITCH_STATIC,
  GOMP_SWITCH_CALLBACK,
  GOMP_SWITCH_NO_STEALING,
  GOMP_SWITCHES
};

/* A switch that some thread has set, and how many loops of the phase it had met.  */

struct gomp_notice
{
  struct gomp_turn turn;
  uintptr_t value;
};

/* Our part of a team's member, which only that thread uses.  */

struct gomp_member_loops
{
  /* The turn of its next loop.  */
  struct gomp_turn next;
  /* The region's function, and the code that last started a loop.  */
  void (*region) (void *);
  const void *caller;
  /* In this phase: how many loops have used up switches, a bit for each switch that it has
     set itself, and after how many loops it did so.  */
  uint64_t uses, switched_at[GOMP_SWITCHES];
  unsigned char switched;
  /* It began this phase before all others.  */
  bool leads;
  /* Its next loop must be static, and the phase of its last static loop with nowait.  */
  bool keeps_static;
  uint64_t static_nowait_in;
};

#endif /* GOMP_TEAM_LOOP_STATE_H */
