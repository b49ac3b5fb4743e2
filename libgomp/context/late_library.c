/* Finding a C++ library that was loaded after us, as by Python.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* dlsym would wait for the loader's lock, which the primary thread holds if it starts a
   region in a constructor.  So this reads the library's own table of symbols.  It does
   so only once code that needs the library is to run, as it is then ready for use.  */

#define _GNU_SOURCE
#include "context/carrier.h"
#include <link.h>
#include <string.h>

gomp_exception_finder_t *gomp_found_exception_finder;

struct quest
{
  uintptr_t code;
  /* The C++ library that the file with that code needs.  */
  const char *library;
};

static const ElfW (Dyn) * dynamic_section (const struct dl_phdr_info *file)
{
  static const ElfW (Dyn) none = { .d_tag = DT_NULL };
  for (int i = 0; i < file->dlpi_phnum; i++)
    if (file->dlpi_phdr[i].p_type == PT_DYNAMIC)
      return (const void *) (file->dlpi_addr + file->dlpi_phdr[i].p_vaddr);
  return &none;
}

/* Return FILE's table with the dynamic TAG, or NULL.  */

static const void *
table (const struct dl_phdr_info *file, int tag)
{
  /* The loader makes these addresses absolute on most processors.  */
  for (const ElfW (Dyn) *entry = dynamic_section (file); entry->d_tag; entry++)
    if (entry->d_tag == tag)
      return (const char *) entry->d_un.d_ptr
	     + (entry->d_un.d_ptr < file->dlpi_addr ? file->dlpi_addr : 0);
  return NULL;
}

static bool
holds (const struct dl_phdr_info *file, uintptr_t address)
{
  for (int i = 0; i < file->dlpi_phnum; i++)
    if (file->dlpi_phdr[i].p_type == PT_LOAD
	&& address - file->dlpi_addr - file->dlpi_phdr[i].p_vaddr
	     < file->dlpi_phdr[i].p_memsz)
      return true;
  return false;
}

static int
find_need (struct dl_phdr_info *file, size_t size, void *data)
{
  struct quest *quest = data;
  (void) size;
  if (!holds (file, quest->code))
    return 0;
  const char *names = table (file, DT_STRTAB);
  for (const ElfW (Dyn) *entry = dynamic_section (file); entry->d_tag; entry++)
    if (entry->d_tag == DT_NEEDED
	&& strncmp (names + entry->d_un.d_val, "libstdc++", 9) == 0)
      quest->library = names + entry->d_un.d_val;
  return 1;
}

/* Return the address of the function NAME in FILE, by its GNU hash table, or zero.  */

static uintptr_t
look_up (const struct dl_phdr_info *file, const char *name)
{
  const struct
  {
    uint32_t buckets, first, filter_words, shift;
    ElfW (Addr) filter[];
  } *head = table (file, DT_GNU_HASH);
  const ElfW (Sym) *symbols = table (file, DT_SYMTAB);
  const char *names = table (file, DT_STRTAB);
  if (head == NULL)
    return 0;

  uint32_t hash = 5381;
  for (const char *c = name; *c; c++)
    hash = hash * 33 + *c;
  const uint32_t *buckets = (const void *) &head->filter[head->filter_words];
  const uint32_t *chains = buckets + head->buckets;
  for (uint32_t i = buckets[hash % head->buckets]; i;
       i = chains[i - head->first] & 1 ? 0 : i + 1)
    if (strcmp (names + symbols[i].st_name, name) == 0)
      return file->dlpi_addr + symbols[i].st_value;
  return 0;
}

static int
find_function (struct dl_phdr_info *file, size_t size, void *data)
{
  const struct quest *quest = data;
  (void) size;
  if (strstr (file->dlpi_name, quest->library) == NULL)
    return 0;
  /* The library has unique symbols, so it is never unloaded.  */
  uintptr_t address = look_up (file, "__cxa_get_globals");
  if (address)
    __atomic_store_n (&gomp_found_exception_finder,
		      (gomp_exception_finder_t *) address, __ATOMIC_RELAXED);
  return 1;
}

void
gomp_seek_exception_finder (const void *code)
{
  struct quest quest = { (uintptr_t) code, NULL };
  if (gomp_exception_finder () == NULL)
    dl_iterate_phdr (find_need, &quest);
  if (quest.library)
    dl_iterate_phdr (find_function, &quest);
}
