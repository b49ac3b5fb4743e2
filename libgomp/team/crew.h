/* The worker threads that one thread keeps for its regions.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread has a crew for each depth of nesting at which it starts regions.
   Worker N of a crew is thread N of each of its teams, so threadprivate data and
   warm caches stay with a thread number.  Workers that a team does not need go
   on waiting, and soon sleep.  roster.h tells how they come and go.  */

#ifndef GOMP_TEAM_CREW_H
#define GOMP_TEAM_CREW_H 1

#include "libgomp.h"

/* What a worker is to do: its part of TEAM's region, or quit if that is null. */

struct gomp_order
{
  struct gomp_team *team;
  void (*fn) (void *);
  void *data;
  /* Differs from that of every other order, to any crew.  */
  uint64_t serial;
};

struct gomp_worker;

/* What the layer above does for a crew.  */

struct gomp_duties
{
  /* Carry out ORDER as the worker SELF.  */
  void (*work) (struct gomp_worker *self, const struct gomp_order *order);
  /* Free TEAM, which may be null, and those kept after it.  */
  void (*free_teams) (struct gomp_team *team);
};

enum
{
  GOMP_CPU_NOT_NOTED = -2
};

struct gomp_worker
{
  /* Written by the thread that wakes it, which is all that a start costs.  */
  struct gomp_order order GOMP_OWN_LINE;
  struct gomp_event ordered;

  /* Its own: the last order that it has finished, and its own crew.  */
  uint64_t finished GOMP_OWN_LINE;
  struct gomp_crew *inner;
  /* The CPU on which it last ended a region that asked, or else began life.  */
  int cpu;
  /* The floating-point modes that it last took on.  */
  gomp_float_modes_t modes;

  /* Changed under the roster's lock, and only while it has no order.  */
  struct gomp_crew *crew GOMP_OWN_LINE;
  const struct gomp_duties *duties;
  unsigned id;
  /* Whether it is to see if it can end, once it has been idle for long.  */
  bool may_retire;
  /* Whether the thread that ends it also joins it.  */
  bool joined;
  pthread_t handle;
  gomp_seat_t seat;
  void *signal_stack;
};

struct gomp_crew
{
  /* Read by workers that wake others.  Entry 0 stands for the owner, and that of a
     worker that has left is null.  */
  struct gomp_worker **workers GOMP_OWN_LINE;

  /* The size of the team that is using it, or one, and how many entries from the
     first on have a worker.  */
  unsigned needed GOMP_OWN_LINE;
  unsigned whole;
  /* Workers below this stay, however long they are idle.  */
  unsigned lasting;
  /* Whether one of those sleeps with no thought of retiring.  */
  bool has_settled;

  /* Under the roster's lock.  SIZE counts the entries.  */
  unsigned size, capacity;
  struct gomp_thread_pool *pool;
  struct gomp_crew *next, **link;

  /* The owner's.  */
  enum gomp_tenure
  {
    /* Which workers are kept for good.  */
    GOMP_KEEPS_NONE,
    GOMP_KEEPS_LAST_TEAM,
    GOMP_KEEPS_ALL
  } tenure;
  bool nested;
  /* Its region has not ended, and the owner has run parked tasks from outside it.  */
  bool is_set_aside;
  uint64_t serial;
  const struct gomp_duties *duties;
  /* How many forks had made this process when the workers were made.  */
  unsigned generation;
  /* Its teams, the most recently used first, and the last to have workers.  */
  struct gomp_team *kept, *last_started;
  /* The owner's crew for regions nested in these.  */
  struct gomp_crew *inner;
};

#pragma GCC visibility push(hidden)

/* Return the crew for a region that THR starts now.  A new one gets DUTIES.  */
extern struct gomp_crew *gomp_crew_of (struct gomp_thread *thr,
				       const struct gomp_duties *duties);

/* Reserve CREW for a team of NTHREADS, which is over one.  Return that, or as many
   as the system allows.  */
extern unsigned gomp_crew_hire (struct gomp_crew *crew, unsigned nthreads);

/* Give ORDER to the workers that thread ID of its team is to wake.  */
extern void gomp_crew_pass_on (const struct gomp_order *order, unsigned id);

/* Read GOMP_KEEP_THREADS, and print it for OMP_DISPLAY_ENV.  */
extern void gomp_crew_read_environment (void);
extern void gomp_crew_display_environment (void);

#pragma GCC visibility pop

/* Note that the region for which CREW was hired has ended.  Pairs with the acquire
   of whoever then takes a worker away.  */

static inline void
gomp_crew_release (struct gomp_crew *crew)
{
  crew->is_set_aside = false;
  __atomic_store_n (&crew->needed, 1, __ATOMIC_RELEASE);
}

/* Give WORKER its ORDER, without waking it.  */

static inline void
gomp_post_order (struct gomp_worker *worker, const struct gomp_order *order)
{
  worker->order.team = order->team;
  worker->order.fn = order->fn;
  worker->order.data = order->data;
  /* Pairs with the acquire in await_order.  */
  __atomic_store_n (&worker->order.serial, order->serial, __ATOMIC_RELEASE);
}

#endif /* GOMP_TEAM_CREW_H */
