/* The routines about groups and stealing, for C, C++ and Fortran.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/groups.h"
#include "hierarchical_schedule/hierarchy.h"

/* Return the caller's cursor, or NULL if it has no other thread in its team. */

static const struct gomp_cursor *
own_cursor (void)
{
  struct gomp_thread *thr = gomp_thread ();
  return gomp_thread_alone (thr) ? NULL : gomp_cursor_of (thr);
}

int
omp_get_max_thread_group_size (void)
{
  return (int) gomp_groups_size_limit ();
}

int
omp_get_num_thread_groups (void)
{
  const struct gomp_cursor *cursor = own_cursor ();
  return cursor ? (int) cursor->hierarchy->ngroups : 1;
}

int
omp_get_thread_group_size (void)
{
  const struct gomp_cursor *cursor = own_cursor ();
  return cursor ? (int) gomp_cursor_members (cursor) : 1;
}

int
omp_get_thread_group_num (void)
{
  const struct gomp_cursor *cursor = own_cursor ();
  return cursor ? (int) cursor->group : 0;
}

int
omp_get_thread_group_pos (void)
{
  const struct gomp_cursor *cursor = own_cursor ();
  return cursor ? (int) (cursor->thread - gomp_cursor_master (cursor)) : 0;
}

int
omp_get_thread_group_master_num (void)
{
  const struct gomp_cursor *cursor = own_cursor ();
  return cursor ? (int) gomp_cursor_master (cursor) : 0;
}

int
omp_get_gws_owner_thread_group_num (void)
{
  const struct gomp_cursor *cursor = gomp_thread ()->ts.cursor;
  return cursor ? (int) cursor->batch.owner : omp_get_thread_group_num ();
}

void
omp_set_hierarchical_stealing (int enabled)
{
  gomp_icv (true)->hierarchical.no_stealing = !enabled;
}

int
omp_get_hierarchical_stealing (void)
{
  return !gomp_icv (false)->hierarchical.no_stealing;
}

void
omp_set_loop_partitioner (gomp_partitioner_t partitioner)
{
  struct gomp_hier_icv *icv = &gomp_icv (true)->hierarchical;
  icv->partitioner = partitioner;
  icv->partitioner_level = gomp_thread ()->ts.level;
}

void
omp_set_after_stealing_fun (gomp_steal_callback_t callback)
{
  gomp_icv (true)->hierarchical.on_steal = callback;
}
