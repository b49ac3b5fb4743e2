/* Running a task at once.  See undeferred.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/undeferred.h"

struct gomp_task *
gomp_new_ready_block (struct gomp_member *member)
{
  struct gomp_task *task = gomp_block_take (member);
  gomp_init_counts (task, GOMP_TASK_EXPLICIT);
  task->creator = task->member = member;
  task->next = NULL;
  return task;
}

void
gomp_leave_undeferred (struct gomp_member *member, struct gomp_task *task)
{
  gomp_end_body (member, task);
  if (gomp_counts (task) == 0)
    {
      gomp_block_give (member, task);
      return;
    }

  /* It was not counted at all, and now its subtree must be.  */
  task->scope = gomp_current_scope (task->parent);
  task->scope->own_count += GOMP_COUNT_SUBTREE;
  task->adopted = true;
  gomp_complete_task (member, task);
}
