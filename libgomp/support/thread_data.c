/* What upstream's files and every layer keep for each thread.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"

__thread struct gomp_thread gomp_tls_data;

/* An initial thread sets this key when it has something to free at its exit.  */
pthread_key_t gomp_thread_destructor;

struct gomp_task_icv *
gomp_new_icv (void)
{
  struct gomp_thread *thr = gomp_thread ();
  thr->task = gomp_malloc (sizeof *thr->task);
  *thr->task
    = (struct gomp_task){ .kind = GOMP_TASK_IMPLICIT, .icv = gomp_global_icv };
  pthread_setspecific (gomp_thread_destructor, thr);
  return &thr->task->icv;
}
