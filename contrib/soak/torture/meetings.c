/* No thread sleeps while a task is queued.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* As many tasks as there are threads wait for each other, so the program goes on only
   if every thread takes one.  */

#include "torture.h"
#include <pthread.h>

enum
{
  ROUNDS = 16,
  WAYS = 5
};

static pthread_barrier_t meeting;
static char cells[MAX_THREADS][64] __attribute__ ((unused));

static void
attend (void)
{
  pthread_barrier_wait (&meeting);
}

/* Make COUNT tasks that attend, as a tree.  */

static void
spread (int count)
{
  for (; count > 1; count -= count / 2)
    {
#pragma omp task
      spread (count / 2);
    }
  attend ();
}

/* Make COUNT tasks that attend, in the WAY with that number.  */

static void
invite (int count, unsigned way, uint64_t seed)
{
  static char gate __attribute__ ((unused));
  if (way == 0)
    {
#pragma omp task
      spread (count);
      return;
    }
  if (way == 1)
    {
#pragma omp task depend(out : gate)
      dawdle (seed);
    }
  for (int i = 0; i < count; i++)
    if (way == 1)
      {
#pragma omp task depend(in : gate) depend(out : cells[i][0])
	attend ();
      }
    else
      {
#pragma omp task priority(way == 2 ? i % 3 : 0)
	attend ();
	if (way == 3)
	  dawdle (seed + i);
      }
}

void
torture_meetings (int threads, uint64_t seed)
{
  pthread_barrier_init (&meeting, NULL, threads);
  for (int round = 0; round < ROUNDS; round += 2)
    {
      uint64_t plan = draw (&seed, 1 << 30);
#pragma omp parallel num_threads(threads) firstprivate(plan)
      for (int again = 0; again < 2; again++)
	{
	  unsigned way = draw (&plan, WAYS);
#pragma omp single
	  {
	    dawdle (plan);
	    invite (threads, way, plan);
	  }
	}
    }
}
