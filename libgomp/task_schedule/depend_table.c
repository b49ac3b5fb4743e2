/* Which of a task's children last used each address.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/depend_table.h"

enum
{
  FIRST_BITS = 4,
  /* A new table has room for as many addresses as the thread's last had, up to where
     clearing it in vain would take a microsecond.  */
  MOST_EXPECTED = 127,
  FIRST_READERS = 4
};

/* Open addressing, at most half full.  */

struct gomp_depend_table
{
  unsigned bits;
  size_t used;
  struct gomp_depend_entry entries[];
};

static size_t
size_of (const struct gomp_depend_table *table)
{
  return (size_t) 1 << table->bits;
}

/* Return TABLE's entry for ADDRESS, or the unused one where that would go.  */

static struct gomp_depend_entry *
probe (struct gomp_depend_table *table, const void *address)
{
  size_t index = gomp_hash_address (address) >> (64 - table->bits);
  while (table->entries[index].used && table->entries[index].address != address)
    index = (index + 1) & (size_of (table) - 1);
  return &table->entries[index];
}

const struct gomp_depend_entry *
gomp_depend_find (const struct gomp_task *parent, const void *address)
{
  const struct gomp_depend_entry *entry
    = parent->depend_hash ? probe (parent->depend_hash, address) : NULL;
  return entry && entry->used ? entry : NULL;
}

/* Drop ENTRY's tasks: ALL, or those that are complete.  */

static void
drop_tasks (struct gomp_member *member, struct gomp_depend_entry *entry,
	    bool all)
{
  if (entry->writer && (all || gomp_depend_is_complete (entry->writer)))
    {
      gomp_depend_unuse (member, entry->writer);
      entry->writer = NULL;
    }

  unsigned kept = 0;
  for (unsigned i = 0; i < entry->nreaders; i++)
    if (all || gomp_depend_is_complete (entry->readers[i]))
      gomp_depend_unuse (member, entry->readers[i]);
    else
      entry->readers[kept++] = entry->readers[i];
  entry->nreaders = kept;
}

/* Drop TABLE's tasks likewise, and the entries that are left with none.  Return
   how many entries remain.  The table can no longer be probed.  */

static size_t
sweep (struct gomp_member *member, struct gomp_depend_table *table, bool all)
{
  size_t left = 0;
  for (struct gomp_depend_entry *entry = table->entries;
       entry < table->entries + size_of (table); entry++)
    if (entry->used)
      {
	drop_tasks (member, entry, all);
	entry->used = entry->writer || entry->nreaders > 0;
	left += entry->used;
	if (!entry->used)
	  free (entry->readers);
      }
  return left;
}

/* Return a table, at most a quarter full, with what still matters of OLD, which
   may be null and is freed.  */

static struct gomp_depend_table *
rebuild (struct gomp_member *member, struct gomp_depend_table *old)
{
  size_t left = old ? sweep (member, old, false) : 0;
  unsigned bits = FIRST_BITS;
  size_t size = old ? 4 * left : 2 * member->tasks.last_addresses + 1;
  while (((size_t) 1 << bits) < size)
    bits++;

  struct gomp_depend_table *table
    = gomp_malloc_cleared (sizeof *table + (sizeof *table->entries << bits));
  table->bits = bits;
  table->used = left;
  for (size_t i = 0; old && i < size_of (old); i++)
    if (old->entries[i].used)
      *probe (table, old->entries[i].address) = old->entries[i];
  free (old);
  return table;
}

struct gomp_depend_entry *
gomp_depend_entry (struct gomp_member *member, struct gomp_task *parent,
		   const void *address)
{
  struct gomp_depend_table *table = parent->depend_hash;
  if (table == NULL || 2 * table->used >= size_of (table))
    parent->depend_hash = table = rebuild (member, table);

  struct gomp_depend_entry *entry = probe (table, address);
  table->used += !entry->used;
  entry->used = true;
  entry->address = address;
  return entry;
}

void
gomp_depend_set_writer (struct gomp_member *member,
			struct gomp_depend_entry *entry, struct gomp_task *task)
{
  gomp_block_of (task)->table_uses++;
  drop_tasks (member, entry, true);
  entry->writer = task;
}

void
gomp_depend_add_reader (struct gomp_member *member,
			struct gomp_depend_entry *entry, struct gomp_task *task)
{
  if (entry->nreaders == entry->room)
    {
      drop_tasks (member, entry, false);
      if (2 * entry->nreaders >= entry->room)
	{
	  entry->room = gomp_max (2UL * entry->room, FIRST_READERS);
	  entry->readers = gomp_realloc (
	    entry->readers, entry->room * sizeof (struct gomp_task *));
	}
    }
  gomp_block_of (task)->table_uses++;
  entry->readers[entry->nreaders++] = task;
}

void
gomp_depend_forget (struct gomp_member *member, struct gomp_task *task)
{
  member->tasks.last_addresses
    = gomp_min (task->depend_hash->used, MOST_EXPECTED);
  sweep (member, task->depend_hash, true);
  free (task->depend_hash);
  task->depend_hash = NULL;
}
