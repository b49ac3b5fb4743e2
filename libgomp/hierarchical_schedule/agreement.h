/* Threads that disagree about schedule(runtime).
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_AGREEMENT_H
#define GOMP_HIER_AGREEMENT_H 1

#include "libgomp.h"

#pragma GCC visibility push(hidden)

/* Make THR's run-sched-var that of its team for the loop that it has come to.  */
extern void gomp_agree_on_schedule (struct gomp_thread *thr);

#pragma GCC visibility pop

#endif /* GOMP_HIER_AGREEMENT_H */
