/* Number a file's vertices from 0, with no gaps and in the same order.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "../support.h"
#include "edges.h"
#include <string.h>

/* A hash table from a vertex's name to its number, at most half full.  */
struct table
{
  size_t size, used;
  struct slot
  {
    uint64_t name;
    int number;
    bool used;
  } * slots;
};

/* Return the slot of TABLE that has NAME, or would have it.  */

static struct slot *
find (const struct table *table, uint64_t name)
{
  for (size_t i = bench_hash (name);; i++)
    {
      struct slot *slot = &table->slots[i & (table->size - 1)];
      if (!slot->used || slot->name == name)
	return slot;
    }
}

/* Give TABLE a number of slots, SIZE, that is a power of two.  */

static void
resize (struct table *table, size_t size)
{
  struct table old = *table;
  table->size = size;
  ALLOCATE (table->slots, size);
  memset (table->slots, 0, size * sizeof *table->slots);
  for (size_t i = 0; i < old.size; i++)
    if (old.slots[i].used)
      *find (table, old.slots[i].name) = old.slots[i];
  free (old.slots);
}

/* Add NAME to TABLE, unless it is there.  */

static void
insert (struct table *table, uint64_t name)
{
  struct slot *slot = find (table, name);
  table->used += !slot->used;
  *slot = (struct slot){ .name = name, .used = true };
  if (2 * table->used > table->size)
    resize (table, 2 * table->size);
}

/* Order the names at A and B for qsort.  */

static int
compare_names (const void *a, const void *b)
{
  uint64_t x = *(const uint64_t *) a, y = *(const uint64_t *) b;
  return (x > y) - (x < y);
}

/* Replace the names at the ends of EDGES, which came from TEXT, by numbers.
   Keeping their order keeps whatever locality the file has.  */

void
edges_renumber (const struct text *text, struct edges *edges)
{
  struct table table = { 0 };
  resize (&table, 2);
  for (long i = 0; i < edges->count; i++)
    for (int end = 0; end < EDGE_ENDS; end++)
      insert (&table, edges->ends[i][end]);

  edges_set_vertices (text, edges, table.used);
  for (size_t i = 0, count = 0; i < table.size; i++)
    if (table.slots[i].used)
      edges->names[count++] = table.slots[i].name;
  qsort (edges->names, table.used, sizeof *edges->names, compare_names);
  for (int v = 0; v < edges->vertices; v++)
    find (&table, edges->names[v])->number = v;

  for (long i = 0; i < edges->count; i++)
    for (int end = 0; end < EDGE_ENDS; end++)
      edges->ends[i][end] = find (&table, edges->ends[i][end])->number;
  free (table.slots);
}
