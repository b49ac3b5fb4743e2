/* The settings of light threads.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_LIGHT_THREADS_CONFIG_H
#define GOMP_LIGHT_THREADS_CONFIG_H 1

#include "mthreads.h"

#pragma GCC visibility push(hidden)

/* The value of each option.  */
extern long gomp_light_options[MTHR_COUNTER + 1];

/* Return the name of the VALUE of OPTION, which takes names.  */
extern const char *gomp_light_value_name (int option, long value);

#pragma GCC visibility pop

#endif /* GOMP_LIGHT_THREADS_CONFIG_H */
