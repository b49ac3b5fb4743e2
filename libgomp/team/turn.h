/* Naming a team's loops, and values that change at a barrier.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A phase is the time between two of a team's barriers.  All threads meet a loop in
   the same phase, and count the loops of a phase alike.  The count starts again at
   each barrier, so a loop that only some threads met does no harm beyond it.  */

#ifndef GOMP_TEAM_TURN_H
#define GOMP_TEAM_TURN_H 1

#include <stdbool.h>
#include <stdint.h>

struct gomp_turn
{
  /* Phases count from one, and the loops of each from zero.  Neither wraps.  */
  uint64_t phase, index;
};

static inline bool
gomp_turn_equal (struct gomp_turn a, struct gomp_turn b)
{
  return a.phase == b.phase && a.index == b.index;
}

static inline bool
gomp_turn_before (struct gomp_turn a, struct gomp_turn b)
{
  return a.phase != b.phase ? a.phase < b.phase : a.index < b.index;
}

/* Return whether no loop of LATER's phase lies between EARLIER and it.  */

static inline bool
gomp_turn_follows (struct gomp_turn later, struct gomp_turn earlier)
{
  return later.index == (later.phase == earlier.phase ? earlier.index + 1 : 0);
}

/* Return TURN in one word, for hints that are read without a lock.  */

static inline uint64_t
gomp_turn_mark (struct gomp_turn turn)
{
  return (turn.phase << 32) + turn.index;
}

/* Return whether MARK is of the loop with the mark WANTED, or of a later one in its
   phase.  */

static inline bool
gomp_mark_reached (uint64_t mark, uint64_t wanted)
{
  return mark - wanted <= INT32_MAX;
}

/* A value that every thread reads alike throughout a phase, as a write shows only
   from the next.  A write goes to the slot that no reader of its phase would choose,
   and the barrier orders it.  Writers must exclude each other.  */

struct gomp_phased
{
  struct gomp_phased_slot
  {
    struct gomp_turn written;
    uintptr_t value;
  } slots[2];
};

static inline uint64_t
gomp_phased_phase (const struct gomp_phased *phased, unsigned slot)
{
  return __atomic_load_n (&phased->slots[slot].written.phase, __ATOMIC_RELAXED);
}

/* Return the slot of PHASED that holds in PHASE.  It is zero if none was written.  */

static inline const struct gomp_phased_slot *
gomp_phased_read (const struct gomp_phased *phased, uint64_t phase)
{
  uint64_t first = gomp_phased_phase (phased, 0);
  uint64_t second = gomp_phased_phase (phased, 1);
  return &phased->slots[first >= phase || (second < phase && second > first)];
}

/* Return the slot that a write in PHASE takes.  */

static inline struct gomp_phased_slot *
gomp_phased_pending (struct gomp_phased *phased, uint64_t phase)
{
  return &phased->slots[gomp_phased_read (phased, phase) == phased->slots];
}

/* Make VALUE that of PHASED after the phase of TURN.  */

static inline void
gomp_phased_write (struct gomp_phased *phased, struct gomp_turn turn,
		   uintptr_t value)
{
  struct gomp_phased_slot *slot = gomp_phased_pending (phased, turn.phase);
  __atomic_store_n (&slot->value, value, __ATOMIC_RELAXED);
  __atomic_store_n (&slot->written.index, turn.index, __ATOMIC_RELAXED);
  __atomic_store_n (&slot->written.phase, turn.phase, __ATOMIC_RELAXED);
}

#endif /* GOMP_TEAM_TURN_H */
