/* Finding the line of source for an address.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each unit of .debug_line has a header, a list of files, and a program whose steps yield
   rows of an address, a file and a line (DWARF 5, section 6.2).  We run the programs until
   a row holds the address, and only then read that unit's files.  Every loop here takes
   at least a byte a turn, so damage cannot make it endless.  */

#include "support/line_table.h"
#include "support/dwarf_cursor.h"
#include <limits.h>

enum
{
  DW_LNS_extended = 0,
  DW_LNS_copy = 1,
  DW_LNS_advance_pc = 2,
  DW_LNS_advance_line = 3,
  DW_LNS_set_file = 4,
  DW_LNS_const_add_pc = 8,
  DW_LNS_fixed_advance_pc = 9,

  DW_LNE_end_sequence = 1,
  DW_LNE_set_address = 2,

  DW_LNCT_path = 1,
  DW_LNCT_directory_index = 2,

  DW_FORM_data2 = 0x05,
  DW_FORM_data4 = 0x06,
  DW_FORM_data8 = 0x07,
  DW_FORM_string = 0x08,
  DW_FORM_block = 0x09,
  DW_FORM_data1 = 0x0b,
  DW_FORM_strp = 0x0e,
  DW_FORM_udata = 0x0f,
  DW_FORM_data16 = 0x1e,
  DW_FORM_line_strp = 0x1f,

  /* The standard has five kinds of field for a file.  */
  MOST_FIELDS = 16
};

struct unit
{
  unsigned version, offset_size, instruction_size;
  int line_base;
  unsigned line_range, opcode_base;
  unsigned char operands[UCHAR_MAX];
  /* Positions in the file.  */
  uint64_t lists, program;
};

struct row
{
  uint64_t address, file, line;
};

/* Read the header of *UNIT from IN, after its length.  Return whether we can use it.  */

static bool
read_header (struct gomp_dwarf_cursor *in, struct unit *unit)
{
  unit->version = gomp_dwarf_fixed (in, 2);
  /* The sizes of an address and of a segment.  */
  gomp_dwarf_skip (in, unit->version >= 5 ? 2 : 0);
  uint64_t length = gomp_dwarf_fixed (in, unit->offset_size);
  if (unit->version < 2 || unit->version > 5 || length > in->end - in->at)
    return false;
  unit->program = in->at + length;

  unit->instruction_size = gomp_dwarf_fixed (in, 1);
  /* The operations in an instruction, and whether rows are statements.  */
  gomp_dwarf_skip (in, unit->version >= 4 ? 2 : 1);
  int base = (int) gomp_dwarf_fixed (in, 1);
  unit->line_base = base > SCHAR_MAX ? base - UCHAR_MAX - 1 : base;
  unit->line_range = gomp_dwarf_fixed (in, 1);
  unit->opcode_base = gomp_dwarf_fixed (in, 1);
  for (unsigned opcode = 1; opcode < unit->opcode_base; opcode++)
    unit->operands[opcode] = gomp_dwarf_fixed (in, 1);
  unit->lists = in->at;
  return !in->spent && unit->line_range > 0 && unit->opcode_base > 0;
}

enum outcome
{
  NO_ROW,
  ROW,
  END_OF_SEQUENCE
};

static enum outcome
extended_step (struct gomp_dwarf_cursor *in, struct row *row)
{
  uint64_t size = gomp_dwarf_number (in, false) - 1;
  unsigned opcode = gomp_dwarf_fixed (in, 1);
  if (opcode == DW_LNE_set_address && size <= sizeof row->address)
    row->address = gomp_dwarf_fixed (in, size);
  else
    gomp_dwarf_skip (in, size);
  return opcode == DW_LNE_end_sequence ? END_OF_SEQUENCE : NO_ROW;
}

/* Apply to ROW the next step from IN of UNIT's program.  */

static enum outcome
step (struct gomp_dwarf_cursor *in, const struct unit *unit, struct row *row)
{
  unsigned opcode = gomp_dwarf_fixed (in, 1);
  uint64_t stride = unit->instruction_size;
  if (opcode >= unit->opcode_base)
    {
      unsigned both = opcode - unit->opcode_base;
      row->address += stride * (both / unit->line_range);
      row->line += unit->line_base + (int) (both % unit->line_range);
      return ROW;
    }

  switch (opcode)
    {
    case DW_LNS_extended:
      return extended_step (in, row);
    case DW_LNS_copy:
      return ROW;
    case DW_LNS_advance_pc:
      row->address += stride * gomp_dwarf_number (in, false);
      break;
    case DW_LNS_advance_line:
      row->line += gomp_dwarf_number (in, true);
      break;
    case DW_LNS_set_file:
      row->file = gomp_dwarf_number (in, false);
      break;
    case DW_LNS_const_add_pc:
      row->address
	+= stride * ((UCHAR_MAX - unit->opcode_base) / unit->line_range);
      break;
    case DW_LNS_fixed_advance_pc:
      row->address += gomp_dwarf_fixed (in, 2);
      break;
    default:
      for (unsigned i = 0; i < unit->operands[opcode]; i++)
	gomp_dwarf_number (in, false);
    }
  return NO_ROW;
}

/* Run UNIT's program from IN.  Store the row for ADDRESS in *FOUND, if there is one.  */

static bool
find_row (struct gomp_dwarf_cursor *in, const struct unit *unit,
	  uint64_t address, struct row *found)
{
  const struct row initial = { 0, 1, 1 };
  struct row row = initial;
  /* Whether *FOUND is an earlier row of this sequence, and where that began.  */
  bool begun = false;
  uint64_t start = 0;

  for (in->at = unit->program; !in->spent;)
    {
      enum outcome outcome = step (in, unit, &row);
      if (outcome == NO_ROW || in->spent)
	continue;
      start = begun ? start : row.address;
      /* The linker moves the code that it has discarded to zero.  */
      if (start != 0 && begun && found->address <= address
	  && address < row.address)
	return true;
      *found = row;
      begun = outcome == ROW;
      if (start != 0 && begun && row.address == address)
	return true;
      if (!begun)
	row = initial;
    }
  return false;
}

/* Read from IN a field of UNIT that has FORM.  Return it if it is a number.  If it is a
   string, store it as gomp_dwarf_string does.  */

static uint64_t
read_field (struct gomp_dwarf_cursor *in, const struct unit *unit,
	    uint64_t form, char *text, size_t size)
{
  switch (form)
    {
    case DW_FORM_data1:
      return gomp_dwarf_fixed (in, 1);
    case DW_FORM_data2:
      return gomp_dwarf_fixed (in, 2);
    case DW_FORM_data4:
      return gomp_dwarf_fixed (in, 4);
    case DW_FORM_data8:
      return gomp_dwarf_fixed (in, 8);
    case DW_FORM_udata:
      return gomp_dwarf_number (in, false);
    case DW_FORM_data16:
    case DW_FORM_block:
      gomp_dwarf_skip (in, form == DW_FORM_block ? gomp_dwarf_number (in, false)
						 : 16);
      return 0;
    case DW_FORM_string:
      gomp_dwarf_string (in, text, size);
      return 0;
    case DW_FORM_strp:
    case DW_FORM_line_strp:
      break;
    default:
      in->spent = true;
      return 0;
    }

  uint64_t offset = gomp_dwarf_fixed (in, unit->offset_size);
  if (size > 0)
    {
      struct gomp_dwarf_cursor strings;
      gomp_dwarf_open (&strings, in->elf,
		       form == DW_FORM_strp ? ".debug_str" : ".debug_line_str");
      gomp_dwarf_skip (&strings, offset);
      gomp_dwarf_string (&strings, text, size);
      in->spent |= strings.spent;
    }
  return 0;
}

/* Read from IN a list of UNIT in the form of DWARF 5.  Store the name of entry WANTED as
   gomp_dwarf_string does, and return the number of its folder.  */

static uint64_t
read_described_list (struct gomp_dwarf_cursor *in, const struct unit *unit,
		     uint64_t wanted, char *name, size_t size)
{
  uint64_t kinds[MOST_FIELDS], forms[MOST_FIELDS], folder = 0;
  unsigned fields = gomp_dwarf_fixed (in, 1);
  if (fields == 0 || fields > MOST_FIELDS)
    {
      in->spent = true;
      return 0;
    }
  for (unsigned i = 0; i < fields; i++)
    {
      kinds[i] = gomp_dwarf_number (in, false);
      forms[i] = gomp_dwarf_number (in, false);
    }

  uint64_t count = gomp_dwarf_number (in, false);
  for (uint64_t entry = 0; entry < count && !in->spent; entry++)
    for (unsigned i = 0; i < fields; i++)
      {
	bool keep = entry == wanted && kinds[i] == DW_LNCT_path;
	uint64_t value = read_field (in, unit, forms[i], name, keep ? size : 0);
	if (entry == wanted && kinds[i] == DW_LNCT_directory_index)
	  folder = value;
      }
  return folder;
}

/* Likewise for any version, and for the list OF_FILES or that of folders.  */

static uint64_t
read_list (struct gomp_dwarf_cursor *in, const struct unit *unit, bool of_files,
	   uint64_t wanted, char *name, size_t size)
{
  if (unit->version >= 5)
    return read_described_list (in, unit, wanted, name, size);

  uint64_t folder = 0;
  for (uint64_t entry = 1;
       gomp_dwarf_string (in, name, entry == wanted ? size : 0) > 0; entry++)
    if (of_files)
      {
	uint64_t number = gomp_dwarf_number (in, false);
	folder = entry == wanted ? number : folder;
	/* Its time and its size.  */
	gomp_dwarf_number (in, false);
	gomp_dwarf_number (in, false);
      }
  return folder;
}

/* Describe in *FOUND the ROW of UNIT, which IN is in.  Return whether that makes sense. */

static bool
describe (struct gomp_dwarf_cursor *in, const struct unit *unit,
	  const struct row *row, struct gomp_source_line *found)
{
  found->folder[0] = found->file[0] = '\0';
  found->line = row->line;
  in->at = unit->lists;
  read_list (in, unit, false, 0, NULL, 0);
  uint64_t folder
    = read_list (in, unit, true, row->file, found->file, sizeof found->file);

  /* Folder 0 is where the compiler ran.  */
  if (folder != 0 && found->file[0] != '/')
    {
      in->at = unit->lists;
      read_list (in, unit, false, folder, found->folder, sizeof found->folder);
    }
  return !in->spent && found->file[0] && row->line > 0 && row->line <= INT_MAX;
}

bool
gomp_find_line (const struct gomp_elf *elf, uint64_t address,
		struct gomp_source_line *found)
{
  struct gomp_dwarf_cursor in;
  gomp_dwarf_open (&in, elf, ".debug_line");
  const uint64_t section_end = in.end;

  while (in.at < section_end)
    {
      struct unit unit = { .offset_size = 4 };
      uint64_t length = gomp_dwarf_fixed (&in, unit.offset_size);
      if (length == UINT32_MAX)
	length = gomp_dwarf_fixed (&in, unit.offset_size = 8);
      if (in.spent || length > section_end - in.at)
	break;

      struct row row = { 0, 0, 0 };
      in.end = in.at + length;
      if (read_header (&in, &unit) && find_row (&in, &unit, address, &row))
	return describe (&in, &unit, &row, found);
      /* Damage to one unit leaves the others of use.  */
      in.at = in.end;
      in.end = section_end;
      in.spent = false;
    }
  return false;
}
