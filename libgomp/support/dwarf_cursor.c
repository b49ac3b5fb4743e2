/* Reading the values in a section of DWARF.  See dwarf_cursor.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "support/dwarf_cursor.h"
#include "support/machine.h"

void
gomp_dwarf_open (struct gomp_dwarf_cursor *cursor, const struct gomp_elf *elf,
		 const char *name)
{
  ElfW (Shdr) section;
  cursor->elf = elf;
  cursor->held_from = cursor->held = 0;
  cursor->spent = !gomp_elf_find_section (elf, name, &section)
		  || section.sh_type == SHT_NOBITS
		  || (section.sh_flags & SHF_COMPRESSED)
		  || !gomp_elf_has (elf, section.sh_offset, section.sh_size);
  cursor->at = cursor->spent ? 0 : section.sh_offset;
  cursor->end = cursor->spent ? 0 : section.sh_offset + section.sh_size;
}

void
gomp_dwarf_skip (struct gomp_dwarf_cursor *cursor, uint64_t count)
{
  if (count > cursor->end - cursor->at)
    cursor->spent = true;
  else
    cursor->at += count;
}

static unsigned
next_byte (struct gomp_dwarf_cursor *cursor)
{
  cursor->spent |= cursor->at == cursor->end;
  if (!cursor->spent && cursor->at - cursor->held_from >= cursor->held)
    {
      size_t size = gomp_min (sizeof cursor->buffer, cursor->end - cursor->at);
      cursor->spent
	= !gomp_elf_read (cursor->elf, cursor->at, cursor->buffer, size);
      cursor->held_from = cursor->at;
      cursor->held = cursor->spent ? 0 : size;
    }
  return cursor->spent ? 0 : cursor->buffer[cursor->at++ - cursor->held_from];
}

uint64_t
gomp_dwarf_fixed (struct gomp_dwarf_cursor *cursor, unsigned size)
{
  bool little = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
  uint64_t value = 0;
  for (unsigned i = 0; i < size; i++)
    value |= (uint64_t) next_byte (cursor) << 8 * (little ? i : size - 1 - i);
  return value;
}

uint64_t
gomp_dwarf_number (struct gomp_dwarf_cursor *cursor, bool is_signed)
{
  const unsigned more = 0x80, sign = 0x40;
  uint64_t value = 0, weight = 1;
  unsigned byte;
  do
    {
      byte = next_byte (cursor);
      value += (byte & ~more) * weight;
      weight *= more;
    }
  while (byte & more);
  return is_signed && (byte & sign) ? value - weight : value;
}

uint64_t
gomp_dwarf_string (struct gomp_dwarf_cursor *cursor, char *text, size_t size)
{
  uint64_t length = 0;
  for (unsigned byte; (byte = next_byte (cursor)); length++)
    if (length < size)
      text[length] = (char) byte;
  if (size > 0)
    text[gomp_min (length, size - 1)] = '\0';
  return length;
}
