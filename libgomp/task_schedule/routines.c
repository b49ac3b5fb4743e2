/* The routines that ask about the current task.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "numa-base.h"

ialias (omp_in_final)
ialias (omp_in_explicit_task)

int
omp_in_final (void)
{
  const struct gomp_task *task = gomp_thread ()->task;
  return task && task->final_task;
}

int
omp_in_explicit_task (void)
{
  const struct gomp_task *task = gomp_thread ()->task;
  return task && task->kind == GOMP_TASK_EXPLICIT;
}

/* Later releases have this in fortran.c.  */

#if GOMP_BASE_RELEASE == 12
int32_t
omp_in_explicit_task_ (void)
{
  return omp_in_explicit_task ();
}
#endif
