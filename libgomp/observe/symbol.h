/* Finding the function at an address.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_SYMBOL_H
#define GOMP_OBSERVE_SYMBOL_H 1

#include "support/line_table.h"

/* Where some code is in a file.  */

struct gomp_origin
{
  /* Allocated, or NULL if the file could not be read.  */
  char *path;
  /* The address that it was linked for.  */
  uintptr_t address;
  /* These tell whether the file is still the same.  */
  uint64_t size;
  struct timespec written;
};

struct gomp_symbol
{
  /* Whether NAME is a function's.  If not, it is that of the file, in which
     OFFSET is what addr2line takes, or it is "?" and OFFSET is the address.  */
  bool is_function;
  uintptr_t offset;
  /* Cut short if need be.  */
  char name[1024];
};

#pragma GCC visibility push(hidden)

/* Describe the code at ADDRESS in *SYMBOL, and in *ORIGIN unless that is null.  */
extern void gomp_find_symbol (const void *address, struct gomp_symbol *symbol,
			      struct gomp_origin *origin);

/* Store in *SOURCE the line of the code from ORIGIN, and return whether it is known.  This
   allocates nothing.  */
extern bool gomp_origin_line (const struct gomp_origin *origin,
			      struct gomp_source_line *source);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_SYMBOL_H */
