/* Finding the function at an address.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* dladdr will not do.  The functions that the compiler outlines are local, so
   only the file's own symbol table has them; and it takes the loader's lock,
   which a constructor that starts a region holds.  The file is read and not
   mapped, so that nothing in it can cause a fault.  */

#define _GNU_SOURCE
#include "observe/symbol.h"
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Read SIZE bytes at OFFSET in FILE into DATA, and return whether it has them. */

static bool
read_at (FILE *file, uint64_t offset, void *data, size_t size)
{
  return fseeko (file, (off_t) offset, SEEK_SET) == 0
	 && fread (data, size, 1, file) == 1;
}

/* Turn *OFFSET, a position in FILE with HEADER, into the address that it was
   linked for.  */

static bool
find_link_address (FILE *file, const ElfW (Ehdr) * header, uintptr_t *offset)
{
  ElfW (Phdr) segment;
  for (unsigned i = 0; i < header->e_phnum
		       && read_at (file, header->e_phoff + i * sizeof segment,
				   &segment, sizeof segment);
       i++)
    if (segment.p_type == PT_LOAD
	&& *offset - segment.p_offset < segment.p_filesz)
      {
	*offset += segment.p_vaddr - segment.p_offset;
	return true;
      }
  return false;
}

/* Read section INDEX of FILE with HEADER into *SECTION.  */

static bool
read_section (FILE *file, const ElfW (Ehdr) * header, unsigned index,
	      ElfW (Shdr) * section)
{
  return index < header->e_shnum
	 && read_at (file, header->e_shoff + index * sizeof *section, section,
		     sizeof *section);
}

/* Store in *FOUND the function of FILE's symbol TABLE that holds ADDRESS.  */

static bool
find_function (FILE *file, const ElfW (Shdr) * table, uintptr_t address,
	       ElfW (Sym) * found)
{
  if (fseeko (file, (off_t) table->sh_offset, SEEK_SET) != 0)
    return false;
  for (uint64_t left = table->sh_size / sizeof *found;
       left > 0 && fread_unlocked (found, sizeof *found, 1, file) == 1; left--)
    if (ELF64_ST_TYPE (found->st_info) == STT_FUNC
	&& found->st_shndx != SHN_UNDEF
	&& address - found->st_value < found->st_size)
      return true;
  return false;
}

/* Make SYMBOL, which gives a position in FILE, give a function if it can.  */

static void
search_file (FILE *file, struct gomp_symbol *symbol)
{
  ElfW (Ehdr) header;
  if (!read_at (file, 0, &header, sizeof header)
      || memcmp (header.e_ident, ELFMAG, SELFMAG) != 0
      || !find_link_address (file, &header, &symbol->offset))
    return;

  ElfW (Shdr) table, names;
  ElfW (Sym) function;
  for (unsigned i = 0; read_section (file, &header, i, &table); i++)
    if ((table.sh_type == SHT_SYMTAB || table.sh_type == SHT_DYNSYM)
	&& find_function (file, &table, symbol->offset, &function)
	&& read_section (file, &header, table.sh_link, &names)
	&& fseeko (file, (off_t) (names.sh_offset + function.st_name), SEEK_SET)
	     == 0)
      {
	symbol->name[fread (symbol->name, 1, sizeof symbol->name - 1, file)]
	  = '\0';
	symbol->offset -= function.st_value;
	symbol->is_function = true;
	return;
      }
}

/* If the mapping that LINE of the memory map describes holds ADDRESS, describe
   that in *SYMBOL and return true.  */

static bool
search_mapping (char *line, uintptr_t address, struct gomp_symbol *symbol)
{
  char *rest;
  uintptr_t start = strtoul (line, &rest, 16);
  uintptr_t end = strtoul (rest + 1, &rest, 16);
  char *path = strchr (rest, '/');
  if (address < start || address >= end || path == NULL)
    return false;

  path[strcspn (path, "\n")] = '\0';
  snprintf (symbol->name, sizeof symbol->name, "%s", strrchr (path, '/') + 1);
  symbol->offset
    = address - start + strtoul (rest + strlen (" rwxp"), NULL, 16);

  /* The path of a file that has been replaced has " (deleted)" added, so the new
     file's symbols are not taken for it.  */
  FILE *file = fopen (path, "re");
  if (file)
    {
      search_file (file, symbol);
      fclose (file);
    }
  return true;
}

void
gomp_find_symbol (const void *address, struct gomp_symbol *symbol)
{
  *symbol = (struct gomp_symbol){ false, (uintptr_t) address, "?" };
  /* /proc/self/maps is empty once the first thread has ended.  */
  FILE *maps = fopen ("/proc/thread-self/maps", "re");
  if (maps == NULL)
    return;

  char *line = NULL;
  size_t size = 0;
  while (getline (&line, &size, maps) > 0
	 && !search_mapping (line, (uintptr_t) address, symbol))
    ;
  free (line);
  fclose (maps);
}
