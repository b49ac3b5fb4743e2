/* What tools are told of the dependences of tasks.  See dependences.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "tooling/dependences.h"
#include "task_schedule/depend_list.h"
#include "tooling/tool.h"

enum
{
  FIRST_BUCKETS = 16
};

/* Some tasks that are held.  */

struct tasks
{
  struct gomp_told_task **tasks;
  size_t count, room;
};

struct node
{
  struct node *next;
  const void *address;
  /* For the sanitizer: the ends of the tasks with each access.  */
  char ended[GOMP_ACCESS_WRITE + 1];
  /* For the tool: the last tasks, which may run side by side with ACCESS, and those before them.  */
  enum gomp_access access;
  struct tasks last, before;
};

struct gomp_told_table
{
  /* This stands for all memory, which every task with a dependence reads.  */
  struct node all;
  struct node **buckets;
  size_t nbuckets, count;
};

struct gomp_told_use
{
  struct node *node;
  enum gomp_access access;
};

static struct node **
bucket_of (const struct gomp_told_table *table, const void *address)
{
  return &table->buckets[(gomp_hash ((uintptr_t) address) >> 32)
			 % table->nbuckets];
}

static void
grow (struct gomp_told_table *table)
{
  struct gomp_told_table old = *table;
  table->nbuckets = 2 * old.nbuckets ?: FIRST_BUCKETS;
  table->buckets
    = gomp_malloc_cleared (table->nbuckets * sizeof (struct node *));
  for (size_t i = 0; i < old.nbuckets; i++)
    for (struct node *node; (node = old.buckets[i]);)
      {
	struct node **bucket = bucket_of (table, node->address);
	old.buckets[i] = node->next;
	node->next = *bucket;
	*bucket = node;
      }
  free (old.buckets);
}

/* Return what ITEM stands for among the children of PARENT.  */

static struct gomp_told_use
use_of (struct gomp_told_task *parent, struct gomp_depend_item item)
{
  struct gomp_told_table *table = parent->table
    = parent->table ?: gomp_malloc_cleared (sizeof *table);
  if (item.access == GOMP_ACCESS_ALL)
    return (struct gomp_told_use){ &table->all, GOMP_ACCESS_WRITE };
  if (table->count == table->nbuckets)
    grow (table);
  struct node **link = bucket_of (table, item.address);
  while (*link && (*link)->address != item.address)
    link = &(*link)->next;
  if (*link == NULL)
    {
      *link = gomp_malloc_cleared (sizeof **link);
      (*link)->address = item.address;
      table->count++;
    }
  return (struct gomp_told_use){ *link, item.access };
}

static void
clear (struct tasks *some)
{
  for (size_t i = 0; i < some->count; i++)
    gomp_told_drop (some->tasks[i]);
  free (some->tasks);
  *some = (struct tasks){ 0 };
}

static void
drop_complete (struct tasks *some)
{
  size_t kept = 0;
  for (size_t i = 0; i < some->count; i++)
    if (__atomic_load_n (&some->tasks[i]->pending, __ATOMIC_RELAXED))
      some->tasks[kept++] = some->tasks[i];
    else
      gomp_told_drop (some->tasks[i]);
  some->count = kept;
}

/* Tell the tool of the unfinished tasks that TASK follows by USE.  */

static void
link_task (struct gomp_told_task *task, struct gomp_told_use use)
{
  struct node *node = use.node;
  if (use.access == GOMP_ACCESS_WRITE || use.access != node->access)
    {
      clear (&node->before);
      node->before = node->last;
      node->last = (struct tasks){ 0 };
      node->access = use.access;
    }
  for (size_t i = 0; i < node->before.count; i++)
    {
      struct gomp_told_task *source = node->before.tasks[i];
      /* The tool may free its data for a task once it has heard of its end.  */
      gomp_mutex_lock (&source->ending);
      if (source != task && source->last_sink != task->serial
	  && source->pending)
	GOMP_CALL_BACK (task_dependence, task_dependence, &source->data,
			&task->data);
      source->last_sink = task->serial;
      gomp_mutex_unlock (&source->ending);
    }

  struct tasks *last = &node->last;
  if (last->count == last->room)
    {
      drop_complete (last);
      last->room = 2 * last->count + 1;
      last->tasks = gomp_realloc (
	last->tasks, last->room * sizeof (struct gomp_told_task *));
    }
  last->tasks[last->count++] = gomp_told_hold (task);
}

/* Return item INDEX of the list DEPEND as a tool sees it.  The list does not tell out from inout.  */

static ompt_dependence_t
describe (void **depend, size_t index)
{
  static const ompt_dependence_type_t types[]
    = { [GOMP_ACCESS_READ] = ompt_dependence_type_in,
	[GOMP_ACCESS_SET] = ompt_dependence_type_inoutset,
	[GOMP_ACCESS_WRITE] = ompt_dependence_type_inout,
	[GOMP_ACCESS_ALL] = ompt_dependence_type_inout_all_memory };
  struct gomp_depend_item item = gomp_depend_item (depend, index);
  return (ompt_dependence_t){ { .ptr = (void *) item.address },
			      gomp_depend_is_mutual (depend, index)
				? ompt_dependence_type_mutexinoutset
				: types[item.access] };
}

void
gomp_told_add_dependences (struct gomp_told_task *task, void **depend)
{
  struct gomp_told_task *parent = task->parent;
  size_t count = gomp_depend_count (depend);
  if (count == 0)
    return;

  ompt_dependence_t *list = gomp_malloc (count * sizeof *list);
  task->uses = gomp_malloc ((count + 1) * sizeof *task->uses);
  task->nuses = count + 1;
  for (size_t i = 0; i < count; i++)
    {
      list[i] = describe (depend, i);
      task->uses[i] = use_of (parent, gomp_depend_item (depend, i));
    }
  task->uses[count]
    = (struct gomp_told_use){ &parent->table->all, GOMP_ACCESS_READ };
  GOMP_CALL_BACK (dependences, dependences, &task->data, list, (int) count);
  free (list);

  task->serial = ++parent->nchildren;
  if (gomp_tool_callback (ompt_callback_task_dependence))
    for (size_t i = 0; i < task->nuses; i++)
      link_task (task, task->uses[i]);
}

/* Tell the sanitizer that the caller follows the tasks that USE does.  Only earlier ones can have
   ended.  */

static void
follow (struct gomp_told_use use)
{
  for (enum gomp_access access = 0; access <= GOMP_ACCESS_WRITE; access++)
    if (access != use.access || access == GOMP_ACCESS_WRITE)
      gomp_comes_after (&use.node->ended[access]);
}

void
gomp_told_follow_predecessors (const struct gomp_told_task *task)
{
  for (size_t i = 0; i < task->nuses; i++)
    follow (task->uses[i]);
}

void
gomp_told_precede_successors (const struct gomp_told_task *task)
{
  for (size_t i = 0; i < task->nuses; i++)
    gomp_comes_before (&task->uses[i].node->ended[task->uses[i].access]);
}

void
gomp_told_depended (void **depend)
{
  struct gomp_told_task *self = gomp_told_self ();
  for (size_t i = 0, count = gomp_depend_count (depend); i < count; i++)
    follow (use_of (self, gomp_depend_item (depend, i)));
  if (self->table)
    follow ((struct gomp_told_use){ &self->table->all, GOMP_ACCESS_READ });
}

void
gomp_told_forget_children (struct gomp_told_task *task)
{
  struct gomp_told_table *table = task->table;
  if (table == NULL)
    return;
  clear (&table->all.last);
  clear (&table->all.before);
  for (size_t i = 0; i < table->nbuckets; i++)
    for (struct node *node = table->buckets[i]; node; node = node->next)
      {
	clear (&node->last);
	clear (&node->before);
      }
}

void
gomp_told_children_ended (struct gomp_told_task *task)
{
  struct gomp_told_table *table = task->table;
  if (table == NULL)
    return;
  gomp_told_forget_children (task);
  for (size_t i = 0; i < table->nbuckets; i++)
    for (struct node *node; (node = table->buckets[i]); free (node))
      table->buckets[i] = node->next;
  free (table->buckets);
  free (table);
  task->table = NULL;
}

void
gomp_told_free_dependences (struct gomp_told_task *task)
{
  gomp_told_children_ended (task);
  free (task->uses);
}
