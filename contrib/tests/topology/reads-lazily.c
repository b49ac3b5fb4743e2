/* Check that a program that never asks about the machine does not read it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The linker sends the library's calls of open here.  */

#include <assert.h>
#include <omp.h>
#include <string.h>

/* The first team looks for a CPU quota, which is no part of the topology.  */
static int opened, opened_for_quota;

int
__wrap_open (const char *path, int flags, ...)
{
  int quota = strcmp (path, "/proc/self/cgroup") == 0
	      || strcmp (path, "/proc/self/mountinfo") == 0;
  __atomic_add_fetch (quota ? &opened_for_quota : &opened, 1, __ATOMIC_RELAXED);
  return -1;
}

int
main (void)
{
  assert (opened == 0 && opened_for_quota == 0);
  int sum = 0;
  omp_set_schedule (omp_sched_hierarchical, 0);
#pragma omp parallel for schedule(runtime) num_threads(3) reduction(+ : sum)
  for (int i = 0; i < 1000; i++)
    sum += omp_get_num_procs () > 0;
  assert (sum == 1000 && opened == 0);
  assert (omp_get_cpu_node_size () > 0 && opened > 0);
  return 0;
}
