/* The offers and wake-ups of libgomp/task_schedule/offer.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A producer queues as many tasks as there are thieves.  A thief that gets one runs it
   for ever, so each must get its own.  One that is left asleep is an invalid end state.
   Every look is a last look, which is followed by a sleep if it finds nothing.  But in a
   CROWDED team a thief first looks once while it spins, and nobody is woken meanwhile.

   All threads are in one cell, and the event is left to sleep.pml.  */

#define THIEVES 3
#define THREADS 4
#define PRODUCER 3
#define BIT(id) (1 << (id))

byte queued[THREADS], offering, parked, looking;
/* May go below zero for a moment.  */
short waking;

/* wake_one.  */

inline wake_one ()
{
  if
  :: waking > 0 || looking
  :: else ->
     atomic {
       if
       :: parked & 1 -> parked = parked & ~1; woke = true
       :: parked & 2 -> parked = parked & ~2; woke = true
       :: parked & 4 -> parked = parked & ~4; woke = true
       :: else
       fi
     }
     d_step { waking = waking + woke; woke = false }
  fi
}

/* gomp_offer_task.  */

inline offer (holder)
{
  offering = offering | BIT (holder);
  wake_one ()
}

proctype thief (byte id)
{
  byte victim, loot;
  bool woke;
#ifdef CROWDED
  looking = looking | BIT (id);
#endif
  do
  :: if
     :: looking & BIT (id)
     :: else -> parked = parked | BIT (id)
     fi;
     victim = 0;
     do
     :: victim == THREADS || loot > 0 -> break
     :: victim < THREADS && loot == 0 ->
        if
        :: offering & BIT (victim) ->
           d_step { loot = (queued[victim] + 1) / 2; queued[victim] = queued[victim] - loot }
           if
           :: loot == 0 ->
              /* gomp_retract.  */
              offering = offering & ~BIT (victim);
#ifndef FAULT_NO_SECOND_LOOK
              if
              :: queued[victim] > 0 -> offer (victim)
              :: else -> victim++
              fi
#else
              victim++
#endif
           :: else
           fi
        :: else -> victim++
        fi
     od;
     victim = 0;
     if
     :: loot > 1 ->
        queued[id] = loot - 1;
#ifndef FAULT_BATCH_NOT_OFFERED
        offer (id)
#endif
     :: loot == 1
     :: loot == 0 -> !(parked & BIT (id))
     fi;

     /* gomp_unpark.  */
     atomic { woke = !((parked | looking) & BIT (id)); parked = parked & ~BIT (id) }
     d_step { waking = waking - woke; woke = false }
#ifndef FAULT_STILL_LOOKING
     looking = looking & ~BIT (id);
#else
     if
     :: loot == 0 -> looking = looking & ~BIT (id)
     :: else
     fi;
#endif
     if
     :: loot > 0 -> break
     :: else
     fi
  od;

#ifndef FAULT_WAKE_NOT_PASSED_ON
  /* gomp_pass_on_wake.  */
  for (victim : 0 .. THREADS - 1) {
    if
    :: (offering & BIT (victim)) && queued[victim] > 0 -> wake_one (); break
    :: else
    fi
  }
#endif
  atomic { victim = 0; loot = 0; looking = looking & ~BIT (id) }
}

init
{
  byte made;
  bool woke;
  atomic { run thief (0); run thief (1); run thief (2) }
  for (made : 1 .. THIEVES) {
    queued[PRODUCER]++;
    offer (PRODUCER)
  }
}
