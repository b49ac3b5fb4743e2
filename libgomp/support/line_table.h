/* Finding the line of source for an address.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SUPPORT_LINE_TABLE_H
#define GOMP_SUPPORT_LINE_TABLE_H 1

#include "support/elf_file.h"

struct gomp_source_line
{
  /* As the compiler was given them, and cut short if need be.  FOLDER is empty if FILE
     needs none.  */
  char folder[512], file[256];
  unsigned line;
};

#pragma GCC visibility push(hidden)

/* Store in *FOUND the source of the code that ELF has linked for ADDRESS, and return
   whether its line tables tell.  If several lines begin just there, it is the first, which
   for a function is its own.  This reads DWARF 2 to 5, and allocates nothing.  */
extern bool gomp_find_line (const struct gomp_elf *elf, uint64_t address,
			    struct gomp_source_line *found);

#pragma GCC visibility pop

#endif /* GOMP_SUPPORT_LINE_TABLE_H */
