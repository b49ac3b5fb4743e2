/* Running a function once as the process exits.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_EXIT_H
#define GOMP_OBSERVE_EXIT_H 1

#pragma GCC visibility push(hidden)

/* Have exit call ACTION, and let no thread end the process before it returns.  */
extern void gomp_call_at_exit (void (*action) (void));

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_EXIT_H */
