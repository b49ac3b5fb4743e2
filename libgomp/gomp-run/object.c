/* Reading ELF files, which may be damaged.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* No offset or size in a file is trusted: every access goes through span.  */

#define _GNU_SOURCE
#include "gomp-run/object.h"
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* The linker's name for the header of gomp-run itself.  */
extern const ElfW (Ehdr) __ehdr_start __attribute__ ((visibility ("hidden")));

/* Return the SIZE bytes at OFFSET in OBJECT, or null if it ends too soon.  */

static const char *
span (const struct object *object, uint64_t offset, uint64_t size)
{
  return offset <= object->size && size <= object->size - offset
	   ? object->bytes + offset
	   : NULL;
}

/* Copy to ENTRY number INDEX of the table at OFFSET in OBJECT, whose entries
   have SIZE bytes and may be unaligned.  Return whether it is there.  */

static bool
read_entry (const struct object *object, uint64_t offset, uint64_t index,
	    void *entry, size_t size)
{
  const char *table = span (object, offset, (index + 1) * size);
  if (table)
    memcpy (entry, table + index * size, size);
  return table != NULL;
}

/* Read segment INDEX of OBJECT into *SEGMENT.  Return whether it is there, with
   all of its content.  */

static bool
read_segment (const struct object *object, unsigned index,
	      ElfW (Phdr) * segment)
{
  return index < object->header.e_phnum
	 && read_entry (object, object->header.e_phoff, index, segment,
			sizeof *segment)
	 && (segment->p_filesz == 0
	     || span (object, segment->p_offset, segment->p_filesz));
}

/* Read the header of section INDEX of OBJECT into *SECTION.  */

static bool
read_section (const struct object *object, unsigned index,
	      ElfW (Shdr) * section)
{
  return index < object->header.e_shnum
	 && read_entry (object, object->header.e_shoff, index, section,
			sizeof *section);
}

/* Read the header of the mapped OBJECT, and return its kind.  */

static enum object_kind
classify (struct object *object)
{
  const ElfW (Ehdr) *own = &__ehdr_start;
  ElfW (Ehdr) *header = &object->header;
  if (!read_entry (object, 0, 0, header, sizeof *header)
      || memcmp (header->e_ident, ELFMAG, SELFMAG) != 0)
    return OBJECT_UNKNOWN;
  if (header->e_ident[EI_CLASS] != own->e_ident[EI_CLASS]
      || header->e_ident[EI_DATA] != own->e_ident[EI_DATA]
      || header->e_machine != own->e_machine)
    return OBJECT_FOREIGN;

  ElfW (Phdr) segment;
  unsigned whole = 0;
  while (read_segment (object, whole, &segment))
    whole++;
  return whole > 0 && whole == header->e_phnum ? OBJECT_NATIVE : OBJECT_UNKNOWN;
}

enum object_kind
object_open (struct object *object, const char *path)
{
  *object = (struct object){ 0 };
  int file = open (path, O_RDONLY | O_NONBLOCK);
  if (file < 0)
    return OBJECT_UNKNOWN;

  struct stat status;
  void *bytes = MAP_FAILED;
  if (fstat (file, &status) == 0)
    bytes = mmap (NULL, status.st_size, PROT_READ, MAP_PRIVATE, file, 0);
  close (file);
  if (bytes == MAP_FAILED)
    return OBJECT_UNKNOWN;
  object->bytes = bytes;
  object->size = status.st_size;
  return classify (object);
}

void
object_close (struct object *object)
{
  if (object->bytes)
    munmap ((void *) object->bytes, object->size);
}

const char *
object_loader (const struct object *object)
{
  ElfW (Phdr) segment;
  for (unsigned i = 0; read_segment (object, i, &segment); i++)
    if (segment.p_type == PT_INTERP && segment.p_filesz > 0)
      {
	const char *name = span (object, segment.p_offset, segment.p_filesz);
	return name && memchr (name, '\0', segment.p_filesz) ? name : "";
      }
  return NULL;
}

/* Find the sections of OBJECT with its dynamic SYMBOLS and their NAMES.  Return
   the text of the latter, or null.  */

static const char *
find_symbols (const struct object *object, ElfW (Shdr) * symbols,
	      ElfW (Shdr) * names)
{
  for (unsigned i = 0; read_section (object, i, symbols); i++)
    if (symbols->sh_type == SHT_DYNSYM
	&& read_section (object, symbols->sh_link, names))
      return span (object, names->sh_offset, names->sh_size);
  return NULL;
}

bool
object_has_symbols (const struct object *object)
{
  ElfW (Shdr) symbols, names;
  return find_symbols (object, &symbols, &names) != NULL;
}

/* Return whether OBJECT has a dynamic symbol that is DEFINED, or else is not,
   and whose name begins with START.  */

static bool
has_symbol (const struct object *object, const char *start, bool defined)
{
  ElfW (Shdr) symbols, names;
  const char *text = find_symbols (object, &symbols, &names);
  size_t length = strlen (start);
  if (text == NULL || names.sh_size < length)
    return false;

  ElfW (Sym) symbol;
  for (uint64_t i = 0;
       i < symbols.sh_size / sizeof symbol
       && read_entry (object, symbols.sh_offset, i, &symbol, sizeof symbol);
       i++)
    if ((symbol.st_shndx != SHN_UNDEF) == defined
	&& symbol.st_name <= names.sh_size - length
	&& memcmp (text + symbol.st_name, start, length) == 0)
      return true;
  return false;
}

bool
object_imports (const struct object *object, const char *start)
{
  return has_symbol (object, start, false);
}

bool
object_exports (const struct object *object, const char *start)
{
  return has_symbol (object, start, true);
}

bool
object_holds (const struct object *object, const char *text)
{
  ElfW (Phdr) segment;
  for (unsigned i = 0; read_segment (object, i, &segment); i++)
    if (segment.p_type == PT_LOAD && !(segment.p_flags & PF_W))
      {
	const char *bytes = span (object, segment.p_offset, segment.p_filesz);
	if (bytes && memmem (bytes, segment.p_filesz, text, strlen (text) + 1))
	  return true;
      }
  return false;
}
