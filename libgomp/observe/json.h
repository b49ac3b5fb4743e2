/* A trace as Trace Event JSON.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_JSON_H
#define GOMP_OBSERVE_JSON_H 1

#include "observe/output.h"

#pragma GCC visibility push(hidden)

/* Print TRACE of RUN to OUT.  */
extern void gomp_print_json (struct gomp_writer *out,
			     const struct gomp_trace *trace,
			     const struct gomp_run *run);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_JSON_H */
