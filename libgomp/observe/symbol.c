/* Finding the function at an address.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* dladdr will not do.  The functions that the compiler outlines are local, so
   only the file's own symbol table has them; and it takes the loader's lock,
   which a constructor that starts a region holds.  */

#define _GNU_SOURCE
#include "observe/symbol.h"
#include "support/elf_file.h"
#include "support/machine.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Turn *OFFSET, a position in ELF, into the address that it was linked for.  */

static bool
find_link_address (const struct gomp_elf *elf, uintptr_t *offset)
{
  ElfW (Phdr) segment;
  for (unsigned i = 0; gomp_elf_segment (elf, i, &segment); i++)
    if (segment.p_type == PT_LOAD
	&& *offset - segment.p_offset < segment.p_filesz)
      {
	*offset += segment.p_vaddr - segment.p_offset;
	return true;
      }
  return false;
}

/* Return whether SYMBOL is a function that holds the address at DATA.  */

static bool
holds_address (const ElfW (Sym) * symbol, const void *data)
{
  return ELF64_ST_TYPE (symbol->st_info) == STT_FUNC
	 && symbol->st_shndx != SHN_UNDEF
	 && *(const uintptr_t *) data - symbol->st_value < symbol->st_size;
}

/* Make SYMBOL, which gives an address in ELF, give a function if it can.  */

static void
search_file (const struct gomp_elf *elf, struct gomp_symbol *symbol)
{
  ElfW (Shdr) table, names;
  ElfW (Sym) function;
  for (unsigned i = 0; gomp_elf_section (elf, i, &table); i++)
    if ((table.sh_type == SHT_SYMTAB || table.sh_type == SHT_DYNSYM)
	&& gomp_elf_find_symbol (elf, &table, holds_address, &symbol->offset,
				 &function)
	&& gomp_elf_section (elf, table.sh_link, &names))
      {
	uint64_t start = names.sh_offset + function.st_name;
	size_t size = gomp_min (sizeof symbol->name - 1, elf->size - start);
	if (!gomp_elf_read (elf, start, symbol->name, size))
	  continue;
	symbol->name[size] = '\0';
	symbol->offset -= function.st_value;
	symbol->is_function = true;
	return;
      }
}

/* If the mapping that LINE of the memory map describes holds ADDRESS, describe
   that in *SYMBOL and any *ORIGIN, and return true.  */

static bool
search_mapping (char *line, uintptr_t address, struct gomp_symbol *symbol,
		struct gomp_origin *origin)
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
  struct gomp_elf elf;
  if (gomp_elf_open (&elf, path) == GOMP_ELF_READABLE
      && find_link_address (&elf, &symbol->offset))
    {
      if (origin)
	*origin = (struct gomp_origin){ strdup (path), symbol->offset, elf.size,
					elf.written };
      search_file (&elf, symbol);
    }
  gomp_elf_close (&elf);
  return true;
}

void
gomp_find_symbol (const void *address, struct gomp_symbol *symbol,
		  struct gomp_origin *origin)
{
  *symbol = (struct gomp_symbol){ false, (uintptr_t) address, "?" };
  /* /proc/self/maps is empty once the first thread has ended.  */
  FILE *maps = fopen ("/proc/thread-self/maps", "re");
  if (maps == NULL)
    return;

  char *line = NULL;
  size_t size = 0;
  while (getline (&line, &size, maps) > 0
	 && !search_mapping (line, (uintptr_t) address, symbol, origin))
    ;
  free (line);
  fclose (maps);
}

bool
gomp_origin_line (const struct gomp_origin *origin,
		  struct gomp_source_line *source)
{
  if (origin->path == NULL)
    return false;
  /* The program may have been built again while it ran.  */
  struct gomp_elf elf;
  bool found = gomp_elf_open (&elf, origin->path) == GOMP_ELF_READABLE
	       && elf.size == origin->size
	       && elf.written.tv_sec == origin->written.tv_sec
	       && elf.written.tv_nsec == origin->written.tv_nsec
	       && gomp_find_line (&elf, origin->address, source);
  gomp_elf_close (&elf);
  return found;
}
