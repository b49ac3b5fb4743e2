/* Check that a program that never asks about the machine opens no file.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The linker sends the library's calls of open here.  */

#include <assert.h>
#include <omp.h>

static int opened;

int
__wrap_open (const char *path, int flags, ...)
{
  __atomic_add_fetch (&opened, 1, __ATOMIC_RELAXED);
  return -1;
}

int
main (void)
{
  int sum = 0;
  omp_set_schedule (omp_sched_hierarchical, 0);
#pragma omp parallel for schedule(runtime) num_threads(3) reduction(+ : sum)
  for (int i = 0; i < 1000; i++)
    sum += omp_get_num_procs () > 0;
  assert (sum == 1000 && opened == 0);
  assert (omp_get_cpu_node_size () > 0 && opened > 0);
  return 0;
}
