/* Bringing together light threads that wake each other.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A wake-up on another CPU moves about ten lines, which can take twenty times as long as a switch.
   So two threads that wake only each other, and do next to nothing in between, belong on one CPU.
   The one that wakes the other takes it over.  If a thief later takes one of them, the same rule
   has the other follow.

   Only wake-ups across CPUs are looked at, so those within a CPU need no clock.  */

#include "light_threads/queue.h"

enum
{
  /* A turn includes its wake-up.  Beyond these, within a node and between nodes, that is
     under a third of it.  */
  BRIEF_STINT_NS = 4000,
  BRIEF_FAR_STINT_NS = 12000,
  /* Each must have woken the other this often in a row.  */
  STREAK = 2
};

/* Return what stands for THREAD as a partner.  A mistake costs only a move.  */

static unsigned short
tag_of (const struct mthr *thread)
{
  return (unsigned short) (gomp_hash ((uintptr_t) thread) >> 48);
}

/* Note that the thread of CPU wakes THREAD, which is on another.  */

static void
note_wake_up (struct gomp_light_cpu *cpu, const struct mthr *thread)
{
  struct mthr *self = cpu->current;
  uint64_t stints = cpu->stops - cpu->timed_stops;
  if (self->partner != tag_of (thread))
    self->streak = 0;
  self->partner = tag_of (thread);
  if (stints == 0)
    return;

  int64_t now = gomp_rough_clock ();
  bool brief = (uint64_t) (now - cpu->timed_at)
	       < stints
		   * (cpu->location.in[GOMP_LEVEL_NODE]
			  == thread->cpu->location.in[GOMP_LEVEL_NODE]
			? BRIEF_STINT_NS
			: BRIEF_FAR_STINT_NS);
  self->streak = brief ? gomp_min (self->streak + 1, STREAK) : 0;
  cpu->timed_at = now;
  cpu->timed_stops = cpu->stops;
}

bool
gomp_joins_partner (struct gomp_light_cpu *cpu, struct mthr *thread)
{
  if (cpu == NULL || cpu->current == NULL)
    return false;
  note_wake_up (cpu, thread);
  if (cpu->current->streak < STREAK || !gomp_has_left_stack (thread)
      || thread->streak < STREAK || thread->partner != tag_of (cpu->current)
      || thread->pinned || thread->named)
    return false;
  thread->cpu = cpu;
  thread->rank = cpu->stops;
  return true;
}
