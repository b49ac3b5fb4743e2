/* Changing stacks in a few instructions.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* These save only what a call must keep.  A place is a stack pointer.  */

#ifndef GOMP_CONTEXT_JUMP_H
#define GOMP_CONTEXT_JUMP_H 1

#if (defined __x86_64__ || defined __aarch64__) && defined __LP64__ \
  && !defined GOMP_PORTABLE_SWITCH
#define GOMP_HAS_JUMP 1
#else
#define GOMP_HAS_JUMP 0
#endif

/* A place to go on from, and what the jump that left it is to return.  */

struct gomp_landing
{
  void *place, *value;
};

#pragma GCC visibility push(hidden)

/* Store the caller's place in *HERE, and go to PLACE with VALUE.  */
extern void *gomp_jump (void **here, void *place, void *value);

/* Store the caller's place in *HERE, and call ENTRY on ARGUMENT on the stack that ends
   at TOP.  Then go where that says.  Calls and returns stay paired, so the processor
   goes on predicting them.  */
extern void *gomp_jump_to_new (void **here, void *top,
			       struct gomp_landing (*entry) (void *),
			       void *argument);

#pragma GCC visibility pop

#endif /* GOMP_CONTEXT_JUMP_H */
