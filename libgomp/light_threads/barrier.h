/* The barriers of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A CPU gathers the threads that arrive on it, for as long as the next one that it runs is from
   the same barrier.  Then it counts them all with one addition, which tells it their round.
   The CPU whose addition completes a round opens it.

		 counted, with no thread to run		   the round opens
      gathered ----------------------------------> watched ---------------> woken by their CPU
	 |					      |
	 | counted, with others to run		      | the CPU finds a thread, or sleeps
	 +--------------------------> listed <--------+
					 |	   the round opens
					 +--------------------------------> woken by the opener

   So when all CPUs take part, a round costs each one addition and one read, and no lock.

     to list				    to open
       add to a list			      raise OPENED
       fence				      fence
       if it has opened, empty the list	      empty each list that has threads

   A CPU names the barrier in its VISITED from before it counts until it has done with it, and
   a deletion waits for that.  contrib/models/light_barrier.pml checks both.

   The split form shares only the count: see split_barrier.c.  */

#ifndef GOMP_LIGHT_THREADS_BARRIER_H
#define GOMP_LIGHT_THREADS_BARRIER_H 1

#include "light_threads/wait_list.h"

/* Threads of one CPU that wait for one round.  This lies in a frame of one of them.  */

struct gomp_arrivals
{
  struct gomp_chain chain;
  uint64_t round;
  /* Once they are listed.  */
  const struct gomp_light_cpu *cpu;
  struct gomp_arrivals *next;
};

/* The listed threads of some CPUs with near numbers.  */

struct gomp_arrival_list
{
  struct gomp_spin_lock lock;
  struct gomp_arrivals *first;
} __attribute__ ((aligned (64)));

/* How often a thread has checked out and in.  */

struct gomp_passes
{
  uint64_t out, in;
};

struct mthr_barrier
{
  /* Those that wait at checkin.  Its lock guards OUT, MASTER and PASSES.  */
  struct gomp_wait_list list;
  /* How many others have checked out more often than thread 0 has passed, and that thread
     while it waits for the rest.  */
  unsigned out;
  struct mthr *master;
  struct gomp_passes *passes;

  /* How many threads have ever been counted.  */
  uint64_t arrived __attribute__ ((aligned (64)));
  /* The rounds below this have opened.  */
  uint64_t opened __attribute__ ((aligned (64)));
  unsigned count, nlists;
  struct gomp_arrival_list lists[];
};

#pragma GCC visibility push(hidden)

extern char gomp_barrier_orders[256];

/* Count the threads that CPU, the caller, has gathered, and return whether it has woken any.
   If it has not and IS_IDLE, it watches for their round.  */
extern bool gomp_light_report_arrivals (struct gomp_light_cpu *cpu,
					bool is_idle);

/* End the watch of CPU, the caller.  */
extern void gomp_light_end_watch (struct gomp_light_cpu *cpu);

#pragma GCC visibility pop

/* Return the first of two addresses at which the sanitizer is told of BARRIER's order.  Barriers may share them, which
   can only hide a race.  */

static inline const char *
gomp_barrier_order (const struct mthr_barrier *barrier)
{
  return &gomp_barrier_orders[(uintptr_t) barrier / 64 * 2
			      % sizeof gomp_barrier_orders];
}

/* Return whether ROUND of BARRIER has opened.  This acquires what its threads did.  */

static inline bool
gomp_round_has_opened (const struct mthr_barrier *barrier, uint64_t round)
{
  return __atomic_load_n (&barrier->opened, __ATOMIC_SEQ_CST) > round;
}

/* Return whether CPU, the caller, watches for a round that has opened.  */

static inline bool
gomp_light_watch_is_over (const struct gomp_light_cpu *cpu)
{
  return cpu->watched
	 && gomp_round_has_opened (cpu->visited, cpu->watched->round);
}

#endif /* GOMP_LIGHT_THREADS_BARRIER_H */
