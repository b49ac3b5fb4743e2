/* Which of a task's children last used each address.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Only the parent's thread touches its table, so it has no lock.  A child that
   ends does not remove itself: the table keeps the child's memory, and drops
   complete children whenever it would otherwise grow.

   A child that writes all memory empties the table, and is the writer of every
   address that has no entry.  */

#ifndef GOMP_TASK_SCHEDULE_DEPEND_TABLE_H
#define GOMP_TASK_SCHEDULE_DEPEND_TABLE_H 1

#include "task_schedule/depend_list.h"
#include "task_schedule/task.h"

/* What a complete task has in place of its list of successors.  */
#define GOMP_SUCCESSORS_RELEASED ((struct gomp_edge *) 1)

struct gomp_depend_entry
{
  const void *address;
  /* The last child to write there, if any, and those that have shared it since.  */
  struct gomp_task *writer, **sharers;
  unsigned nsharers, room;
  /* What the sharers do: GOMP_ACCESS_READ or GOMP_ACCESS_SET.  */
  unsigned char sharing;
  bool used;
};

#pragma GCC visibility push(hidden)

/* Return the entry of PARENT's table that stands for ADDRESS, or NULL if there is no
   table.  */
extern const struct gomp_depend_entry *
gomp_depend_find (const struct gomp_task *parent, const void *address);

/* Return the entry of PARENT's table after ENTRY, the first if that is null, or NULL
   after the last.  */
extern const struct gomp_depend_entry *
gomp_depend_next (const struct gomp_task *parent,
		  const struct gomp_depend_entry *entry);

/* Return ADDRESS's own entry, and make it and the table if need be.  MEMBER is the
   caller.  */
extern struct gomp_depend_entry *gomp_depend_entry (struct gomp_member *member,
						    struct gomp_task *parent,
						    const void *address);

/* Note in ENTRY that TASK is the latest to write, or to share.  */
extern void gomp_depend_set_writer (struct gomp_member *member,
				    struct gomp_depend_entry *entry,
				    struct gomp_task *task);
extern void gomp_depend_add_sharer (struct gomp_member *member,
				    struct gomp_depend_entry *entry,
				    struct gomp_task *task);

/* Drop the complete tasks from PARENT's entry for ADDRESS, which it has.  */
extern void gomp_depend_drop_complete (struct gomp_member *member,
				       struct gomp_task *parent,
				       const void *address);

/* Note in the table of its parent that TASK is the latest to write everywhere.  */
extern void gomp_depend_set_writer_of_all (struct gomp_member *member,
					   struct gomp_task *task);

#pragma GCC visibility pop

/* Return whether TASK, which a table keeps, is complete.  Pairs with the release
   in gomp_depend_release.  */

static inline bool
gomp_depend_is_complete (const struct gomp_task *task)
{
  return __atomic_load_n (&task->successors, __ATOMIC_ACQUIRE)
	 == GOMP_SUCCESSORS_RELEASED;
}

/* Note that the table of its parent, whose thread is MEMBER, names TASK once
   less.  */

static inline void
gomp_depend_unuse (struct gomp_member *member, struct gomp_task *task)
{
  if (--gomp_block_of (task)->table_uses == 0)
    gomp_release_task (member, task);
}

#endif /* GOMP_TASK_SCHEDULE_DEPEND_TABLE_H */
