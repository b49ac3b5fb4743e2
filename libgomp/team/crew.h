/* The worker threads that one thread keeps for its regions.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread has a crew for each depth of nesting at which it starts regions.
   Worker N of a crew is thread N of each of its teams, so threadprivate data and
   warm caches stay with a thread number.  Workers that a team does not need go
   on waiting, and soon sleep.  Only the crew's owner changes it, between its
   regions.  */

#ifndef GOMP_TEAM_CREW_H
#define GOMP_TEAM_CREW_H 1

#include "libgomp.h"

/* What a worker is to do: its part of TEAM's region, or quit if that is null. */

struct gomp_order
{
  struct gomp_team *team;
  void (*fn) (void *);
  void *data;
  /* Differs from that of the order before.  */
  uint64_t serial;
};

/* What the layer above does for a crew.  */

struct gomp_duties
{
  /* Run FN on DATA as the worker that is thread ID of TEAM's region.  */
  void (*work) (struct gomp_team *team, unsigned id, void (*fn) (void *),
		void *data);
  /* Free TEAM, which may be null, and those kept after it.  */
  void (*free_teams) (struct gomp_team *team);
};

struct gomp_worker
{
  /* Written by the thread that wakes it, which is all that a start costs.  */
  struct gomp_order order GOMP_OWN_LINE;
  struct gomp_event ordered;

  /* Its own: the last order that it has finished, and its own crew.  */
  uint64_t finished GOMP_OWN_LINE;
  struct gomp_crew *inner;
  const struct gomp_duties *duties;

  /* The owner's.  */
  pthread_t handle GOMP_OWN_LINE;
  unsigned id;
  gomp_seat_t seat;
};

struct gomp_crew
{
  /* Read by workers that wake others.  Entry 0 stands for the owner.  */
  struct gomp_worker **workers GOMP_OWN_LINE;

  /* The owner's.  SIZE counts it too.  */
  unsigned size GOMP_OWN_LINE;
  unsigned capacity;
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

/* Make CREW large enough for a team of NTHREADS.  Return that, or as many as the
   system allows.  */
extern unsigned gomp_crew_hire (struct gomp_crew *crew, unsigned nthreads);

/* Give ORDER to the workers that thread ID of its team is to wake.  */
extern void gomp_crew_pass_on (const struct gomp_order *order, unsigned id);

/* Wait until none of CREW's workers will touch a team again unless ordered.  */
extern void gomp_crew_settle (const struct gomp_crew *crew);

/* End the threads of *CREW, which may be null, and of the crews within it, and
   free them all.  */
extern void gomp_crew_dismiss (struct gomp_crew **crew);

/* In the child of a fork, forget every crew's workers.  */
extern void gomp_crew_after_fork (void);

#pragma GCC visibility pop

#endif /* GOMP_TEAM_CREW_H */
