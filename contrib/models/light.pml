/* How the CPUs of light threads sleep and are woken: libgomp/light_threads/rest.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each step under a queue's lock is atomic.  A running thread may make another ready: on
   its own CPU, on another, or in the shared queue.  It may also keep its CPU until no
   thread waits anywhere, as one does that spins for another.  So a thread that nobody
   comes for is an invalid end state.  The last CPU to lie dormant asserts that nothing
   can run.  A nap is a sleep that may end by itself.  */

#define CPUS 3
#define SHARED CPUS
#define WAKES 3

byte queued[CPUS + 1], waiting, budget = WAKES;
bool asleep[CPUS], dormant[CPUS], watches[CPUS];
byte sleepers, watchers, nactive = CPUS, running = 1, hogs;

inline mark_awake (cpu)
{
#ifndef FAULT_NOT_COUNTED_ACTIVE
  nactive = nactive + dormant[cpu];
#endif
  dormant[cpu] = false; asleep[cpu] = false; sleepers--
}

/* gomp_wake_watcher.  */

inline wake_watcher (most)
{
  for (i : 0 .. CPUS - 1) {
    atomic {
      if
      :: asleep[i] && watchers >= most -> break
      :: asleep[i] && watchers < most && !watches[i] ->
         watches[i] = true; watchers++; mark_awake (i); break
      :: else
      fi
    }
  }
  i = 0
}

inline make_ready (to)
{
  atomic {
    queued[to]++; waiting++;
    if
#ifndef FAULT_OWNER_NOT_WOKEN
    :: to != SHARED && asleep[to] -> mark_awake (to); woke = true
#else
    :: to != SHARED && asleep[to] -> woke = true
#endif
    :: else
    fi
  }
  if
  :: !woke && sleepers > 0 && watchers == 0 -> wake_watcher (1)
  :: else -> woke = false
  fi
}

active [CPUS] proctype cpu ()
{
  byte i;
  bool woke, naps;

  if :: _pid == 0 -> goto work :: else fi;
idle:
  for (i : 0 .. SHARED) {
    atomic {
      if
      :: queued[i] > 0 -> queued[i]--; waiting--; running++; i = 0; goto found
      :: else
      fi
    }
  }

  /* gomp_rest.  */
  atomic { watchers = watchers - watches[_pid]; watches[_pid] = false }
  atomic { asleep[_pid] = true; sleepers++ }
#ifndef FAULT_NO_LAST_LOOK
  for (i : 0 .. SHARED) { naps = naps || queued[i] > 0 }
#endif
  atomic {
    i = 0;
#ifndef FAULT_NAPS_WITHOUT_WATCHING
    watchers = watchers + (naps && !watches[_pid]);
    watches[_pid] = watches[_pid] || naps;
#endif
    if
    :: asleep[_pid] && queued[_pid] == 0 && !naps ->
       dormant[_pid] = true; nactive--;
       assert (nactive > 0 || (waiting == 0 && running == 0))
    :: else
    fi;
    naps = false
  }
end:
  atomic {
    !dormant[_pid];
    if :: asleep[_pid] -> mark_awake (_pid) :: else fi
  }
  goto idle;

found:
  /* gomp_end_rest.  */
  if
  :: watches[_pid] ->
     atomic { watches[_pid] = false; watchers-- }
#ifndef FAULT_WATCH_NOT_PASSED_ON
     wake_watcher (CPUS)
#endif
  :: else
  fi;

work:
  do
  :: atomic { budget > 0 -> budget-- }
     if
     :: make_ready (_pid)
     :: make_ready ((_pid + 1) % CPUS)
     :: make_ready (SHARED)
     fi
  :: atomic { hogs < CPUS - 1 -> hogs++ }
     waiting == 0;
     hogs--
  :: running--; goto idle
  od
}
