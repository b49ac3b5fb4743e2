/* The library's one picture of the machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "support/machine.h"
#include "topology/discover.h"
#include <errno.h>

const char *const gomp_level_names[GOMP_LEVELS + 1]
  = { "threads", "cores", "ll_caches", "numa_domains", "sockets", NULL };

static struct gomp_topology machine;
static pthread_once_t once = PTHREAD_ONCE_INIT;

/* Fill MACHINE.  If another thread forks meanwhile, the C library has the child
   run this afresh.  */

static void
read_machine (void)
{
  /* The program sees neither our failed opens nor their cancellation points. */
  int saved_errno = errno, cancel_state;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &cancel_state);
  gomp_read_topology (&machine, gomp_allowed_cpus ());
  pthread_setcancelstate (cancel_state, NULL);
  errno = saved_errno;
}

const struct gomp_topology *
gomp_topology (void)
{
  pthread_once (&once, read_machine);
  return &machine;
}

void
gomp_forget_topology (void)
{
  free (machine.cpus);
  free (machine.index_of);
  free (machine.nodes);
  free (machine.distances);
  machine = (struct gomp_topology){ 0 };
  once = (pthread_once_t) PTHREAD_ONCE_INIT;
}

unsigned
gomp_largest_domain (const struct gomp_topology *topology,
		     enum gomp_level level)
{
  unsigned *sizes
    = gomp_malloc_cleared (topology->count[level] * sizeof *sizes);
  unsigned largest = 0;
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    if (topology->cpus[i].allowed)
      largest = gomp_max (largest, ++sizes[topology->cpus[i].at.in[level]]);
  free (sizes);
  return largest;
}

void
gomp_location_join (struct gomp_location *whole,
		    const struct gomp_location *part)
{
  for (enum gomp_level level = 0; level < GOMP_LEVELS; level++)
    if (whole->in[level] != part->in[level])
      whole->in[level] = GOMP_UNKNOWN;
}
