/* Reading the values in a section of DWARF, which may be damaged.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A cursor reads through a buffer of its own, and needs no other memory.  Once it has
   passed its end or failed to read, it is spent: it yields only zeros.  So a caller need
   test it only where it loops, and before it trusts a result.  */

#ifndef GOMP_SUPPORT_DWARF_CURSOR_H
#define GOMP_SUPPORT_DWARF_CURSOR_H 1

#include "support/elf_file.h"

struct gomp_dwarf_cursor
{
  const struct gomp_elf *elf;
  /* Positions in the file.  AT is never beyond END.  */
  uint64_t at, end;
  bool spent;
  /* BUFFER has HELD bytes from the position HELD_FROM.  */
  uint64_t held_from, held;
  unsigned char buffer[2048];
};

#pragma GCC visibility push(hidden)

/* Set CURSOR to the section of ELF that is called NAME.  It is spent if there is none, or
   if that is compressed.  */
extern void gomp_dwarf_open (struct gomp_dwarf_cursor *cursor,
			     const struct gomp_elf *elf, const char *name);

/* Pass over COUNT bytes.  */
extern void gomp_dwarf_skip (struct gomp_dwarf_cursor *cursor, uint64_t count);

/* Read a number of SIZE bytes, which is at most 8.  */
extern uint64_t gomp_dwarf_fixed (struct gomp_dwarf_cursor *cursor,
				  unsigned size);

/* Read a number in LEB128, which IS_SIGNED or not.  */
extern uint64_t gomp_dwarf_number (struct gomp_dwarf_cursor *cursor,
				   bool is_signed);

/* Read a string, and return its length.  Store what fits of it in the SIZE bytes at TEXT,
   unless SIZE is zero.  */
extern uint64_t gomp_dwarf_string (struct gomp_dwarf_cursor *cursor, char *text,
				   size_t size);

#pragma GCC visibility pop

#endif /* GOMP_SUPPORT_DWARF_CURSOR_H */
