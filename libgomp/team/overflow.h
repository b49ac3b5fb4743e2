/* Saying so when a worker's stack overflows.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The first worker installs a handler for SIGSEGV, which runs on a stack of its own.
   It prints a line if the fault is an overflow.  Then it puts back whatever was there
   before, and lets the fault happen again.  So the program ends, or recovers, as it
   would have.  */

#ifndef GOMP_TEAM_OVERFLOW_H
#define GOMP_TEAM_OVERFLOW_H 1

#pragma GCC visibility push(hidden)

/* Return a stack for a new worker's handler, or NULL if there is no memory.  */
extern void *gomp_new_signal_stack (void);

/* Free SIGNAL_STACK, which may be null, and which no thread is using.  */
extern void gomp_free_signal_stack (void *signal_stack);

/* Watch the stack of the caller, which has just begun, with that SIGNAL_STACK.  */
extern void gomp_watch_stack (void *signal_stack);

/* Watch the stacks that the caller switches to.  Return the signal stack that this has
   taken, if any.  */
extern void *gomp_watch_other_stacks (void);

/* Stop either, and free SIGNAL_STACK.  */
extern void gomp_unwatch_stack (void *signal_stack);

#pragma GCC visibility pop

#endif /* GOMP_TEAM_OVERFLOW_H */
