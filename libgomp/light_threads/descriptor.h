/* The memory of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A CPU keeps a list of free descriptors, and trades batches with the rest.  They never go
   back to malloc, so the handle of a thread that has ended still leads to a descriptor.  */

#ifndef GOMP_LIGHT_THREADS_DESCRIPTOR_H
#define GOMP_LIGHT_THREADS_DESCRIPTOR_H 1

#include "light_threads/state.h"

enum
{
  GOMP_DESCRIPTOR_BATCH = 128
};

#pragma GCC visibility push(hidden)

/* Return a descriptor, or NULL, for CPU, which has none or is null.  */
extern struct mthr *gomp_descriptor_refill (struct gomp_light_cpu *cpu);

/* Take a batch of its free descriptors from CPU.  */
extern void gomp_descriptors_spill (struct gomp_light_cpu *cpu);

#pragma GCC visibility pop

/* Return a descriptor, or NULL.  CPU is the caller's, if it has one.  */

static inline struct mthr *
gomp_descriptor_take (struct gomp_light_cpu *cpu)
{
  if (gomp_unlikely (cpu == NULL || cpu->spare == NULL))
    return gomp_descriptor_refill (cpu);
  struct mthr *thread = cpu->spare;
  cpu->spare = thread->next;
  cpu->nspare--;
  return thread;
}

static inline void
gomp_descriptor_give (struct gomp_light_cpu *cpu, struct mthr *thread)
{
  /* A mutex that it left locked names it, and a new thread must not pass for the owner.  */
  if (gomp_unlikely (thread->mutexes != 0))
    return;
  if (gomp_unlikely (cpu->nspare >= 2 * GOMP_DESCRIPTOR_BATCH))
    gomp_descriptors_spill (cpu);
  thread->next = cpu->spare;
  cpu->spare = thread;
  cpu->nspare++;
}

#endif /* GOMP_LIGHT_THREADS_DESCRIPTOR_H */
