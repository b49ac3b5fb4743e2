/* The routines about groups and stealing, for C, C++ and Fortran.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/groups.h"
#include "hierarchical_schedule/hierarchy.h"
#include "hierarchical_schedule/switches.h"

/* Return the caller's cursor, or NULL if it has no other thread in its team. */

static const struct gomp_cursor *
own_cursor (void)
{
  struct gomp_thread *thr = gomp_thread ();
  return gomp_thread_alone (thr) ? NULL : gomp_cursor_of (thr);
}

/* What the routines tell of the caller's team, or outside a region of its next.  */

struct outline
{
  unsigned size_limit, ngroups, own_size;
};

static struct outline
outline_of (const struct gomp_groups *groups, unsigned own)
{
  return (struct outline){ gomp_groups_size_limit (groups), groups->ngroups,
			   groups->masters[own + 1] - groups->masters[own] };
}

/* Return the outline for a caller that has no other thread in its team.  */

static struct outline
outline_alone (void)
{
  if (gomp_thread ()->ts.level > 0)
    return outline_of (
      &(struct gomp_groups){ 1, 1, (unsigned[]){ 0, 1 }, NULL }, 0);

  struct gomp_groups groups;
  gomp_groups_init_next (&groups);
  struct outline outline = outline_of (&groups, 0);
  gomp_groups_destroy (&groups);
  return outline;
}

int
omp_get_max_thread_group_size (void)
{
  const struct gomp_cursor *cursor = own_cursor ();
  return (int) (cursor ? cursor->hierarchy->size_limit
		       : outline_alone ().size_limit);
}

int
omp_get_num_thread_groups (void)
{
  const struct gomp_cursor *cursor = own_cursor ();
  return (int) (cursor ? cursor->hierarchy->groups.ngroups
		       : outline_alone ().ngroups);
}

int
omp_get_thread_group_size (void)
{
  const struct gomp_cursor *cursor = own_cursor ();
  return (int) (cursor ? gomp_cursor_members (cursor)
		       : outline_alone ().own_size);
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
  return cursor && !cursor->finished ? (int) cursor->batch.owner
				     : omp_get_thread_group_num ();
}

void
omp_set_hierarchical_stealing (int enabled)
{
  gomp_set_switch (GOMP_SWITCH_NO_STEALING, !enabled);
}

int
omp_get_hierarchical_stealing (void)
{
  return !gomp_icv (false)->hierarchical.no_stealing;
}

void
omp_set_hierarchical_static (int enabled)
{
  gomp_set_switch (GOMP_SWITCH_STATIC,
		   enabled ? GOMP_NEXT_STATIC : GOMP_NEXT_NOT_STATIC);
}

int
omp_get_hierarchical_static (void)
{
  return gomp_next_is_static ();
}

void
omp_set_loop_partitioner (gomp_partitioner_t partitioner)
{
  gomp_set_switch (GOMP_SWITCH_PARTITIONER, (uintptr_t) partitioner);
}

void
omp_set_after_stealing_fun (gomp_steal_callback_t callback)
{
  gomp_set_switch (GOMP_SWITCH_CALLBACK, (uintptr_t) callback);
}
