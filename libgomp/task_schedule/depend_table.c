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
  FIRST_SHARERS = 4
};

/* Open addressing, at most half full.  */

struct gomp_depend_table
{
  unsigned bits;
  size_t used;
  /* Stands for the addresses that have no entry, and has only a writer.  */
  struct gomp_depend_entry rest;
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
  struct gomp_depend_table *table = parent->depend_hash;
  if (table == NULL)
    return NULL;
  const struct gomp_depend_entry *entry = probe (table, address);
  return entry->used ? entry : &table->rest;
}

const struct gomp_depend_entry *
gomp_depend_next (const struct gomp_task *parent,
		  const struct gomp_depend_entry *entry)
{
  const struct gomp_depend_table *table = parent->depend_hash;
  if (entry == NULL)
    return table ? &table->rest : NULL;
  for (entry = entry == &table->rest ? table->entries : entry + 1;
       entry < table->entries + size_of (table); entry++)
    if (entry->used)
      return entry;
  return NULL;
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
  for (unsigned i = 0; i < entry->nsharers; i++)
    if (all || gomp_depend_is_complete (entry->sharers[i]))
      gomp_depend_unuse (member, entry->sharers[i]);
    else
      entry->sharers[kept++] = entry->sharers[i];
  entry->nsharers = kept;
}

void
gomp_depend_drop_complete (struct gomp_member *member, struct gomp_task *parent,
			   const void *address)
{
  drop_tasks (member, probe (parent->depend_hash, address), false);
}

/* Drop TABLE's tasks likewise, and the entries that are left with none.  Return
   how many entries remain.  The table can no longer be probed.  */

static size_t
sweep (struct gomp_member *member, struct gomp_depend_table *table, bool all)
{
  size_t left = 0;
  drop_tasks (member, &table->rest, all);
  for (struct gomp_depend_entry *entry = table->entries;
       entry < table->entries + size_of (table); entry++)
    if (entry->used)
      {
	drop_tasks (member, entry, all);
	entry->used = entry->writer || entry->nsharers > 0;
	left += entry->used;
	if (!entry->used)
	  free (entry->sharers);
      }
  return left;
}

/* Return an empty table with at least SIZE entries.  */

static struct gomp_depend_table *
new_table (size_t size)
{
  unsigned bits = FIRST_BITS;
  while (((size_t) 1 << bits) < size)
    bits++;
  struct gomp_depend_table *table
    = gomp_malloc_cleared (sizeof *table + (sizeof *table->entries << bits));
  table->bits = bits;
  return table;
}

/* Return a table for a task of MEMBER's that has none.  */

static struct gomp_depend_table *
first_table (const struct gomp_member *member)
{
  return new_table (2 * member->tasks.last_addresses + 1);
}

/* Return a table, at most a quarter full, with what still matters of OLD, which
   is freed.  */

static struct gomp_depend_table *
rebuild (struct gomp_member *member, struct gomp_depend_table *old)
{
  size_t left = sweep (member, old, false);
  struct gomp_depend_table *table = new_table (4 * left);
  table->used = left;
  table->rest = old->rest;
  for (size_t i = 0; i < size_of (old); i++)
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
    parent->depend_hash = table
      = table ? rebuild (member, table) : first_table (member);

  struct gomp_depend_entry *entry = probe (table, address);
  if (!entry->used)
    {
      table->used++;
      entry->used = true;
      entry->address = address;
      if (gomp_unlikely (table->rest.writer != NULL))
	gomp_depend_set_writer (member, entry, table->rest.writer);
    }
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
gomp_depend_add_sharer (struct gomp_member *member,
			struct gomp_depend_entry *entry, struct gomp_task *task)
{
  if (entry->nsharers == entry->room)
    {
      drop_tasks (member, entry, false);
      if (2 * entry->nsharers >= entry->room)
	{
	  entry->room = gomp_max (2UL * entry->room, FIRST_SHARERS);
	  entry->sharers = gomp_realloc (
	    entry->sharers, entry->room * sizeof (struct gomp_task *));
	}
    }
  gomp_block_of (task)->table_uses++;
  entry->sharers[entry->nsharers++] = task;
}

void
gomp_depend_set_writer_of_all (struct gomp_member *member,
			       struct gomp_task *task)
{
  struct gomp_task *parent = task->parent;
  if (parent->depend_hash && parent->depend_hash->used > 0)
    gomp_depend_forget (member, parent);
  /* A small one, as the next such task must look through it.  */
  if (parent->depend_hash == NULL)
    parent->depend_hash = new_table (0);
  gomp_depend_set_writer (member, &parent->depend_hash->rest, task);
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
