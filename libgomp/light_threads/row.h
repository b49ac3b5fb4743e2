/* A row of threads, which can be taken from at both ends.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The front is what its CPU runs next, and the back is what a thief takes.  It is an
   array, so a thief that takes many touches none of them.  Its queue's lock guards it.  */

#ifndef GOMP_LIGHT_THREADS_ROW_H
#define GOMP_LIGHT_THREADS_ROW_H 1

#include "support/machine.h"

struct gomp_row_entry
{
  uint64_t rank;
  struct mthr *thread;
};

struct gomp_thread_row
{
  /* The entries from BACK up to FRONT are in use.  */
  struct gomp_row_entry *entries;
  unsigned back, front, room;
};

#pragma GCC visibility push(hidden)

/* Give ROW room at both its ends.  */
extern void gomp_row_make_room (struct gomp_thread_row *row);

/* The part of gomp_row_insert for a thread that does not go in front.  */
extern void gomp_row_insert_behind (struct gomp_thread_row *row,
				    struct gomp_row_entry entry);

/* Take the thread at INDEX of ROW's entries.  */
extern struct mthr *gomp_row_remove (struct gomp_thread_row *row,
				     unsigned index);

/* Reverse the order of the COUNT threads at ROW's front.  */
extern void gomp_row_reverse_front (struct gomp_thread_row *row,
				    unsigned count);

#pragma GCC visibility pop

static inline unsigned
gomp_row_length (const struct gomp_thread_row *row)
{
  return row->front - row->back;
}

static inline void
gomp_row_add_front (struct gomp_thread_row *row, struct mthr *thread,
		    uint64_t rank)
{
  if (gomp_unlikely (row->front == row->room))
    gomp_row_make_room (row);
  row->entries[row->front++] = (struct gomp_row_entry){ rank, thread };
}

static inline void
gomp_row_add_entry_back (struct gomp_thread_row *row,
			 struct gomp_row_entry entry)
{
  if (gomp_unlikely (row->back == 0))
    gomp_row_make_room (row);
  row->entries[--row->back] = entry;
}

static inline void
gomp_row_add_back (struct gomp_thread_row *row, struct mthr *thread)
{
  gomp_row_add_entry_back (row, (struct gomp_row_entry){ 0, thread });
}

/* Add THREAD to ROW, which is in the order of RANK with the highest in front.  */

static inline void
gomp_row_insert (struct gomp_thread_row *row, struct mthr *thread,
		 uint64_t rank)
{
  if (row->front == row->back || row->entries[row->front - 1].rank <= rank)
    gomp_row_add_front (row, thread, rank);
  else
    gomp_row_insert_behind (row, (struct gomp_row_entry){ rank, thread });
}

/* Take the thread at the front of ROW, which has one.  */

static inline struct mthr *
gomp_row_take (struct gomp_thread_row *row)
{
  return row->entries[--row->front].thread;
}

#endif /* GOMP_LIGHT_THREADS_ROW_H */
