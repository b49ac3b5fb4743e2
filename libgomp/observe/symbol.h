/* Finding the function at an address.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_SYMBOL_H
#define GOMP_OBSERVE_SYMBOL_H 1

#include <stdbool.h>
#include <stdint.h>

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

/* Describe the code at ADDRESS in *SYMBOL.  */
extern void gomp_find_symbol (const void *address, struct gomp_symbol *symbol);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_SYMBOL_H */
