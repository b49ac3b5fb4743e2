/* The end of a program with light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_LIGHT_THREADS_SHUTDOWN_H
#define GOMP_LIGHT_THREADS_SHUTDOWN_H 1

#pragma GCC visibility push(hidden)

/* Every CPU is dormant.  End the program, unless a thread of another kind is left that
   could wake one.  WAITED says for how many seconds that has been so.  */
extern void gomp_light_standstill (double waited);

#pragma GCC visibility pop

#endif /* GOMP_LIGHT_THREADS_SHUTDOWN_H */
