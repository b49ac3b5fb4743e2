/* Bringing together light threads that wake each other.  See partner.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/queue.h"

enum
{
  /* A turn includes its wake-up.  Beyond these, within a node and between nodes, that is
     under a third of it.  */
  BRIEF_STINT_NS = 4000,
  BRIEF_FAR_STINT_NS = 12000,
  /* Turns between which no line moves are as brief if they are under this.  */
  BRIEF_LOCAL_STINT_NS = 2000,
  /* A thread leaves its stack about this soon after it has joined a wait list.  */
  LEAVING_NS = 2000
};

void
gomp_note_stolen (struct mthr *thread, uint64_t stint_ns)
{
  thread->partner.pace
    = stint_ns < BRIEF_LOCAL_STINT_NS ? GOMP_PACE_FETCHES : GOMP_PACE_SLOW;
}

/* Time the turns on CPU, whose thread wakes one on OTHER, and return their pace.  */

static unsigned
time_turns (struct gomp_light_cpu *cpu, const struct gomp_light_cpu *other)
{
  uint64_t stints = cpu->stops - cpu->timed_stops;
  /* A stolen thread fetches only with its first wake-up.  */
  if (stints == 0)
    return gomp_min (cpu->current->partner.pace, GOMP_PACE_BRIEF);

  int64_t now = gomp_rough_clock ();
  uint64_t elapsed = now - cpu->timed_at;
  bool near
    = cpu->location.in[GOMP_LEVEL_NODE] == other->location.in[GOMP_LEVEL_NODE];
  cpu->timed_at = now;
  cpu->timed_stops = cpu->stops;
  return elapsed < stints * (near ? BRIEF_STINT_NS : BRIEF_FAR_STINT_NS)
	   ? GOMP_PACE_BRIEF
	   : GOMP_PACE_SLOW;
}

/* Return whether THREAD, which waits, leaves its stack soon.  */

static bool
leaves_stack (const struct mthr *thread)
{
  for (int64_t began = gomp_rough_clock (); !gomp_has_left_stack (thread);
       gomp_pause ())
    if ((uint64_t) (gomp_rough_clock () - began) > LEAVING_NS)
      return false;
  return true;
}

/* Return whether THREAD belongs on CPU, whose thread wakes it and WAS_STOLEN or not.  */

static bool
belongs_here (const struct gomp_light_cpu *cpu, const struct mthr *thread,
	      bool was_stolen)
{
  const struct gomp_partner *ours = &cpu->current->partner;
  unsigned short tag = __atomic_load_n (&thread->partner.tag, __ATOMIC_RELAXED);
  bool mutual = tag == gomp_partner_tag (cpu->current);
  /* THREAD may not have had a turn at waking before the theft.  */
  if (was_stolen && (mutual || tag == 0))
    return true;
  return mutual && ours->again && ours->pace != GOMP_PACE_SLOW
	 && __atomic_load_n (&thread->partner.pace, __ATOMIC_RELAXED)
	      != GOMP_PACE_SLOW
	 && gomp_queue_count (&cpu->queue)
	      <= gomp_queue_count (&thread->cpu->queue) + 1;
}

bool
gomp_joins_partner (struct gomp_light_cpu *cpu, struct mthr *thread)
{
  if (cpu == NULL || cpu->current == NULL)
    return false;
  struct gomp_partner *ours = &cpu->current->partner;
  bool was_stolen = ours->pace == GOMP_PACE_FETCHES;
  __atomic_store_n (&ours->pace, time_turns (cpu, thread->cpu),
		    __ATOMIC_RELAXED);
  if (thread->pinned || thread->named || !belongs_here (cpu, thread, was_stolen)
      || !leaves_stack (thread))
    return false;
  thread->cpu = cpu;
  thread->rank = cpu->stops;
  return true;
}
