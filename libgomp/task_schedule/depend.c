/* Dependences between sibling tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A new task adds an edge to the list of each sibling that it must follow.  A
   task that completes closes its list with one exchange, so an edge is either
   added before that and then released, or refused.  Neither takes a lock.

   mutexinoutset is taken as inout, which runs the tasks of a set one at a time
   in the order in which they were made.  */

#include "task_schedule/depend.h"
#include "task_schedule/affinity.h"
#include "task_schedule/depend_table.h"
#include "task_schedule/search.h"

/* Keeps a task blocked while its edges are still being added.  */
#define STILL_ENTERING (1U << 31)

enum
{
  /* The edges in each allocation beyond the block's own, of which the first
     links to the allocation before.  */
  HEAP_EDGES = 32,
  /* How many edges are followed to see whether a task is waited for.  */
  EDGES_FOLLOWED = 64
};

struct item
{
  const void *address;
  bool writes;
};

/* The compiler's list is

     COUNT, WRITTEN, addresses...				    or
     0, COUNT, WRITTEN, MUTEXINOUTSET, READ, addresses..., depobjs...

   with the addresses in the order of those counts.  A depobj is an address and a
   kind.  */

static size_t
count_items (void **depend)
{
  return (uintptr_t) (depend[0] ? depend[0] : depend[1]);
}

static struct item
item_at (void **depend, size_t index)
{
  if (depend[0])
    return (struct item){ depend[2 + index], index < (uintptr_t) depend[1] };

  size_t written = (uintptr_t) depend[2] + (uintptr_t) depend[3];
  if (index < written + (uintptr_t) depend[4])
    return (struct item){ depend[5 + index], index < written };

  void **object = depend[5 + index];
  uintptr_t kind = (uintptr_t) object[1];
  if (kind < GOMP_DEPEND_IN || kind > GOMP_DEPEND_MUTEXINOUTSET)
    gomp_fatal ("unknown omp_depend_t dependence type %d", (int) kind);
  return (struct item){ object[0], kind != GOMP_DEPEND_IN };
}

/* A task whose edges are being added.  */

struct linker
{
  struct gomp_task *task;
  struct gomp_edge *next, *end;
  unsigned edges;
};

static struct linker
begin_linking (struct gomp_task *task)
{
  struct gomp_block *block = gomp_block_of (task);
  task->blockers = STILL_ENTERING;
  block->heap_edges = NULL;
  return (struct linker){ task, block->edges, block->edges + GOMP_BLOCK_EDGES,
			  0 };
}

/* Return whether LINKER's task, which now has all its edges, is ready.  */

static bool
end_linking (const struct linker *linker)
{
  return linker->edges == 0
	 || __atomic_sub_fetch (&linker->task->blockers,
				STILL_ENTERING - linker->edges,
				__ATOMIC_ACQ_REL)
	      == 0;
}

static void
free_edges (struct gomp_task *task)
{
  for (struct gomp_edge *edges = gomp_block_of (task)->heap_edges; edges;)
    {
      struct gomp_edge *earlier = edges->next;
      free (edges);
      edges = earlier;
    }
}

/* Make LINKER's task follow EARLIER, unless that is null, itself or complete.  */

static void
follow (struct linker *linker, struct gomp_task *earlier)
{
  if (earlier == NULL || earlier == linker->task)
    return;
  if (linker->next == linker->end)
    {
      struct gomp_block *block = gomp_block_of (linker->task);
      struct gomp_edge *edges = gomp_malloc (HEAP_EDGES * sizeof *edges);
      edges->next = block->heap_edges;
      block->heap_edges = edges;
      linker->next = edges + 1;
      linker->end = edges + HEAP_EDGES;
    }

  /* Releases the edge to EARLIER's end, or acquires that end.  */
  struct gomp_edge *edge = linker->next;
  edge->successor = linker->task;
  edge->next = __atomic_load_n (&earlier->successors, __ATOMIC_ACQUIRE);
  while (edge->next != GOMP_SUCCESSORS_RELEASED)
    if (__atomic_compare_exchange_n (&earlier->successors, &edge->next, edge,
				     true, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
      {
	linker->next++;
	linker->edges++;
	return;
      }
}

/* Make LINKER's task, which WRITES or reads, follow the tasks of ENTRY.  */

static void
follow_entry (struct linker *linker, const struct gomp_depend_entry *entry,
	      bool writes)
{
  /* The readers follow the writer already.  */
  if (!writes || entry->nreaders == 0)
    follow (linker, entry->writer);
  else
    for (unsigned i = 0; i < entry->nreaders; i++)
      follow (linker, entry->readers[i]);
}

bool
gomp_depend_enter (struct gomp_member *member, struct gomp_task *task,
		   void **depend)
{
  struct linker linker = begin_linking (task);
  task->features |= GOMP_TASK_HAS_DEPEND;
  task->successors = NULL;
  /* The event of a detachable task may be fulfilled at any time.  */
  __atomic_add_fetch (&task->holds, 1, __ATOMIC_RELAXED);
  gomp_block_of (task)->table_uses = 1;

  for (size_t i = 0, count = count_items (depend); i < count; i++)
    {
      struct item item = item_at (depend, i);
      struct gomp_depend_entry *entry
	= gomp_depend_entry (member, task->parent, item.address);
      follow_entry (&linker, entry, item.writes);
      if (item.writes)
	gomp_depend_set_writer (member, entry, task);
      else
	gomp_depend_add_reader (member, entry, task);
    }
  gomp_depend_unuse (member, task);
  return end_linking (&linker);
}

void
gomp_depend_release (struct gomp_member *member, struct gomp_task *task)
{
  free_edges (task);
  struct gomp_edge *edge = __atomic_exchange_n (
    &task->successors, GOMP_SUCCESSORS_RELEASED, __ATOMIC_ACQ_REL);
  while (edge)
    {
      /* The edge and its task are not ours to read once we cease to block it.
	 A marker's thread is rung when TASK is counted down.  */
      struct gomp_task *successor = edge->successor;
      bool is_marker = successor->kind == GOMP_TASK_MARKER;
      edge = edge->next;
      if (__atomic_sub_fetch (&successor->blockers, 1, __ATOMIC_ACQ_REL) == 0
	  && !is_marker)
	gomp_queue_task (member, successor,
			 gomp_block_of (successor)->destination);
    }
}

/* Do as gomp_depend_leads_to, following at most *BUDGET edges.  */

static bool
leads_to (const struct gomp_task *task, const struct gomp_task *marker,
	  int *budget)
{
  for (const struct gomp_edge *edge
       = __atomic_load_n (&task->successors, __ATOMIC_RELAXED);
       edge; edge = edge->next)
    if (edge->successor == marker || --*budget < 0
	|| (edge->successor->kind != GOMP_TASK_MARKER
	    && leads_to (edge->successor, marker, budget)))
      return true;
  return false;
}

bool
gomp_depend_leads_to (const struct gomp_task *task,
		      const struct gomp_task *marker)
{
  /* None of the tasks on the way can start, so their edges stay as they are.  */
  int budget = EDGES_FOLLOWED;
  return (task->features & GOMP_TASK_HAS_DEPEND)
	 && leads_to (task, marker, &budget);
}

void
gomp_task_maybe_wait_for_dependencies (void **depend)
{
  /* The parent makes no other child meanwhile, so the table need not know.  */
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  struct gomp_task *marker = gomp_block_take (member);
  marker->kind = GOMP_TASK_MARKER;

  struct linker linker = begin_linking (marker);
  for (size_t i = 0, count = count_items (depend); i < count; i++)
    {
      struct item item = item_at (depend, i);
      const struct gomp_depend_entry *entry
	= gomp_depend_find (thr->task, item.address);
      if (entry)
	follow_entry (&linker, entry, item.writes);
    }

  if (!end_linking (&linker))
    {
      struct gomp_search search = gomp_search_within_task (thr);
      search.wanted = marker;
      while (__atomic_load_n (&marker->blockers, __ATOMIC_ACQUIRE) != 0
	     && !search.abandoned)
	gomp_search_step (thr, &search);
      gomp_search_end (member, &search);
      /* Edges still lead to it.  */
      if (search.abandoned)
	return;
    }
  free_edges (marker);
  gomp_block_give (member, marker);
}

void
GOMP_taskwait_depend (void **depend)
{
  struct gomp_thread *thr = gomp_thread ();
  if (thr->task && thr->task->depend_hash
      && !gomp_tasks_cancelled (thr->ts.team, thr->task->taskgroup))
    gomp_task_maybe_wait_for_dependencies (depend);
}

bool
gomp_depend_would_block (const struct gomp_task *parent, void **depend)
{
  for (size_t i = 0, count = count_items (depend); i < count; i++)
    {
      struct item item = item_at (depend, i);
      const struct gomp_depend_entry *entry
	= gomp_depend_find (parent, item.address);
      if (entry && entry->writer && !gomp_depend_is_complete (entry->writer))
	return true;
      for (unsigned j = 0; entry && item.writes && j < entry->nreaders; j++)
	if (!gomp_depend_is_complete (entry->readers[j]))
	  return true;
    }
  return false;
}

void
gomp_depend_written_data (void **depend, struct gomp_task_data *data)
{
  /* Data that is only read can be in many caches at once.  */
  for (size_t i = 0, count = count_items (depend); i < count; i++)
    {
      struct item item = item_at (depend, i);
      if (item.writes)
	gomp_add_data (data, item.address, 0);
    }
}
