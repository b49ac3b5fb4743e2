/* Waiting on a thread that has others to run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread with parked tasks, or with light threads, must not sleep in a wait that the
   program ends, as one of those may be what ends it.  It polls, and gives them turns:

     struct gomp_aside aside = { 0 };
     while (!condition)
       if (!gomp_make_way (&aside))
	 wait as usual;

   Nobody has to wake it, so no wake-up can be lost.  */

#ifndef GOMP_SYNC_ASIDE_H
#define GOMP_SYNC_ASIDE_H 1

#include "sync/wait.h"

struct gomp_aside
{
  /* The waiter sets these three.  It is not to spin before the first turn.  */
  bool urgent;
  /* New tasks may be started beside it.  */
  bool may_start;
  /* It has work of its own, and only offers a turn.  */
  bool busy;
  /* Whether it has had its first turn.  */
  bool begun;
  /* For gomp_holder_has_waited.  */
  unsigned question;
  /* How long it has waited since it began.  */
  int64_t began;
  uint64_t waited_ns;
  struct gomp_wait wait;
};

#pragma GCC visibility push(hidden)

/* What the layers above do.  Each returns whether the caller has others to run.  */

extern struct gomp_turn_givers
{
  bool (*parked_tasks) (struct gomp_aside *aside);
  bool (*light_threads) (struct gomp_aside *aside);
  /* Start a task beside the caller's, which is untied.  */
  bool (*new_task) (void);
} gomp_turn_givers;

/* If the caller's thread has others to run, take a step of the wait ASIDE and return
   true.  */
extern bool gomp_make_way (struct gomp_aside *aside);

#pragma GCC visibility pop

#endif /* GOMP_SYNC_ASIDE_H */
