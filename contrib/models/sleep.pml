/* The sleep and wake protocol of libgomp/sync/wait.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each waiter has a condition of its own, which a notifier of its own makes true
   in each round.  All share one event.  A lost wake-up leaves a waiter asleep,
   which SPIN reports as an invalid end state.

   The notifier's store to the condition waits in a store buffer until a fence,
   or until any moment that the model picks.  The waiter's fence is modelled by
   letting it look at its condition early without one.  */

#define WAITERS 2
#define ROUNDS 2
#define ANY 3
#define BIT(id) (1 << (id))

/* The event.  */
byte changes;
bool sleepers;

byte condition[WAITERS], buffered[WAITERS];
/* The bits with which each waiter sleeps in the kernel, or zero.  */
byte asleep[WAITERS];

/* gomp_event_wake.  */

inline wake (bits)
{
  d_step {
#ifndef FAULT_EVENT_UNCHANGED
    changes++;
#endif
#ifdef FAULT_FLAG_ALWAYS_CLEARED
    sleepers = false
#else
    sleepers = sleepers && bits != ANY
#endif
  }
  d_step {
    asleep[0] = (asleep[0] & bits -> 0 : asleep[0]);
    asleep[1] = (asleep[1] & bits -> 0 : asleep[1])
  }
}

proctype waiter (byte id)
{
  byte round, key, seen;
  for (round : 1 .. ROUNDS) {
    do
    :: condition[id] >= round -> break
    :: else ->
       /* gomp_wait_arm, and the last look.  */
#ifdef FAULT_WAITER_UNFENCED
       seen = condition[id];
#endif
       d_step { sleepers = true; key = changes }
#ifndef FAULT_WAITER_UNFENCED
       seen = condition[id];
#endif
       /* gomp_wait_sleep.  */
       atomic {
         if
         :: seen < round && sleepers && changes == key -> asleep[id] = BIT (id)
         :: else
         fi;
         key = 0; seen = 0
       }
       asleep[id] == 0
    od
  }
}

proctype notifier (byte id)
{
  byte round, bits;
  for (round : 1 .. ROUNDS) {
    buffered[id] = round;
#ifndef FAULT_NOTIFIER_UNFENCED
    condition[id] == buffered[id];
#endif
    if
    :: sleepers -> if :: bits = ANY :: bits = BIT (id) fi; wake (bits); bits = 0
    :: else
    fi
  }
}

proctype store_buffer (byte id)
{
end:
  do
  :: d_step { condition[id] != buffered[id] -> condition[id] = buffered[id] }
  od
}

init
{
  byte id;
  atomic {
    for (id : 0 .. WAITERS - 1) {
      run waiter (id); run notifier (id); run store_buffer (id)
    }
  }
}
