/* The one way to wait.  See wait.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Spinning pays only while the awaited thread runs on another CPU.  A thread
   cannot see that, but it can count the process's threads, and it can time its
   own yields:

     the yield took	so			   and next time
     no time		nobody wants this CPU	   spin first
     a short time	a team mate shares it	   yield at once
     a time slice	something long shares it   spin, then sleep  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "support/variable.h"
#include "topology/topology.h"
#include <limits.h>
#include <sched.h>

enum
{
  /* Most barriers end within this many pauses, before reading the clock would
     be worth its cost.  */
  UNTIMED_SPINS = 48,
  /* Spin this long between yields.  It covers the skew of most parallel steps,
     and is what is lost once if the CPU turns out to be shared.  */
  SPIN_NS = 20000,
  /* Back off to looking this often, which is a fraction of a transfer.  */
  BACKOFF_SHIFT = 6,
  MAX_LOOK_NS = 200,
  /* A yield that finds nobody takes 0.2 to 0.7 us, and two switches over 1.5. */
  LONE_YIELD_NS = 1200,
  /* The kernel may pick the same thread again although another is waiting.  */
  LONE_YIELDS = 8,
  /* The kernel's shortest time slice is 0.7 ms.  */
  SLICE_NS = 600000,
  /* That slice is then spread over this many sleeps of about 10 us each.  */
  YIELDS_TO_SKIP = 200,
  /* Sleep after this long: a wake-up then adds under 2% to the wait, and an
     idle team is quiet well within 10 ms.  */
  AWAKE_NS = 3000000,
  /* With more threads than CPUs, each yielding thread delays those at work.  */
  CROWDED_AWAKE_NS = 200000,
  /* Beyond a CPU quota, spinning is paid for by the work.  This is about the
     cost of sleeping.  */
  OVER_QUOTA_AWAKE_NS = 2000,
  /* Timed sleeps go from the kernel's timer slack up to where they cost an idle
     thread nothing.  */
  FIRST_NAP_NS = 50000,
  LAST_NAP_NS = 8000000,
  /* Under a count, a thread yields this often: about every 30 us.  */
  SPINS_PER_YIELD = 1024,
  /* It does not sleep in place of a yield, so it skips 2 to this power times as many,
     which take about a second.  */
  ACTIVE_SKIP_BITS = 7,
  /* What upstream sets when neither variable is given.  */
  DEFAULT_SPIN_COUNT = 300000
};

/* Whether the user has fixed how long to spin.  */
static bool counted;
static unsigned cpus = 1, cpu_quota = UINT_MAX;
/* The workers that are not asleep between regions, and one initial thread.  */
static unsigned awake GOMP_OWN_LINE = 1;

/* Return whether GOMP_SPINCOUNT has DEFAULT_SPIN_COUNT, and not just a bad value.  */

static bool
default_count_is_given (void)
{
  const char *rest = gomp_variable ("GOMP_SPINCOUNT");
  unsigned long count;
  if (rest == NULL || !gomp_scan_number (&rest, DEFAULT_SPIN_COUNT, &count))
    return false;
  if (gomp_scan_word (&rest, "k"))
    count *= 1000;
  return count == DEFAULT_SPIN_COUNT && *rest == '\0';
}

void
gomp_wait_read_environment (void)
{
  counted
    = gomp_spin_count_var != DEFAULT_SPIN_COUNT || default_count_is_given ();
  cpus = gomp_real_cpu_count ();
}

void
gomp_wait_count_awake (int change)
{
  __atomic_add_fetch (&awake, change, __ATOMIC_RELAXED);
}

void
gomp_wait_set_quota (unsigned quota)
{
  __atomic_store_n (&cpu_quota, quota, __ATOMIC_RELAXED);
}

unsigned
gomp_wait_cpus (void)
{
  return cpus;
}

unsigned
gomp_wait_awake (void)
{
  return __atomic_load_n (&awake, __ATOMIC_RELAXED);
}

void
gomp_wait_after_fork (void)
{
  awake = 1;
}

/* Spin for NS nanoseconds from NOW, and return how many pauses that took.  */

static unsigned
pause_for (int64_t now, uint64_t ns)
{
  unsigned pauses = 0;
  do
    {
      gomp_pause ();
      pauses++;
    }
  while (ns && (uint64_t) (gomp_rough_clock () - now) < ns);
  return pauses;
}

/* Yield, at the time NOW in WAIT, and let HISTORY learn from it.  */

static void
timed_yield (struct gomp_wait *wait, struct gomp_wait_history *history,
	     int64_t now)
{
  unsigned char cpu = sched_getcpu ();
  sched_yield ();
  int64_t after = gomp_rough_clock ();
  /* One long yield among short ones is only a passer-by.  */
  if (after - now >= SLICE_NS)
    {
      history->yields_to_skip = history->shares_cpu ? 0 : YIELDS_TO_SKIP;
      history->shares_cpu = 0;
      history->busy_cpu = cpu;
    }
  else if (after - now > LONE_YIELD_NS)
    {
      history->yields_to_skip = 0;
      history->shares_cpu = LONE_YIELDS;
    }
  else if (history->shares_cpu > 0)
    history->shares_cpu--;
  wait->next_yield = after + SPIN_NS;
}

/* Return whether HISTORY says that a yield would cost a time slice.  */

static bool
yields_are_long (const struct gomp_wait_history *history)
{
  return history->yields_to_skip > 0
	 && history->busy_cpu == (unsigned char) sched_getcpu ();
}

/* Take a step of WAIT as the default policy would, with THREADS awake.  */

static bool
spin_adaptively (struct gomp_wait *wait, unsigned threads)
{
  struct gomp_wait_history *history = &gomp_thread ()->wait_history;
  bool crowded = threads > cpus;
  bool spin_first = !crowded && !history->shares_cpu;
  if (spin_first && wait->look_ns == 0 && wait->spins++ < UNTIMED_SPINS)
    {
      gomp_pause ();
      return true;
    }

  int64_t now = gomp_rough_clock ();
  if (wait->began == 0)
    {
      wait->began = now;
      wait->next_yield = now + SPIN_NS;
    }
  /* Unsigned, so that a clock that steps back ends the spinning.  */
  uint64_t waited = now - wait->began;
  if (threads > __atomic_load_n (&cpu_quota, __ATOMIC_RELAXED)
      && waited > OVER_QUOTA_AWAKE_NS)
    return false;
  if (waited > (crowded ? CROWDED_AWAKE_NS : AWAKE_NS))
    return false;

  if (spin_first && now < wait->next_yield)
    pause_for (now, gomp_max (wait->look_ns,
			      gomp_min (waited >> BACKOFF_SHIFT, MAX_LOOK_NS)));
  else if (!yields_are_long (history))
    timed_yield (wait, history, now);
  else
    {
      history->yields_to_skip--;
      return false;
    }
  return true;
}

/* Take a step of WAIT within the user's count, with THREADS awake.  */

static bool
spin_counted (struct gomp_wait *wait, unsigned threads)
{
  struct gomp_wait_history *history = &gomp_thread ()->wait_history;
  bool crowded = threads > cpus;
  uint64_t before = wait->spins;
  if (before >= (crowded ? gomp_throttled_spin_count_var : gomp_spin_count_var))
    return false;

  /* Each of stock libgomp's spins is one pause.  */
  wait->spins += pause_for (wait->look_ns && !crowded ? gomp_rough_clock () : 0,
			    crowded ? 0 : wait->look_ns);
  if (!crowded && before / SPINS_PER_YIELD == wait->spins / SPINS_PER_YIELD)
    return true;

  /* Even an active thread must let the one that it waits for run, but not another
     program for a time slice at each wait.  */
  int64_t now = gomp_rough_clock ();
  if (!yields_are_long (history))
    timed_yield (wait, history, now);
  else if (crowded || gomp_hash (now) >> (64 - ACTIVE_SKIP_BITS) == 0)
    {
      history->yields_to_skip--;
      return !crowded;
    }
  return true;
}

bool
gomp_wait_spin (struct gomp_wait *wait)
{
  unsigned threads = __atomic_load_n (&awake, __ATOMIC_RELAXED);
  if (!wait->done_spinning)
    wait->done_spinning = !(counted ? spin_counted (wait, threads)
				    : spin_adaptively (wait, threads));
  return !wait->done_spinning;
}

void
gomp_wait_poll (struct gomp_wait *wait)
{
  if (!wait->done_spinning)
    wait->done_spinning
      = !spin_adaptively (wait, __atomic_load_n (&awake, __ATOMIC_RELAXED));
  else
    {
      /* Nobody cuts the nap short, so keep it a small part of the wait.  */
      struct gomp_event never = { 0 };
      wait->nap_ns = gomp_min (
	wait->nap_ns, (uint64_t) (gomp_rough_clock () - wait->began) / 16);
      gomp_wait_nap (wait, &never);
    }
}

void
gomp_wait_arm (struct gomp_wait *wait, struct gomp_event *event)
{
  wait->key
    = __atomic_or_fetch (&event->state, GOMP_EVENT_SLEEPERS, __ATOMIC_RELAXED);
  /* Pairs with the notifier's fence.  */
  gomp_full_fence ();
}

void
gomp_wait_sleep (struct gomp_wait *wait, struct gomp_event *event,
		 unsigned bits)
{
  gomp_futex_wait (&event->state, wait->key, bits);
  wait->key = 0;
}

bool
gomp_wait_sleep_for (struct gomp_wait *wait, struct gomp_event *event,
		     unsigned seconds)
{
  unsigned key = wait->key;
  wait->key = 0;
  return gomp_futex_wait_for (&event->state, key, seconds * 1000000000L);
}

void
gomp_wait_nap (struct gomp_wait *wait, struct gomp_event *event)
{
  wait->nap_ns
    = gomp_min (gomp_max (2UL * wait->nap_ns, FIRST_NAP_NS), LAST_NAP_NS);
  gomp_futex_wait_for (&event->state, wait->key, wait->nap_ns);
  wait->key = 0;
}

void
gomp_event_wake (struct gomp_event *event, unsigned bits)
{
  /* The change turns back any thread that is armed and not yet asleep.  It
     releases the condition to one that arms later and then fences.  The flag
     stays unless all are woken.  */
  unsigned keep
    = bits == GOMP_FUTEX_ANY ? ~(unsigned) GOMP_EVENT_SLEEPERS : ~0U;
  unsigned old = __atomic_load_n (&event->state, __ATOMIC_RELAXED);
  while (!__atomic_compare_exchange_n (&event->state, &old,
				       (old + GOMP_EVENT_STEP) & keep, true,
				       __ATOMIC_RELEASE, __ATOMIC_RELAXED))
    ;
  gomp_futex_wake (&event->state, INT_MAX, bits);
}
