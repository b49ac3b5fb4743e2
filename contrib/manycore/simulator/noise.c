/* Disturbing the timing of threads, by a seed.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* A race needs a thread to be held up at just the wrong place.  So each thread is
   stalled now and then, for anything from a transfer to many wake-ups.  The seed also
   chooses how often and how long, as some faults need many short stalls and others one
   long one.  All of it is a function of the seed.  */

#include "simulator.h"

enum
{
  /* A stall comes, on average, after 2 to a power in this range of the blocks that
     write or miss.  */
  LEAST_GAP_BITS = 4,
  MOST_GAP_BITS = 10,
  /* It lasts up to 2 to a power of nanoseconds from this one on.  The highest rises with
     the gap, so that stalls do not take all the time.  */
  LEAST_STALL_BITS = 6,
  STALL_BITS_OVER_GAP = 7,
  /* One in this many sleeps on a futex ends for no reason, as the kernel's may.  */
  SLEEPS_PER_SPURIOUS = 64
};

static uint64_t state;
static unsigned gap_bits;

/* Return the next number of a SplitMix64 sequence, below LIMIT.  */

static uint64_t
draw (uint64_t limit)
{
  uint64_t x = state += UINT64_C (0x9e3779b97f4a7c15);
  x = (x ^ x >> 30) * UINT64_C (0xbf58476d1ce4e5b9);
  x = (x ^ x >> 27) * UINT64_C (0x94d049bb133111eb);
  return (x ^ x >> 31) % limit;
}

/* Begin to disturb threads by SEED.  */

void
noise_init (uint64_t seed)
{
  state = seed;
  gap_bits = LEAST_GAP_BITS + draw (MOST_GAP_BITS - LEAST_GAP_BITS + 1);
}

/* Return the length of a stall.  */

double
noise_stall_ns (void)
{
  if (gap_bits == 0)
    return 0;
  unsigned range = gap_bits + STALL_BITS_OVER_GAP - LEAST_STALL_BITS + 1;
  return (double) draw (UINT64_C (1) << (LEAST_STALL_BITS + draw (range)));
}

/* Perhaps stall THREAD, which has just run a block.  */

void
noise_disturb (struct thread *thread)
{
  bool shares = false;
  for (int i = 0; gap_bits && i < thread->ntouches; i++)
    shares |= thread->touches[i].written
	      || !cpu_has_line (thread->cpu, thread->touches[i].line);
  if (shares && draw (UINT64_C (1) << gap_bits) == 0)
    thread->now += noise_stall_ns ();
}

/* Return whether a sleep on a futex is to end at once.  */

bool
noise_is_spurious (void)
{
  return gap_bits && draw (SLEEPS_PER_SPURIOUS) == 0;
}
