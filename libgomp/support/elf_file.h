/* Reading ELF files, which may be damaged.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* No offset or size in a file is trusted.  The file is read and not mapped, so that nothing
   which happens to it can cause a fault.  */

#ifndef GOMP_SUPPORT_ELF_FILE_H
#define GOMP_SUPPORT_ELF_FILE_H 1

#include <link.h>
#include <stdbool.h>
#include <time.h>

struct gomp_elf
{
  int file;
  uint64_t size;
  struct timespec written;
  ElfW (Ehdr) header;
};

enum gomp_elf_kind
{
  /* A script, or a file that is damaged or cannot be read.  */
  GOMP_ELF_UNKNOWN,
  /* For another word size or byte order.  */
  GOMP_ELF_FOREIGN,
  GOMP_ELF_READABLE
};

/* Return whether SYMBOL is the one that DATA describes.  */
typedef bool gomp_symbol_test_t (const ElfW (Sym) * symbol, const void *data);

#pragma GCC visibility push(hidden)

/* Open the file at PATH as *ELF.  Only a readable one may be examined, but any must be
   closed.  */
extern enum gomp_elf_kind gomp_elf_open (struct gomp_elf *elf,
					 const char *path);
extern void gomp_elf_close (struct gomp_elf *elf);

/* Read the SIZE bytes at OFFSET in ELF into DATA, and return whether it has them.  */
extern bool gomp_elf_read (const struct gomp_elf *elf, uint64_t offset,
			   void *data, size_t size);

/* Read the header of segment INDEX of ELF.  Return whether it is there, with all of its
   content.  */
extern bool gomp_elf_segment (const struct gomp_elf *elf, unsigned index,
			      ElfW (Phdr) * segment);

/* Read the header of section INDEX of ELF, and return whether it is there.  */
extern bool gomp_elf_section (const struct gomp_elf *elf, unsigned index,
			      ElfW (Shdr) * section);

/* Likewise for the section called NAME, which has under 32 characters.  */
extern bool gomp_elf_find_section (const struct gomp_elf *elf, const char *name,
				   ElfW (Shdr) * section);

/* Store in *FOUND the first symbol in the section TABLE of ELF that passes TEST with DATA.
   Return whether there is one.  */
extern bool gomp_elf_find_symbol (const struct gomp_elf *elf,
				  const ElfW (Shdr) * table,
				  gomp_symbol_test_t *test, const void *data,
				  ElfW (Sym) * found);

#pragma GCC visibility pop

/* Return whether ELF has SIZE bytes at OFFSET.  */

static inline bool
gomp_elf_has (const struct gomp_elf *elf, uint64_t offset, uint64_t size)
{
  return offset <= elf->size && size <= elf->size - offset;
}

#endif /* GOMP_SUPPORT_ELF_FILE_H */
