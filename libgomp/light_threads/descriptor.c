/* The memory of light threads.  See descriptor.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "light_threads/descriptor.h"

static struct gomp_spin_lock lock;
/* Lists of free descriptors.  The first of each has its length in RANK, and the next list
   in ARGUMENT.  */
static struct mthr *batches;

static void
store (struct mthr *first, unsigned count)
{
  first->rank = count;
  gomp_light_lock (&lock);
  first->argument = batches;
  batches = first;
  gomp_spin_unlock (&lock);
}

static struct mthr *
new_batch (void)
{
  int saved_errno = errno;
  struct mthr *batch
    = aligned_alloc (GOMP_CACHE_LINE, GOMP_DESCRIPTOR_BATCH * sizeof *batch);
  errno = saved_errno;
  for (unsigned i = 0; batch && i < GOMP_DESCRIPTOR_BATCH; i++)
    batch[i]
      = (struct mthr){ .next
		       = i + 1 < GOMP_DESCRIPTOR_BATCH ? &batch[i + 1] : NULL,
		       .rank = GOMP_DESCRIPTOR_BATCH };
  return batch;
}

struct mthr *
gomp_descriptor_refill (struct gomp_light_cpu *cpu)
{
  gomp_light_lock (&lock);
  struct mthr *first = batches;
  if (first)
    batches = first->argument;
  gomp_spin_unlock (&lock);

  first = first ?: new_batch ();
  if (first && cpu)
    {
      cpu->spare = first->next;
      cpu->nspare = first->rank - 1;
    }
  else if (first && first->next)
    store (first->next, first->rank - 1);
  return first;
}

void
gomp_descriptors_spill (struct gomp_light_cpu *cpu)
{
  struct mthr *first = cpu->spare, *last = first;
  for (unsigned i = 1; i < GOMP_DESCRIPTOR_BATCH; i++)
    last = last->next;
  cpu->spare = last->next;
  cpu->nspare -= GOMP_DESCRIPTOR_BATCH;
  last->next = NULL;
  store (first, GOMP_DESCRIPTOR_BATCH);
}
