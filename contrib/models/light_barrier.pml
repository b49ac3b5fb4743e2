/* The barrier of light threads: libgomp/light_threads/barrier.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each CPU has one thread, which passes the barrier a few times.  A thread that is never
   woken is an invalid end state.  The first then deletes the barrier, which no CPU may
   use afterwards.  */

#define CPUS 3
#define ROUNDS 2
#define NONE 255

byte arrived, opened, listed[CPUS] = NONE;
bool woken[CPUS], visited[CPUS], deleted;

inline wake_listed (cpu)
{
  atomic {
    assert (!deleted);
    if
    :: listed[cpu] < opened -> listed[cpu] = NONE; woken[cpu] = true
    :: else
    fi
  }
}

active [CPUS] proctype cpu ()
{
  byte round, total, i;
  for (round : 0 .. ROUNDS - 1) {
    visited[_pid] = true;
    atomic { arrived++; total = arrived }
    if
    :: total % CPUS == 0 ->
       opened = total / CPUS;
       for (i : 0 .. CPUS - 1) { wake_listed (i) }
       woken[_pid] = true
    :: else ->
       if
       /* It watches to the end.  */
       :: opened > round -> assert (!deleted); woken[_pid] = true
       :: listed[_pid] = round;
#ifndef FAULT_NO_SECOND_LOOK
          wake_listed (_pid)
#endif
       fi
    fi;
    visited[_pid] = false;
    woken[_pid] -> woken[_pid] = false;
    assert (arrived >= (round + 1) * CPUS)
  }

  if
  :: _pid == 0 ->
#ifndef FAULT_DELETED_IN_USE
     for (i : 0 .. CPUS - 1) { !visited[i] }
#endif
     deleted = true
  :: else
  fi
}
