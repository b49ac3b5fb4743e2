/* Finding out whether the holder of a lock is itself waiting.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A holder that works will let go by itself.  One that yields, or waits for tasks, may need a task
   that is parked on a waiter's thread.  No lock knows its holder, so a waiter with parked tasks asks
   all holders at once, through one counter:

		    a waiter asks			a holder that waits answers
     even  --------------------------->  odd  ----------------------------------->  even

   Both sides poll, so a question or an answer that comes late is only a delay.  The line is
   written only while a thread with parked tasks waits for a lock.  */

#ifndef GOMP_TASK_SCHEDULE_HOLDERS_H
#define GOMP_TASK_SCHEDULE_HOLDERS_H 1

#include "libgomp.h"

#pragma GCC visibility push(hidden)

extern struct gomp_holders
{
  unsigned question GOMP_OWN_LINE;
} gomp_holders;

/* Return whether any holder has been waiting since the first call with QUESTION, which is zero
   before that.  */
extern bool gomp_holder_has_waited (unsigned *question);

/* Answer QUESTION if THR holds a lock, in any of its teams or on any of its stacks.  */
extern void gomp_answer_if_holder (const struct gomp_thread *thr,
				   unsigned question);

#pragma GCC visibility pop

/* Note that THR yields, or waits for tasks.  */

static inline void
gomp_answer_lock_waiters (const struct gomp_thread *thr)
{
  unsigned question
    = __atomic_load_n (&gomp_holders.question, __ATOMIC_RELAXED);
  if (gomp_unlikely (question % 2))
    gomp_answer_if_holder (thr, question);
}

#endif /* GOMP_TASK_SCHEDULE_HOLDERS_H */
