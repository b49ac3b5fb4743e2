/* Parked tasks, a lock and the end of a region: libgomp/task_schedule/parking.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each task takes the lock, yields, and lets it go.  The first then yields until the last has
   started.  A thread has a queue of parked tasks, and sleeps for the lock only if that is
   empty.  A thread that only polls, with nothing that could change, counts as blocked.  So a
   task that is never resumed or started is an invalid end state.  */

#define THREADS 2
#define TASKS 4
#define NONE 255

mtype = { free, held, contended };
mtype = { wants_lock, holds_lock, awaits_last };

mtype lock = free, step[TASKS];
byte started, ended;
bool sleeps[THREADS];
chan parked[THREADS] = [TASKS] of { byte };

#define HAS(task) parked[_pid] ?? [task]
#define CAN_GO(task)                                                    \
  (step[task] == holds_lock || (step[task] == wants_lock && lock == free) \
   || (step[task] == awaits_last && started == TASKS))
#define YIELDS(task) (step[task] != wants_lock && started < TASKS)
#define WORTH(task) (HAS (task) && (CAN_GO (task) || YIELDS (task)))
#define WORTH_A_ROUND (WORTH (0) || WORTH (1) || WORTH (2) || WORTH (3))

inline start ()
{
  task = started; started++; step[task] = wants_lock
}

inline resume_next ()
{
  d_step { parked[_pid] ! task; parked[_pid] ? task }
}

/* GOMP_taskyield, which may leave a new task to others unless it MUST start one.  */

inline yield (must)
{
  if
  :: d_step { started < TASKS -> parked[_pid] ! task; start () }
  :: !must || started == TASKS || WORTH_A_ROUND -> resume_next ()
  fi
}

active [THREADS] proctype thread ()
{
  byte task = NONE;
  bool slept;

  do
  :: task == NONE ->
     /* At the barrier.  */
     if
#ifndef FAULT_BARRIER_IGNORES_PARKED
     :: parked[_pid] ? task
#endif
     :: d_step { started < TASKS -> start () }
     :: ended == TASKS -> break
     fi
  :: task != NONE && step[task] == wants_lock ->
     if
     :: d_step { lock == free -> lock = (slept -> contended : held); slept = false;
                 step[task] = holds_lock }
        yield (false)
#ifdef FAULT_WAITER_SLEEPS
     :: atomic { lock != free -> lock = contended; sleeps[_pid] = true }
#else
     :: lock != free && WORTH_A_ROUND -> resume_next ()
     :: lock != free && len (parked[_pid]) > 0 && !WORTH_A_ROUND ->
        lock == free || WORTH_A_ROUND
     :: atomic { lock != free && len (parked[_pid]) == 0 ->
                 lock = contended; sleeps[_pid] = true }
#endif
        !sleeps[_pid];
        slept = true
     fi
  :: task != NONE && step[task] == holds_lock ->
     d_step {
       if
       :: lock == contended -> sleeps[1 - _pid] = false
       :: else
       fi;
       lock = free; step[task] = awaits_last
     }
  :: task != NONE && step[task] == awaits_last ->
     if
     :: task == 0 && started < TASKS -> yield (true)
     :: else -> d_step { ended++; task = NONE }
     fi
  od
}
