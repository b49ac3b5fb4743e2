/* Dependences between sibling tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A new task adds an edge to the list of each sibling that it must follow.  A
   task that completes closes its list with one exchange, so an edge is either
   added before that and then released, or refused.  Neither takes a lock.

   Tasks that read an address follow all of an inoutset before them, and those of an
   inoutset follow all the readers.  So that this takes M + N edges and not M * N, a
   join stands between the two sets, as the address's writer.  It has edges like a task,
   but is never queued or counted: whoever releases its last edge releases its own,
   before the task that it followed counts as complete.  */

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

/* Make LINKER's task follow EARLIER, unless that is itself or complete.  */

static void
follow (struct linker *linker, struct gomp_task *earlier)
{
  if (earlier == linker->task)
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

/* Return how many tasks of ENTRY a new one with ACCESS follows, and store where they
   are in *TASKS.  */

static inline unsigned
predecessors (const struct gomp_depend_entry *entry, enum gomp_access access,
	      struct gomp_task *const **tasks)
{
  /* The sharers follow the writer already.  */
  bool after_sharers = entry->nsharers > 0 && access != entry->sharing;
  *tasks = after_sharers ? entry->sharers : &entry->writer;
  return after_sharers ? entry->nsharers : entry->writer != NULL;
}

/* Make LINKER's task, which has ACCESS, follow the tasks of ENTRY.  */

static inline void
follow_entry (struct linker *linker, const struct gomp_depend_entry *entry,
	      enum gomp_access access)
{
  struct gomp_task *const *tasks;
  for (unsigned i = 0, count = predecessors (entry, access, &tasks); i < count;
       i++)
    follow (linker, tasks[i]);
}

/* Return the entry of PARENT's that ITEM meets after ENTRY, the first if that is null,
   or NULL after the last.  */

static inline const struct gomp_depend_entry *
next_met (const struct gomp_task *parent, struct gomp_depend_item item,
	  const struct gomp_depend_entry *entry)
{
  if (gomp_unlikely (item.access == GOMP_ACCESS_ALL))
    return gomp_depend_next (parent, entry);
  return entry ? NULL : gomp_depend_find (parent, item.address);
}

/* Make LINKER's task follow the children of PARENT that ITEM puts before it.  */

static void
follow_item (struct linker *linker, const struct gomp_task *parent,
	     struct gomp_depend_item item)
{
  for (const struct gomp_depend_entry *entry = NULL;
       (entry = next_met (parent, item, entry));)
    follow_entry (linker, entry, item.access);
}

/* Begin to link TASK, which others may then follow.  The caller has one of its
   table's uses.  */

static struct linker
begin_entering (struct gomp_task *task)
{
  task->successors = NULL;
  gomp_block_of (task)->table_uses = 1;
  return begin_linking (task);
}

/* Let the successors of JOIN go, as it follows nothing any more.  */

static void
pass_join (struct gomp_member *member, struct gomp_task *join)
{
  gomp_depend_release (member, join);
  gomp_release_task (member, join);
}

/* Put a join in place of the sharers of ENTRY, as MEMBER.  */

static __attribute__ ((noinline)) void
join_sharers (struct gomp_member *member, struct gomp_depend_entry *entry)
{
  struct gomp_task *join = gomp_block_take (member);
  join->kind = GOMP_TASK_JOIN;
  /* One for the table, and one until it is passed.  */
  join->holds = 2;
  struct linker linker = begin_entering (join);
  follow_entry (&linker, entry, GOMP_ACCESS_WRITE);
  gomp_depend_set_writer (member, entry, join);
  gomp_depend_unuse (member, join);
  if (end_linking (&linker))
    pass_join (member, join);
}

/* Make LINKER's task, a new child of MEMBER's, follow those that ITEM puts before it,
   and note it for those to come.  */

static inline void
enter_item (struct gomp_member *member, struct linker *linker,
	    struct gomp_depend_item item)
{
  struct gomp_task *task = linker->task;
  if (gomp_unlikely (item.access == GOMP_ACCESS_ALL))
    {
      follow_item (linker, task->parent, item);
      gomp_depend_set_writer_of_all (member, task);
      return;
    }

  struct gomp_depend_entry *entry
    = gomp_depend_entry (member, task->parent, item.address);
  if (item.access != GOMP_ACCESS_WRITE
      && gomp_unlikely (item.access != entry->sharing) && entry->nsharers > 0)
    {
      /* A task that is in both sets can run beside neither.  */
      if (entry->sharers[entry->nsharers - 1] == task)
	item.access = GOMP_ACCESS_WRITE;
      else
	join_sharers (member, entry);
    }

  follow_entry (linker, entry, item.access);
  if (item.access == GOMP_ACCESS_WRITE)
    gomp_depend_set_writer (member, entry, task);
  else
    {
      entry->sharing = item.access;
      gomp_depend_add_sharer (member, entry, task);
    }
}

bool
gomp_depend_enter (struct gomp_member *member, struct gomp_task *task,
		   void **depend)
{
  struct linker linker = begin_entering (task);
  task->features |= GOMP_TASK_HAS_DEPEND;
  /* The event of a detachable task may be fulfilled at any time.  */
  __atomic_add_fetch (&task->holds, 1, __ATOMIC_RELAXED);

  for (size_t i = 0, count = gomp_depend_count (depend); i < count; i++)
    enter_item (member, &linker, gomp_depend_item (depend, i));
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
	 A marker's thread is rung when TASK is counted down.  No join follows a join,
	 so the recursion is one level deep.  */
      struct gomp_task *successor = edge->successor;
      enum gomp_task_kind kind = successor->kind;
      edge = edge->next;
      if (__atomic_sub_fetch (&successor->blockers, 1, __ATOMIC_ACQ_REL) != 0)
	continue;
      if (gomp_likely (kind == GOMP_TASK_EXPLICIT))
	gomp_queue_task (member, successor,
			 gomp_block_of (successor)->destination);
      else if (kind == GOMP_TASK_JOIN)
	pass_join (member, successor);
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

/* Return whether ITEM would make a new child of PARENT wait.  If not, add to *PASSED
   how many tasks it would have followed.  */

static inline bool
item_blocks (const struct gomp_task *parent, struct gomp_depend_item item,
	     size_t *passed)
{
  for (const struct gomp_depend_entry *entry = NULL;
       (entry = next_met (parent, item, entry));)
    {
      struct gomp_task *const *tasks;
      unsigned count = predecessors (entry, item.access, &tasks);
      for (unsigned i = 0; i < count; i++)
	if (!gomp_depend_is_complete (tasks[i]))
	  return true;
      *passed += count;
    }
  return false;
}

bool
gomp_depend_would_block (const struct gomp_task *parent, void **depend)
{
  size_t passed = 0;
  for (size_t i = 0, count = gomp_depend_count (depend); i < count; i++)
    if (item_blocks (parent, gomp_depend_item (depend, i), &passed))
      return true;
  return false;
}

/* Return whether a child of THR's task with DEPEND has nothing to wait for.  Such a
   child does not enter the table, so drop what the next would pass again.  */

static bool
passes_at_once (struct gomp_thread *thr, void **depend)
{
  for (size_t i = 0, count = gomp_depend_count (depend);
       i < count && thr->task->depend_hash; i++)
    {
      struct gomp_depend_item item = gomp_depend_item (depend, i);
      size_t passed = 0;
      if (item_blocks (thr->task, item, &passed))
	return false;
      if (gomp_unlikely (item.access == GOMP_ACCESS_ALL))
	gomp_depend_forget (thr->ts.member, thr->task);
      else if (passed > 1)
	gomp_depend_drop_complete (thr->ts.member, thr->task, item.address);
    }
  return true;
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
  for (size_t i = 0, count = gomp_depend_count (depend); i < count; i++)
    follow_item (&linker, thr->task, gomp_depend_item (depend, i));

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
  passes_at_once (thr, depend);
  GOMP_TELL (depended, depend);
}

void
gomp_depend_await (struct gomp_thread *thr, void **depend)
{
  if (!passes_at_once (thr, depend))
    gomp_task_maybe_wait_for_dependencies (depend);
}

void
GOMP_taskwait_depend (void **depend)
{
  struct gomp_thread *thr = gomp_thread ();
  if (thr->task && thr->task->depend_hash
      && !gomp_tasks_cancelled (thr->ts.team, thr->task->taskgroup))
    gomp_depend_await (thr, depend);
}

static void
do_nothing (void *unused)
{
  (void) unused;
}

void
GOMP_taskwait_depend_nowait (void **depend)
{
  /* With nothing to wait for, later tasks have nothing to inherit from it.  */
  struct gomp_thread *thr = gomp_thread ();
  if (thr->task && !passes_at_once (thr, depend))
    GOMP_task (do_nothing, &depend, NULL, 0, 1, true, GOMP_TASK_FLAG_DEPEND,
	       depend, 0, NULL);
}

void
gomp_depend_written_data (void **depend, struct gomp_task_data *data)
{
  /* Data that tasks share can be in many caches at once.  */
  for (size_t i = 0, count = gomp_depend_count (depend); i < count; i++)
    {
      struct gomp_depend_item item = gomp_depend_item (depend, i);
      if (item.access == GOMP_ACCESS_WRITE)
	gomp_add_data (data, item.address, 0);
    }
}
