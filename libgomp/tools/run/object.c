/* What gomp-run asks of a program or a library.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "tools/run/object.h"
#include "support/machine.h"
#include <stdlib.h>
#include <string.h>

/* The linker's name for the header of gomp-run itself.  */
extern const ElfW (Ehdr) __ehdr_start __attribute__ ((visibility ("hidden")));

/* Return a copy of the SIZE bytes at OFFSET in ELF with a null byte after them, or null.  */

static void *
load (const struct gomp_elf *elf, uint64_t offset, uint64_t size)
{
  char *bytes = gomp_elf_has (elf, offset, size) ? calloc (size + 1, 1) : NULL;
  if (bytes && gomp_elf_read (elf, offset, bytes, size))
    return bytes;
  free (bytes);
  return NULL;
}

/* Find the loader of OBJECT, and return whether its segments are all there.  */

static bool
read_segments (struct object *object)
{
  ElfW (Phdr) segment;
  unsigned whole = 0;
  for (; gomp_elf_segment (&object->elf, whole, &segment); whole++)
    if (segment.p_type == PT_INTERP && segment.p_filesz > 0
	&& object->loader == NULL)
      {
	object->loader
	  = load (&object->elf, segment.p_offset, segment.p_filesz);
	if (object->loader && strlen (object->loader) == segment.p_filesz)
	  *object->loader = '\0';
      }
  return whole > 0 && whole == object->elf.header.e_phnum;
}

/* Store in *SECTION the header of ELF's first section of TYPE, and return whether it has one.  */

static bool
find_section (const struct gomp_elf *elf, unsigned type, ElfW (Shdr) * section)
{
  for (unsigned i = 0; gomp_elf_section (elf, i, section); i++)
    if (section->sh_type == type)
      return true;
  return false;
}

static void
read_symbols (struct object *object)
{
  const struct gomp_elf *elf = &object->elf;
  ElfW (Shdr) symbols, names;
  if (!find_section (elf, SHT_DYNSYM, &symbols)
      || !gomp_elf_section (elf, symbols.sh_link, &names))
    return;
  object->names = load (elf, names.sh_offset, names.sh_size);
  object->symbols = load (elf, symbols.sh_offset, symbols.sh_size);
  if (object->names && object->symbols)
    {
      object->names_size = names.sh_size;
      object->symbol_count = symbols.sh_size / sizeof *object->symbols;
    }
}

enum object_kind
object_open (struct object *object, const char *path)
{
  *object = (struct object){ 0 };
  enum gomp_elf_kind kind = gomp_elf_open (&object->elf, path);
  if (kind == GOMP_ELF_UNKNOWN)
    return OBJECT_UNKNOWN;
  if (kind == GOMP_ELF_FOREIGN
      || object->elf.header.e_machine != __ehdr_start.e_machine)
    return OBJECT_FOREIGN;
  if (!read_segments (object))
    return OBJECT_UNKNOWN;
  read_symbols (object);
  return OBJECT_NATIVE;
}

void
object_close (struct object *object)
{
  gomp_elf_close (&object->elf);
  free (object->loader);
  free (object->symbols);
  free (object->names);
}

const char *
object_symbol (const struct object *object, size_t index, ElfW (Sym) * symbol)
{
  if (index >= object->symbol_count)
    return NULL;
  *symbol = object->symbols[index];
  return symbol->st_name < object->names_size ? object->names + symbol->st_name
					      : "";
}

/* Return whether OBJECT has a symbol that is DEFINED, or else is not, and whose name begins
   with the LENGTH bytes of START.  */

static bool
has_symbol (const struct object *object, bool defined, const char *start,
	    size_t length)
{
  ElfW (Sym) symbol;
  const char *name;
  for (size_t i = 0; (name = object_symbol (object, i, &symbol)); i++)
    if ((symbol.st_shndx != SHN_UNDEF) == defined
	&& strncmp (name, start, length) == 0)
      return true;
  return false;
}

bool
object_imports (const struct object *object, const char *start)
{
  return has_symbol (object, false, start, strlen (start));
}

bool
object_exports (const struct object *object, const char *start)
{
  return has_symbol (object, true, start, strlen (start));
}

bool
object_defines (const struct object *object, const char *name)
{
  return has_symbol (object, true, name, strlen (name) + 1);
}

const char *
object_soname (const struct object *object)
{
  ElfW (Shdr) section;
  ElfW (Dyn) entry;
  if (find_section (&object->elf, SHT_DYNAMIC, &section))
    for (uint64_t at = 0;
	 at < section.sh_size
	 && gomp_elf_read (&object->elf, section.sh_offset + at, &entry,
			   sizeof entry);
	 at += sizeof entry)
      if (entry.d_tag == DT_SONAME && entry.d_un.d_val < object->names_size)
	return object->names + entry.d_un.d_val;
  return NULL;
}

/* Return whether SEGMENT of ELF holds the string TEXT.  */

static bool
segment_holds (const struct gomp_elf *elf, const ElfW (Phdr) * segment,
	       const char *text)
{
  static char window[1 << 16];
  size_t length = strlen (text) + 1;
  for (uint64_t at = 0; at < segment->p_filesz; at += sizeof window - length)
    {
      size_t size = gomp_min (sizeof window, segment->p_filesz - at);
      if (gomp_elf_read (elf, segment->p_offset + at, window, size)
	  && memmem (window, size, text, length))
	return true;
    }
  return false;
}

bool
object_holds (const struct object *object, const char *text)
{
  ElfW (Phdr) segment;
  for (unsigned i = 0; gomp_elf_segment (&object->elf, i, &segment); i++)
    if (segment.p_type == PT_LOAD && !(segment.p_flags & PF_W)
	&& segment_holds (&object->elf, &segment, text))
      return true;
  return false;
}

/* Store in *SECTION the header of ELF's comments, and return whether it has any.  */

static bool
find_comments (const struct gomp_elf *elf, ElfW (Shdr) * section)
{
  static const char wanted[] = ".comment";
  char name[sizeof wanted];
  ElfW (Shdr) names;
  if (!gomp_elf_section (elf, elf->header.e_shstrndx, &names))
    return false;
  for (unsigned i = 0; gomp_elf_section (elf, i, section); i++)
    if (section->sh_type == SHT_PROGBITS
	&& gomp_elf_read (elf, names.sh_offset + section->sh_name, name,
			  sizeof name)
	&& memcmp (name, wanted, sizeof name) == 0)
      return true;
  return false;
}

unsigned
object_compiler (const struct object *object)
{
  ElfW (Shdr) section;
  char *comments = find_comments (&object->elf, &section)
		     ? load (&object->elf, section.sh_offset, section.sh_size)
		     : NULL;
  unsigned newest = 0;
  /* Each compiler leaves a string such as "GCC: (GNU) 14.2.1 20250110 (Red Hat)".  */
  for (size_t at = 0; comments && at < section.sh_size;
       at += strlen (comments + at) + 1)
    {
      const char *end = strstr (comments + at, ") ");
      unsigned long release = end ? strtoul (end + 2, NULL, 10) : 0;
      if (strncmp (comments + at, "GCC: (", 6) == 0 && release < 1000)
	newest = gomp_max (newest, release);
    }
  free (comments);
  return newest;
}
