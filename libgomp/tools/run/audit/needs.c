/* What a loaded object needs of its libraries.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "tools/run/audit/audit.h"
#include "tools/run/release.h"
#include <string.h>

/* Return the table that the entry TAG of MAP's dynamic section points to, or null.  */

static const char *
table_of (const struct link_map *map, ElfW (Sxword) tag)
{
  for (const ElfW (Dyn) *entry = map->l_ld; entry && entry->d_tag; entry++)
    if (entry->d_tag == tag)
      {
	/* The loader relocates some of the entries in place.  */
	ElfW (Addr) address = entry->d_un.d_ptr;
	if (address < map->l_addr)
	  address += map->l_addr;
	/* NOLINTNEXTLINE(performance-no-int-to-ptr): ELF has only integers.  */
	return (const char *) address;
      }
  return NULL;
}

/* Return the entry that lies OFFSET bytes after ENTRY, or null if that is zero.  */

static const void *
follow (const void *entry, size_t offset)
{
  return offset ? (const char *) entry + offset : NULL;
}

const char *
unmet_version (const struct link_map *map, const char *name,
	       const struct object *ours)
{
  const char *strings = table_of (map, DT_STRTAB), *unmet = NULL;
  const ElfW (Verneed) *file = (const void *) table_of (map, DT_VERNEED);
  for (; strings && file; file = follow (file, file->vn_next))
    if (strcmp (strings + file->vn_file, name) == 0)
      for (const ElfW (Vernaux) *version = follow (file, file->vn_aux); version;
	   version = follow (version, version->vna_next))
	if (!(version->vna_flags & VER_FLG_WEAK)
	    && !object_defines (ours, strings + version->vna_name))
	  unmet = later_version (unmet, strings + version->vna_name);
  return unmet;
}

bool
is_linked_to (const struct link_map *map, const char *name)
{
  const char *strings = table_of (map, DT_STRTAB);
  for (const ElfW (Dyn) *entry = map->l_ld; strings && entry->d_tag; entry++)
    if (entry->d_tag == DT_NEEDED
	&& strcmp (strings + entry->d_un.d_val, name) == 0)
      return true;
  return false;
}
