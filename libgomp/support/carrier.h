/* What a kernel thread keeps once it has more than one stack.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SUPPORT_CARRIER_H
#define GOMP_SUPPORT_CARRIER_H 1

#include "support/machine.h"
#include <stdbool.h>
#include <stddef.h>

/* The top of a stack of ours: see context/stack.h.  */

struct gomp_stack
{
  struct gomp_stack *next;
  char *bottom;
  size_t size;
  /* What Valgrind calls it.  */
  uintptr_t name;
} __attribute__ ((aligned (64)));

enum
{
  /* The size of its guard, which is a multiple of every page size.  */
  GOMP_STACK_GUARD = 64 << 10
};

/* What the C++ ABI keeps for each thread: __cxa_eh_globals.  */

struct gomp_exceptions
{
  void *caught;
  unsigned uncaught;
};

/* Only its own thread uses this.  context/carrier.c makes it.  */

struct gomp_carrier
{
  /* The stack that it is on, or NULL for its own.  */
  struct gomp_stack *stack GOMP_OWN_LINE;
  int *error;
  /* The C++ library's, as FINDER gave them, or else NO_EXCEPTIONS.  */
  struct gomp_exceptions *exceptions, *(*finder) (void);
  /* The CPU for light threads that it is, if any.  */
  struct gomp_light_cpu *cpu;
  /* How many tasks it has parked, in all its teams.  */
  unsigned parked;

  /* Its free stacks, the last used first.  */
  unsigned nfree;
  struct gomp_stack *free;

  struct gomp_exceptions no_exceptions;
  /* The code whose library was last searched for a C++ library.  */
  const void *searched;
  /* For the sanitizers: its own stack, and a fiber that has ended.  */
  const void *own_bottom;
  size_t own_size;
  void *ended_fiber;
  /* What the overflow handler runs on, if the thread had nothing else.  */
  void *signal_stack;
};

/* Return whether CARRIER, which may be null, is a CPU for light threads.  */

static inline bool
gomp_carries_light_threads (const struct gomp_carrier *carrier)
{
  return carrier && carrier->cpu;
}

/* Return whether it has light threads, or more parked tasks than the KNOWN.  */

static inline bool
gomp_carries_others (const struct gomp_carrier *carrier, unsigned known)
{
  return carrier && (carrier->cpu || carrier->parked > known);
}

#endif /* GOMP_SUPPORT_CARRIER_H */
