/* A worker thread.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TEAM_WORKER_H
#define GOMP_TEAM_WORKER_H 1

#include "team/crew.h"

#pragma GCC visibility push(hidden)

/* Store a new worker for CREW in *MADE.  Return zero, or why the system refused.  */
extern int gomp_worker_create (const struct gomp_crew *crew,
			       struct gomp_worker **made);

/* The system has refused a thread after giving HIRED.  Return how many of those must
   end for the program to have memory.  That much is left free from now on.  */
extern unsigned gomp_workers_to_give_back (unsigned hired);

/* Choose the size of a worker's stack, for when no variable does.  */
extern void gomp_worker_choose_stack (void);

/* Return the bytes of a new worker's stack.  */
extern size_t gomp_worker_stack_size (void);

/* Return the CPU on which WORKER was last found, waiting for it to start if need be.  */
extern int gomp_worker_cpu (const struct gomp_worker *worker);

/* Return whether the process could get SIZE more bytes of memory.  */
extern bool gomp_has_room (size_t size);

#pragma GCC visibility pop

#endif /* GOMP_TEAM_WORKER_H */
