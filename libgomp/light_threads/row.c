/* A row of threads.  See row.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "light_threads/row.h"
#include <string.h>

enum
{
  LEAST_ROOM = 64
};

static void
move (struct gomp_row_entry *to, const struct gomp_row_entry *from,
      unsigned count)
{
  if (count > 0)
    memmove (to, from, count * sizeof *to);
}

void
gomp_row_make_room (struct gomp_thread_row *row)
{
  unsigned length = gomp_row_length (row);
  if (2 * length >= row->room)
    {
      row->room = gomp_max (3UL * length, LEAST_ROOM);
      row->entries
	= gomp_realloc (row->entries, row->room * sizeof *row->entries);
    }
  unsigned back = (row->room - length) / 2;
  move (&row->entries[back], &row->entries[row->back], length);
  row->back = back;
  row->front = back + length;
}

void
gomp_row_insert_behind (struct gomp_thread_row *row,
			struct gomp_row_entry entry)
{
  if (row->back == 0 || row->front == row->room)
    gomp_row_make_room (row);

  /* Threads are mostly woken in the order in which they ran, or in the reverse.  */
  struct gomp_row_entry *entries = row->entries;
  unsigned low = row->back;
  for (unsigned high = entries[low].rank > entry.rank ? low : row->front;
       low < high;)
    if (entries[(low + high) / 2].rank > entry.rank)
      high = (low + high) / 2;
    else
      low = (low + high) / 2 + 1;

  if (low - row->back <= row->front - low)
    {
      move (&entries[row->back - 1], &entries[row->back], low - row->back);
      row->back--;
      low--;
    }
  else
    move (&entries[low + 1], &entries[low], row->front++ - low);
  entries[low] = entry;
}

struct mthr *
gomp_row_remove (struct gomp_thread_row *row, unsigned index)
{
  struct gomp_row_entry *entries = row->entries;
  struct mthr *thread = entries[index].thread;
  if (index - row->back < row->front - index)
    {
      move (&entries[row->back + 1], &entries[row->back], index - row->back);
      row->back++;
    }
  else
    move (&entries[index], &entries[index + 1], --row->front - index);
  return thread;
}

void
gomp_row_reverse_front (struct gomp_thread_row *row, unsigned count)
{
  for (unsigned i = 0; i < count / 2; i++)
    {
      struct gomp_row_entry *low = &row->entries[row->front - count + i];
      struct gomp_row_entry *high = &row->entries[row->front - 1 - i];
      struct gomp_row_entry entry = *low;
      *low = *high;
      *high = entry;
    }
}
