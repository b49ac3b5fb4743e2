/* The team's barrier, with tasks or cancellation or both.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* This follows sync/barrier.h, region/team_barrier.c and the counts of
   task_schedule/task.h.  Threads 0 and 1 meet at meeting 0, and the last of them
   meets thread 2 at the root.  With THREADS=2 there is only the root.  The region
   has one barrier and then its end.

   With TASKS, thread 0 may make a task before the barrier, which makes a child
   and does not wait for it, and the last thread may make one after the barrier.
   With CANCEL, any thread may cancel the region before the barrier or after it.

   A wait is a blocked statement, which sleep.pml justifies, and the queues are a
   set, which deque.pml does.  Memory is sequentially consistent.  */

#ifndef THREADS
#define THREADS 3
#endif
#define LAST (THREADS - 1)
#define ROOT 1
#define FIRST_MEETING(id) (THREADS == 3 && (id) < 2 -> 0 : ROOT)
#define FAN_IN 2
#define NONE 255

/* The implicit tasks have their threads' numbers.  Then come these.  */
#define EARLY THREADS
#define CHILD (THREADS + 1)
#define LATE (THREADS + 2)
#define ALL_TASKS (THREADS + 3)
#define SCOPE(task) (task == EARLY -> 0 : (task == CHILD -> EARLY : LAST))
#define PHASE_OF(task) (task == LATE -> 1 : 0)
#define MERGED 1
#define SUBTREE 2

byte arrived[2], opened[2];
byte phase = NONE, finished, ended_at = NONE;
bool cancelled;
/* The thread that ran EARLY, and whether its body has ended.  */
byte runner = NONE;
bool body_done;
short own_count[ALL_TASKS], shared_count[ALL_TASKS];
/* A bit for each task.  */
byte queued;

/* Only assertions read these.  */
byte unfinished, freed, left_region, arrivals[THREADS];

#define COUNTS(task) (own_count[task] + shared_count[task])

/* Make NEW, as a child of the current task PARENT.  */

inline defer (new, parent)
{
  atomic {
    own_count[parent] = own_count[parent] + SUBTREE;
    unfinished = unfinished | 1 << new;
    phase = passed
  }
  queued = queued | 1 << new
}

inline retire (ended)
{
  assert (!(freed & 1 << ended));
  freed = freed | 1 << ended
}

/* gomp_count_down, for the scope of TASK, which has ended.  */

inline count_down ()
{
  do
  :: atomic {
       retire (task);
       task = SCOPE (task);
       assert (!(freed & 1 << task));
       if
       :: task == _pid || task == EARLY && runner == _pid && !body_done ->
          own_count[task] = own_count[task] - SUBTREE;
          task = NONE
       :: else ->
          shared_count[task] = shared_count[task] - SUBTREE;
          task = (shared_count[task] == MERGED -> task : NONE)
       fi
     }
     if :: task == NONE -> break :: else fi
  od
}

/* gomp_run_task and gomp_complete_task.  */

inline run_task ()
{
  assert (PHASE_OF (task) == passed);
  if
  :: task == EARLY && !cancelled -> runner = _pid; defer (CHILD, EARLY)
  :: else
  fi;
  atomic {
    unfinished = unfinished & ~(1 << task);
    body_done = body_done || task == EARLY
  }
#ifndef FAULT_DESCENDANTS_FORGOTTEN
  if
  :: COUNTS (task) != 0 ->
     atomic {
       shared_count[task] = shared_count[task] + own_count[task] + MERGED;
       task = (shared_count[task] == MERGED -> task : NONE)
     }
  :: else
  fi;
#endif
  if :: task != NONE -> count_down () :: else fi
}

#ifdef FAULT_PHASE_UNCHECKED
#define MAY_TAKE true
#else
#define MAY_TAKE (phase == passed)
#endif

/* Run tasks until CONDITION holds.  A thread sees a task, then checks the phase,
   and then takes the task if it is still there.  */

inline search_until (condition)
{
  do
  :: condition -> break
  :: atomic {
       queued && MAY_TAKE ->
       if
       :: queued & 1 << EARLY -> task = EARLY
       :: queued & 1 << CHILD -> task = CHILD
       :: queued & 1 << LATE -> task = LATE
       fi
     }
     if
     :: atomic { queued & 1 << task -> queued = queued & ~(1 << task) }
        run_task ()
     :: atomic { !(queued & 1 << task) -> task = NONE }
     fi
  od
}

/* gomp_barrier_wait_start.  MEETING becomes the one to wait at, or is beyond the
   root for the last thread.  */

inline arrive ()
{
#ifndef FAULT_ARRIVES_BEFORE_TASKS_END
  if :: phase == passed -> search_until (COUNTS (_pid) == 0) :: else fi;
#endif
  atomic { arrivals[_pid]++; meeting = FIRST_MEETING (_pid) }
  do
  :: atomic {
       arrived[meeting]++;
       if
       :: arrived[meeting] == (passed + 1) * FAN_IN -> meeting++
       :: else -> break
       fi;
       if :: meeting > ROOT -> break :: else fi
     }
  od
}

/* gomp_team_barrier_wait_end.  */

inline depart ()
{
#ifdef FAULT_GATE_OPENS_EARLY
  if :: meeting > FIRST_MEETING (_pid) -> opened[meeting - 1] = passed + 1 :: else fi;
#endif
  if
  :: meeting <= ROOT -> search_until (opened[meeting] == passed + 1)
  :: else
  fi;
  atomic {
    passed++;
    assert (arrivals[0] >= passed && arrivals[1] >= passed
            && arrivals[LAST] >= passed);
    assert (!(unfinished & (passed == 1 -> ~(1 << LATE) : ~0)))
  }
  do
  :: atomic {
       meeting > FIRST_MEETING (_pid) -> meeting--; opened[meeting] = passed
     }
  :: meeting <= FIRST_MEETING (_pid) -> break
  od
}

inline maybe_defer (maker, new)
{
#ifdef TASKS
  if :: _pid == maker -> defer (new, _pid) :: true fi
#else
  skip
#endif
}

inline maybe_cancel ()
{
#ifdef CANCEL
  if :: cancelled = true; goto region_end :: true fi
#else
  skip
#endif
}

active [THREADS] proctype thread ()
{
  byte passed, meeting, task = NONE;

  maybe_defer (0, EARLY);
  maybe_cancel ();
  arrive ();
  depart ();
  if :: cancelled -> goto region_end :: else fi;
  maybe_defer (LAST, LATE);
  maybe_cancel ();

region_end:
  /* gomp_team_barrier_wait_final.  */
  atomic { finished++; left_region++ }
  do
  :: arrive ();
     atomic {
       if
#ifdef FAULT_CANCELLER_ARRIVES_ONCE
       :: meeting > ROOT ->
#else
       :: meeting > ROOT && finished == THREADS ->
#endif
          finished = 0; ended_at = passed + 1
       :: else
       fi
     }
     depart ();
     if :: ended_at == passed -> break :: else fi
  od;
  assert (left_region == THREADS && unfinished == 0 && queued == 0)
}
