/* The one way to wait.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Every wait in the library is a loop that looks at a condition and then takes
   a step:

     struct gomp_wait wait = { 0 };
     while (!condition)
       gomp_wait_step (&wait, &event);

   The steps spin, then yield, then sleep on the event.  Whoever makes the
   condition true calls gomp_event_notify, which costs no system call unless
   somebody sleeps.

     waiter			      notifier
       arm: set the sleepers flag	make the condition true
       fence				fence
       look at the condition again	if the flag is set, clear it, change
       sleep unless the event changed	  the event and wake

   With the two fences, either the waiter sees the condition or the notifier
   sees the flag.  The event orders no data: the condition must be written with
   release and read with acquire.  contrib/models/sleep.pml checks this.  */

#ifndef GOMP_SYNC_WAIT_H
#define GOMP_SYNC_WAIT_H 1

#include "support/machine.h"
#include "sync/futex.h"
#include <stdbool.h>

struct gomp_event
{
  /* A count of changes in steps of GOMP_EVENT_STEP, and the flag.  */
  unsigned state;
};

enum
{
  GOMP_EVENT_SLEEPERS = 1,
  GOMP_EVENT_STEP = 2
};

struct gomp_wait
{
  /* The least time between looks, for conditions that are costly to look at or
     whose writer is slowed by looks.  The caller may change it at any step.  */
  unsigned look_ns;

  /* When it first took a step too long not to count, and when it next yields. */
  int64_t began, next_yield;
  uint64_t spins;
  /* The state that the event had when it was armed, or zero.  */
  unsigned key;
  /* The length of the last timed sleep.  */
  unsigned nap_ns;
  bool done_spinning;
};

/* What a thread has learnt from its earlier waits.  */

struct gomp_wait_history
{
  /* A yield let another thread run briefly, so the thread that we wait for is
     probably on our CPU.  Believe that for this many yields that find nobody. */
  unsigned char shares_cpu;
  /* A yield cost a whole time slice, so sleep instead for this many waits, or
     until we leave the CPU whose number ends in these bits.  */
  unsigned char yields_to_skip, busy_cpu;
  /* How often it has taken a lock of the program's.  */
  unsigned char takings;
};

#pragma GCC visibility push(hidden)

/* Choose the policy, once OMP_WAIT_POLICY and GOMP_SPINCOUNT have been read. */
extern void gomp_wait_read_environment (void);

/* Note that the number of worker threads that want a CPU changed by CHANGE, and
   that the process may use at most QUOTA CPUs' worth of time.  */
extern void gomp_wait_count_awake (int change);
extern void gomp_wait_set_quota (unsigned quota);

/* Return how many of the process's threads can run at once, and about how many want
   to.  */
extern unsigned gomp_wait_cpus (void);
extern unsigned gomp_wait_awake (void);

/* In the child of a fork, forget the parent's threads.  */
extern void gomp_wait_after_fork (void);

/* Spin or yield a little and return true, or return false if it is time to
   sleep.  */
extern bool gomp_wait_spin (struct gomp_wait *wait);

/* Take a step in a wait that nobody notifies, in which sleeps are timed.  Such
   waits are meant to be short, so they spin under any policy.  */
extern void gomp_wait_poll (struct gomp_wait *wait);

/* Announce that WAIT is about to sleep on EVENT.  The caller must then look at
   its condition once more.  */
extern void gomp_wait_arm (struct gomp_wait *wait, struct gomp_event *event);

/* Sleep on EVENT, on which WAIT is armed, with BITS.  */
extern void gomp_wait_sleep (struct gomp_wait *wait, struct gomp_event *event,
			     unsigned bits);

/* Likewise, but return false after SECONDS.  */
extern bool gomp_wait_sleep_for (struct gomp_wait *wait,
				 struct gomp_event *event, unsigned seconds);

/* Likewise, but for a limited time, which is longer at each call.  */
extern void gomp_wait_nap (struct gomp_wait *wait, struct gomp_event *event);

/* Wake those sleepers of EVENT that have BITS.  */
extern void gomp_event_wake (struct gomp_event *event, unsigned bits);

#pragma GCC visibility pop

static inline bool
gomp_wait_is_armed (const struct gomp_wait *wait)
{
  return wait->key != 0;
}

/* Take a step in a wait that EVENT ends.  */

static inline void
gomp_wait_step (struct gomp_wait *wait, struct gomp_event *event)
{
  if (gomp_wait_is_armed (wait))
    gomp_wait_sleep (wait, event, GOMP_FUTEX_ANY);
  else if (!gomp_wait_spin (wait))
    gomp_wait_arm (wait, event);
}

/* Wake those sleepers of EVENT that have BITS, if it has any.  The condition was
   changed before a sequentially consistent fence, or by such an operation.  */

static inline void
gomp_event_notify_fenced (struct gomp_event *event, unsigned bits)
{
  if (gomp_unlikely (__atomic_load_n (&event->state, __ATOMIC_SEQ_CST)
		     & GOMP_EVENT_SLEEPERS))
    gomp_event_wake (event, bits);
}

/* Wake all of EVENT's sleepers, if it has any.  */

static inline void
gomp_event_notify (struct gomp_event *event)
{
  gomp_full_fence ();
  gomp_event_notify_fenced (event, GOMP_FUTEX_ANY);
}

#endif /* GOMP_SYNC_WAIT_H */
