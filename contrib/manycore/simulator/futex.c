/* Sleeping and waking.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "simulator.h"
#include <errno.h>
#include <linux/futex.h>

/* What any call costs, what waking one thread costs the waker, and how much
   later that thread runs.  Estimates.  */
#define CALL_NS 100
#define WAKER_NS 1000
#define WAKE_UP_NS 5000

/* Return the thread that has slept longest on WORD for any of BITS, if any.  */

static struct thread *
first_sleeper (const uint32_t *word, uint32_t bits)
{
  struct thread *first = NULL;
  for (int i = 0; i < nthreads; i++)
    if (threads[i]->futex == word && (threads[i]->futex_bits & bits)
	&& (first == NULL || threads[i]->futex_order < first->futex_order))
      first = threads[i];
  return first;
}

/* Have SELF wake up to COUNT threads that sleep on WORD for any of BITS.
   Return how many it woke.  */

long
futex_wake (struct thread *self, const uint32_t *word, int count, uint32_t bits)
{
  int woken = 0;
  for (struct thread *sleeper;
       woken < count && (sleeper = first_sleeper (word, bits)); woken++)
    {
      sleeper->futex = NULL;
      self->now += WAKER_NS;
      thread_run_at (sleeper, self->now + WAKE_UP_NS + noise_stall_ns ());
    }
  return woken;
}

/* Put SELF to sleep on WORD for BITS, until it is woken or its turn in the
   queue comes.  */

static long
sleep_on (struct thread *self, const uint32_t *word, uint32_t bits)
{
  static uint64_t order;
  self->futex = word;
  self->futex_bits = bits;
  self->futex_order = order++;
  thread_switch (self);
  bool timed_out = self->futex != NULL;
  self->futex = NULL;
  return timed_out ? -ETIMEDOUT : 0;
}

/* Carry out SELF's futex with ARGS.  */

long
futex (struct thread *self, const arguments args)
{
  const uint32_t *word = (const uint32_t *) args[0];
  int command = (int) args[1] & FUTEX_CMD_MASK;
  uint64_t timeout = args[3];
  uint32_t bits = command == FUTEX_WAIT || command == FUTEX_WAKE
		    ? FUTEX_BITSET_MATCH_ANY
		    : args[5];
  finish_accesses (self);
  self->now += CALL_NS;

  if (!in_arena (args[0], sizeof *word))
    return -EFAULT;
  if (command == FUTEX_WAKE || command == FUTEX_WAKE_BITSET)
    return futex_wake (self, word, (int) args[2], bits);
  if (command != FUTEX_WAIT && command != FUTEX_WAIT_BITSET)
    return -ENOSYS;
  if (*word != (uint32_t) args[2])
    return -EAGAIN;
  if (noise_is_spurious ())
    return 0;
  if (timeout)
    thread_run_at (self, command == FUTEX_WAIT
			   ? self->now + timespec_ns (timeout)
			   : later (self->now, timespec_ns (timeout)));
  return sleep_on (self, word, bits);
}
