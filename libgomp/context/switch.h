/* Leaving one stack for another.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A context is code that has stepped aside, with its stack.  It keeps what a function
   expects to find unchanged after a call, and what belongs to it and not to its kernel
   thread: errno, the floating-point modes and the C++ exceptions in progress.

   A context that is resumed is told by which carrier.  If that may be another than it
   left, it must not use an address of thread-local data from before.  */

#ifndef GOMP_CONTEXT_SWITCH_H
#define GOMP_CONTEXT_SWITCH_H 1

#include "context/carrier.h"
#include "context/jump.h"
#include "context/stack.h"
#include "support/float_modes.h"

struct gomp_context
{
  void *place;
  gomp_float_modes_t modes;
};

/* Where a context that has ended goes, and on which carrier.  */

struct gomp_exit
{
  struct gomp_carrier *carrier;
  const struct gomp_context *to;
};

/* What a new context runs.  It lies in its maker's frame.  */

struct gomp_launch
{
  struct gomp_exit (*fn) (struct gomp_carrier *, void *);
  void *data;
  struct gomp_stack *stack;
  struct gomp_carrier *carrier;
};

#pragma GCC visibility push(hidden)

/* The entry point of a new stack, for the LAUNCH.  */
extern struct gomp_landing gomp_context_enter (void *launch);

/* End the context that CARRIER is in from any depth, and go TO another.  */
extern void gomp_context_abandon (struct gomp_carrier *carrier,
				  const struct gomp_context *to)
  __attribute__ ((noreturn));

/* The slow way, which tells the sanitizers and needs no assembly code.  Store the
   caller's place in *HERE, or end it if that is null.  Then go to PLACE, or carry out
   LAUNCH if that is not null.  Return the carrier that comes back.  */
extern struct gomp_carrier *
gomp_switch_slowly (struct gomp_carrier *carrier, void **here, void *place,
		    const struct gomp_launch *launch);

#pragma GCC visibility pop

/* Change the floating-point modes from FROM to TO.  */

static inline void
gomp_change_modes (gomp_float_modes_t from, gomp_float_modes_t to)
{
  if (gomp_unlikely (from != to))
    gomp_set_float_modes (to);
}

/* Make the context that CARRIER has just entered be on STACK, with ERROR and
   EXCEPTIONS.  */

static inline void
gomp_context_arrive (struct gomp_carrier *carrier, struct gomp_stack *stack,
		     int error, struct gomp_exceptions exceptions)
{
  if (gomp_unlikely (carrier->finder != gomp_exception_finder ()))
    gomp_carrier_find_exceptions (carrier);
  carrier->stack = stack;
  *carrier->error = error;
  *carrier->exceptions = exceptions;
}

/* Set CARRIER's context aside in FROM.  Resume TO, or if there is a LAUNCH, carry that
   out with TO's modes.  TO may be FROM then.  Return the carrier that resumes FROM.  */

static inline __attribute__ ((always_inline)) struct gomp_carrier *
gomp_context_switch (struct gomp_carrier *carrier, struct gomp_context *from,
		     const struct gomp_context *to, struct gomp_launch *launch)
{
  struct gomp_stack *stack = carrier->stack;
  struct gomp_exceptions exceptions = *carrier->exceptions;
  int error = *carrier->error;

  from->modes = gomp_float_modes ();
  gomp_change_modes (from->modes, to->modes);
  if (launch)
    launch->carrier = carrier;
  if (!GOMP_HAS_JUMP || gomp_unlikely (gomp_switches_slowly))
    {
      carrier = gomp_switch_slowly (carrier, &from->place,
				    launch ? NULL : to->place, launch);
      /* ucontext brings back the modes that were set for TO.  */
      gomp_change_modes (gomp_float_modes (), from->modes);
    }
#if GOMP_HAS_JUMP
  else if (launch)
    carrier = gomp_jump_to_new (&from->place, launch->stack, gomp_context_enter,
				launch);
  else
    carrier = gomp_jump (&from->place, to->place, carrier);
#endif
  gomp_context_arrive (carrier, stack, error, exceptions);
  return carrier;
}

#endif /* GOMP_CONTEXT_SWITCH_H */
