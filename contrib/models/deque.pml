/* The work-stealing deque of libgomp/task_schedule/deque.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The owner pushes TASKS tasks and pops at any time, and at last empties the
   deque.  Each of THIEVES tries STEALS times to take any number up to half.
   Every task must be taken exactly once.  Memory is sequentially consistent, as
   the accesses that decide a race are in the code.  */

#ifndef THIEVES
#define THIEVES 2
#endif
#ifndef STEALS
#define STEALS 1
#endif
#define TASKS 5
/* Fewer than the tasks, so that slots are used again.  */
#define SLOTS 4
#define HALF(size) (((size) + 1) / 2)

short bottom, top;
/* With TOP, the anchor.  */
byte tag;
byte slots[SLOTS];
/* A bit for each task that has been taken.  */
byte taken;
byte thieves_done;

inline take (task)
{
  assert (!(taken & 1 << task));
  taken = taken | 1 << task
}

/* gomp_deque_pop, once it has seen a task.  */

inline pop ()
{
  d_step { index = bottom - 1; bottom = index }
  seen = top;
  if
#ifdef FAULT_ONLY_LAST_TASK_GUARDED
  :: index <= seen ->
#elif defined FAULT_HIGH_MARK_IGNORED
  :: index - seen < HALF (index + 1 - seen) || index < seen ->
#else
  :: index - seen < HALF (high - seen) ->
#endif
     d_step {
#ifndef FAULT_TAG_UNCHANGED
       tag++;
#endif
       seen = top; high = index
     }
  :: else
  fi;
  d_step {
    if
    :: index < seen -> high = index + 1; bottom = index + 1
    :: else -> take (slots[index % SLOTS])
    fi;
    index = 0; seen = 0
  }
}

active proctype owner ()
{
  short index, seen, high;
  byte made;
  do
  :: made < TASKS && bottom - top < SLOTS ->
     d_step { slots[bottom % SLOTS] = made; made++ }
     d_step { high = (high <= bottom -> bottom + 1 : high); bottom++ }
  :: bottom > top -> pop ()
  :: made == TASKS && bottom <= top -> break
  od;
  thieves_done == THIEVES;
  assert (taken == (1 << TASKS) - 1)
}

active [THIEVES] proctype thief ()
{
  short old_top, size;
  byte old_tag, attempt, first, second;
  bool both;
  for (attempt : 1 .. STEALS) {
    d_step { old_top = top; old_tag = tag }
    size = bottom - old_top;
    if
    :: size > 0 ->
       first = slots[old_top % SLOTS];
       if
       :: HALF (size) > 1 -> d_step { both = true; second = slots[(old_top + 1) % SLOTS] }
       :: true
       fi
    :: else
    fi;
    d_step {
      if
      :: size > 0 && top == old_top && tag == old_tag ->
         top = top + 1 + both;
         take (first);
         if :: both -> take (second) :: else fi
      :: else
      fi;
      old_top = 0; old_tag = 0; size = 0; first = 0; second = 0; both = false
    }
  }
  thieves_done++
}
