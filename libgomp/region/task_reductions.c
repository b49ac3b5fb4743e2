/* Task reductions.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each thread has a private copy of each variable, which every task that runs on
   it uses.  The compiler's code initialises and combines them.  The library
   allocates them, and finds a task its thread's copy.  */

#include "task_schedule/task.h"
#include <string.h>

/* The compiler's description of a set of variables, as an array of words.  */

struct __attribute__ ((may_alias)) set
{
  uintptr_t count;
  /* The bytes of one thread's copies.  */
  uintptr_t size;
  /* The compiler gives their alignment, and we replace it with their start.  */
  uintptr_t copies;
  uintptr_t allocator;
  /* The construct's next set.  We link the last to the enclosing construct's. */
  struct set *next;
  /* Ours.  */
  uintptr_t begins_construct, copies_end;
  /* In the order of their offsets.  */
  struct variable
  {
    uintptr_t address, offset, unused;
  } variables[];
};

/* Make the sets in DATA those of GROUP.  They get copies for NTHREADS, or share
   those of ORIGINAL, which another thread registered for the same construct.  */

static void
register_sets (struct gomp_taskgroup *group, uintptr_t *data,
	       const uintptr_t *original, unsigned nthreads)
{
  const struct set *shared = (const struct set *) original;
  struct set *last = NULL;

  for (struct set *set = (struct set *) data; set; last = set, set = set->next)
    {
      size_t size = set->size * nthreads;
      if (shared)
	{
	  set->copies = shared->copies;
	  shared = shared->next;
	}
      else
	set->copies = (uintptr_t) memset (
	  gomp_aligned_alloc (set->copies, size), 0, size);
      set->copies_end = set->copies + size;
      set->begins_construct = last == NULL;
    }
  if (last)
    last->next = (struct set *) group->reductions;
  group->reductions = data;
}

void
GOMP_taskgroup_reduction_register (uintptr_t *data)
{
  struct gomp_thread *thr = gomp_thread ();
  if (thr->ts.team == NULL)
    {
      gomp_team_for_lone_thread ();
      GOMP_taskgroup_start ();
    }
  register_sets (thr->task->taskgroup, data, NULL, omp_get_num_threads ());
}

ialias (GOMP_taskgroup_reduction_register)

void
GOMP_taskgroup_reduction_unregister (uintptr_t *data)
{
  const struct set *set = (const struct set *) data;
  do
    {
      gomp_aligned_free ((void *) set->copies);
      set = set->next;
    }
  while (set && !set->begins_construct);
}

struct gomp_taskgroup *
gomp_parallel_reduction_register (uintptr_t *data, unsigned nthreads)
{
  struct gomp_taskgroup *group = gomp_malloc_cleared (sizeof *group);
  register_sets (group, data, NULL, nthreads);
  return group;
}

void
gomp_workshare_taskgroup_start (void)
{
  struct gomp_thread *thr = gomp_thread ();
  if (thr->ts.team == NULL)
    gomp_team_for_lone_thread ();
  GOMP_taskgroup_start ();
  thr->task->taskgroup->workshare = true;
}

void
gomp_workshare_task_reduction_register (uintptr_t *data, uintptr_t *original)
{
  struct gomp_thread *thr = gomp_thread ();
  register_sets (thr->task->taskgroup, data, original, thr->ts.team->nthreads);
}

void
GOMP_workshare_task_reduction_unregister (bool cancelled)
{
  struct gomp_thread *thr = gomp_thread ();
  uintptr_t *data = thr->task->taskgroup->reductions;

  /* Our barrier works in a cancelled region too, in which the other threads may
     still be destroying their copies.  */
  (void) cancelled;
  GOMP_taskgroup_end ();
  gomp_team_barrier_wait (&thr->ts.team->barrier);
  if (thr->ts.team_id == 0)
    GOMP_taskgroup_reduction_unregister (data);
}

/* A variable's place among the copies of a set.  */

struct found
{
  const struct set *set;
  uintptr_t offset;
};

/* Find ADDRESS, which is a variable of one of SETS or some thread's copy.  */

static struct found
find (const struct set *sets, uintptr_t address)
{
  for (const struct set *set = sets; set; set = set->next)
    for (uintptr_t i = 0; i < set->count; i++)
      if (set->variables[i].address == address)
	return (struct found){ set, set->variables[i].offset };
  for (const struct set *set = sets; set; set = set->next)
    if (address >= set->copies && address < set->copies_end)
      return (struct found){ set, (address - set->copies) % set->size };
  gomp_fatal ("couldn't find matching task_reduction or reduction with task "
	      "modifier for %p",
	      (void *) address);
}

/* Return the variable whose copy is FOUND.  */

static void *
original_of (struct found found)
{
  for (uintptr_t i = 0; i < found.set->count; i++)
    if (found.set->variables[i].offset == found.offset)
      return (void *) found.set->variables[i].address;
  gomp_fatal ("an in_reduction item is only part of a task_reduction item");
}

void
GOMP_task_reduction_remap (size_t count, size_t originals, void **items)
{
  /* Each of the COUNT ITEMS becomes the caller's copy.  The variables behind the
     first ORIGINALS are stored after them.  */
  struct gomp_thread *thr = gomp_thread ();
  const struct gomp_taskgroup *group = thr->task ? thr->task->taskgroup : NULL;
  const struct set *sets
    = group ? (const struct set *) group->reductions : NULL;

  for (size_t i = 0; i < count; i++)
    {
      struct found found = find (sets, (uintptr_t) items[i]);
      items[i] = (void *) (found.set->copies + thr->ts.team_id * found.set->size
			   + found.offset);
      if (i < originals)
	items[count + i] = original_of (found);
    }
}
