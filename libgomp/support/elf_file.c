/* Reading ELF files, which may be damaged.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "support/elf_file.h"
#include "support/machine.h"
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum
{
  /* A page and a half, as the caller's stack may be small.  */
  SYMBOLS_PER_READ = 256
};

bool
gomp_elf_read (const struct gomp_elf *elf, uint64_t offset, void *data,
	       size_t size)
{
  return gomp_elf_has (elf, offset, size)
	 && pread (elf->file, data, size, (off_t) offset) == (ssize_t) size;
}

/* Read into ENTRY number INDEX of the table at OFFSET in ELF, whose entries have SIZE bytes.  */

static bool
read_entry (const struct gomp_elf *elf, uint64_t offset, uint64_t index,
	    void *entry, size_t size)
{
  return offset <= elf->size
	 && gomp_elf_read (elf, offset + index * size, entry, size);
}

bool
gomp_elf_segment (const struct gomp_elf *elf, unsigned index,
		  ElfW (Phdr) * segment)
{
  return index < elf->header.e_phnum
	 && read_entry (elf, elf->header.e_phoff, index, segment,
			sizeof *segment)
	 && (segment->p_filesz == 0
	     || gomp_elf_has (elf, segment->p_offset, segment->p_filesz));
}

bool
gomp_elf_section (const struct gomp_elf *elf, unsigned index,
		  ElfW (Shdr) * section)
{
  return index < elf->header.e_shnum
	 && read_entry (elf, elf->header.e_shoff, index, section,
			sizeof *section);
}

bool
gomp_elf_find_section (const struct gomp_elf *elf, const char *name,
		       ElfW (Shdr) * section)
{
  char found[32];
  size_t size = strlen (name) + 1;
  ElfW (Shdr) names;
  if (size > sizeof found
      || !gomp_elf_section (elf, elf->header.e_shstrndx, &names))
    return false;
  for (unsigned i = 0; gomp_elf_section (elf, i, section); i++)
    if (gomp_elf_read (elf, names.sh_offset + section->sh_name, found, size)
	&& memcmp (found, name, size) == 0)
      return true;
  return false;
}

enum gomp_elf_kind
gomp_elf_open (struct gomp_elf *elf, const char *path)
{
  struct stat status;
  *elf = (struct gomp_elf){ .file
			    = open (path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) };
  if (elf->file >= 0 && fstat (elf->file, &status) == 0)
    {
      elf->size = status.st_size;
      elf->written = status.st_mtim;
    }

  ElfW (Ehdr) header;
  if (!gomp_elf_read (elf, 0, &header, sizeof header)
      || memcmp (header.e_ident, ELFMAG, SELFMAG) != 0)
    return GOMP_ELF_UNKNOWN;
  elf->header = header;
  const unsigned char *identity = header.e_ident;
  bool little = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
  return identity[EI_CLASS] == (sizeof (void *) == 8 ? ELFCLASS64 : ELFCLASS32)
	     && identity[EI_DATA] == (little ? ELFDATA2LSB : ELFDATA2MSB)
	   ? GOMP_ELF_READABLE
	   : GOMP_ELF_FOREIGN;
}

void
gomp_elf_close (struct gomp_elf *elf)
{
  if (elf->file >= 0)
    close (elf->file);
}

bool
gomp_elf_find_symbol (const struct gomp_elf *elf, const ElfW (Shdr) * table,
		      gomp_symbol_test_t *test, const void *data,
		      ElfW (Sym) * found)
{
  ElfW (Sym) symbols[SYMBOLS_PER_READ];
  uint64_t offset = table->sh_offset;
  if (offset > elf->size)
    return false;

  for (uint64_t left
       = gomp_min (table->sh_size, elf->size - offset) / sizeof *found;
       left > 0;)
    {
      size_t count = gomp_min (left, SYMBOLS_PER_READ);
      if (!gomp_elf_read (elf, offset, symbols, count * sizeof *found))
	break;
      for (size_t i = 0; i < count; i++)
	if (test (&symbols[i], data))
	  {
	    *found = symbols[i];
	    return true;
	  }
      offset += count * sizeof *found;
      left -= count;
    }
  return false;
}
