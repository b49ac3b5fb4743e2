/* The entry points that a tool looks up.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Those about threads, regions and tasks read only records that the caller's current task holds, so
   a signal's handler may call them.  */

#define _GNU_SOURCE
#include "sync/user_lock.h"
#include "tooling/record.h"
#include "tooling/tool.h"
#include <sched.h>
#include <string.h>

#define COUNT(ARRAY) (sizeof (ARRAY) / sizeof *(ARRAY))

/* Store VALUE at the pointer TO, unless that is null.  */
#define GIVE(TO, VALUE) ((TO) ? (void) (*(TO) = (VALUE)) : (void) 0)

/* Return how often the tool can count on EVENT.  */

static ompt_set_result_t
coverage (ompt_callbacks_t event)
{
  switch (event)
    {
    case ompt_callback_thread_begin:
    case ompt_callback_thread_end:
    case ompt_callback_parallel_begin:
    case ompt_callback_parallel_end:
    case ompt_callback_implicit_task:
    case ompt_callback_task_create:
    case ompt_callback_task_schedule:
    case ompt_callback_dependences:
    case ompt_callback_task_dependence:
    case ompt_callback_sync_region:
    case ompt_callback_sync_region_wait:
    case ompt_callback_lock_init:
    case ompt_callback_lock_destroy:
    case ompt_callback_nest_lock:
    case ompt_callback_mutex_acquire:
    case ompt_callback_mutex_acquired:
    case ompt_callback_mutex_released:
    case ompt_callback_cancel:
    case ompt_callback_control_tool:
      return ompt_set_always;
    /* A static loop is compiled inline, and nothing marks the end of a single construct.  */
    case ompt_callback_work:
      return ompt_set_sometimes;
    default:
      return event > 0 && (int) event < GOMP_TOOL_EVENTS ? ompt_set_never
							 : ompt_set_error;
    }
}

static ompt_set_result_t
set_callback (ompt_callbacks_t event, ompt_callback_t callback)
{
  if (coverage (event) >= ompt_set_sometimes)
    __atomic_store_n (&gomp_tool_callbacks[event], callback, __ATOMIC_RELEASE);
  return coverage (event);
}

static int
get_callback (ompt_callbacks_t event, ompt_callback_t *callback)
{
  ompt_callback_t found
    = coverage (event) >= ompt_set_sometimes
	? __atomic_load_n (&gomp_tool_callbacks[event], __ATOMIC_RELAXED)
	: NULL;
  if (found)
    *callback = found;
  return found != NULL;
}

struct name
{
  int number;
  const char *text;
};

/* Give the one after CURRENT among the COUNT NAMES, and return whether there is one.  */

static int
enumerate (const struct name *names, size_t count, int current, int *next,
	   const char **text)
{
  for (size_t i = 1; i < count; i++)
    if (names[i - 1].number == current)
      {
	*next = names[i].number;
	*text = names[i].text;
	return 1;
      }
  return 0;
}

static int
enumerate_states (int current, int *next, const char **text)
{
#define STATE(NAME)                        \
  {                                        \
    ompt_state_##NAME, "ompt_state_" #NAME \
  }
  static const struct name states[] = { STATE (undefined),
					STATE (work_serial),
					STATE (work_parallel),
					STATE (wait_barrier),
					STATE (wait_barrier_implicit_parallel),
					STATE (wait_barrier_implicit_workshare),
					STATE (wait_taskwait),
					STATE (wait_taskgroup),
					STATE (wait_lock),
					STATE (wait_critical),
					STATE (wait_atomic),
					STATE (wait_ordered),
					STATE (idle) };
  return enumerate (states, COUNT (states), current, next, text);
}

static int
enumerate_mutex_impls (int current, int *next, const char **text)
{
  static const struct name types[]
    = { { ompt_mutex_impl_none, "none" }, { GOMP_LOCK_FUTEX, "futex" },
	{ GOMP_LOCK_SPIN, "spin" },	  { GOMP_LOCK_TICKET, "ticket" },
	{ GOMP_LOCK_MCS, "mcs" },	  { GOMP_LOCK_COHORT, "cohort" } };
  return enumerate (types, COUNT (types), current, next, text);
}

static struct gomp_told_task *
current_task (void)
{
  const struct gomp_told_thread *thread = gomp_told_known_thread ();
  return thread ? __atomic_load_n (&thread->current, __ATOMIC_ACQUIRE) : NULL;
}

static ompt_data_t *
get_thread_data (void)
{
  struct gomp_told_thread *thread = gomp_told_known_thread ();
  return thread ? &thread->data : NULL;
}

static int
get_state (ompt_wait_id_t *awaited)
{
  const struct gomp_told_task *task = current_task ();
  GIVE (awaited, task ? task->awaited : ompt_wait_id_none);
  if (task)
    return task->state;
  return gomp_told_known_thread () ? ompt_state_idle : ompt_state_undefined;
}

/* What the next two return if there is such an ancestor.  */
enum
{
  AVAILABLE = 2
};

static int
get_parallel_info (int level, ompt_data_t **data, int *size)
{
  const struct gomp_told_task *task = level >= 0 ? current_task () : NULL;
  for (; task && level > 0; level--)
    task = task->region->encountering;
  if (task == NULL)
    return 0;
  GIVE (data, &task->region->data);
  GIVE (size, (int) task->region->size);
  return AVAILABLE;
}

static int
get_task_info (int level, int *flags, ompt_data_t **data, ompt_frame_t **frame,
	       ompt_data_t **region, int *thread_num)
{
  struct gomp_told_task *task = level >= 0 ? current_task () : NULL;
  for (; task && level > 0; level--)
    task = task->parent;
  if (task == NULL)
    return 0;
  GIVE (flags, task->flags);
  GIVE (data, &task->data);
  GIVE (frame, &task->frame);
  GIVE (region, &task->region->data);
  GIVE (thread_num, (int) task->thread_num);
  return AVAILABLE;
}

/* A task has at most one block, so there is never another.  */

static int
get_task_memory (void **address, size_t *size, int block)
{
  const struct gomp_told_task *task = block == 0 ? current_task () : NULL;
  GIVE (address, task && task->size ? task->args : NULL);
  GIVE (size, task ? task->size : 0);
  return 0;
}

static int
get_place_proc_ids (int place, int room, int *ids)
{
  int count = omp_get_place_num_procs (place);
  if (count > 0 && room > 0)
    {
      int all[count];
      omp_get_place_proc_ids (place, all);
      memcpy (ids, all, gomp_min (count, room) * sizeof *ids);
    }
  return count;
}

static int
get_partition_place_nums (int room, int *places)
{
  int count = omp_get_partition_num_places ();
  if (count > 0 && room > 0)
    {
      int all[count];
      omp_get_partition_place_nums (all);
      memcpy (places, all, gomp_min (count, room) * sizeof *places);
    }
  return count;
}

/* The caller is never known to be in a target region.  */

static int
get_target_info (uint64_t *device, ompt_id_t *target, ompt_id_t *operation)
{
  GIVE (device, 0);
  GIVE (target, ompt_id_none);
  GIVE (operation, ompt_id_none);
  return 0;
}

static uint64_t
get_unique_id (void)
{
  static uint64_t last;
  return __atomic_add_fetch (&last, 1, __ATOMIC_RELAXED);
}

ompt_interface_fn_t
gomp_tool_lookup (const char *name)
{
  /* The compiler checks each FUNCTION against the type that its NAME has.  */
#define ENTRY_AS(NAME, FUNCTION)                                        \
  {                                                                     \
    "ompt_" #NAME, (ompt_interface_fn_t) (ompt_##NAME##_t) { FUNCTION } \
  }
#define ENTRY(NAME) ENTRY_AS (NAME, NAME)
  const struct
  {
    const char *name;
    ompt_interface_fn_t function;
  } entries[] = { ENTRY (enumerate_states),
		  ENTRY (enumerate_mutex_impls),
		  ENTRY (set_callback),
		  ENTRY (get_callback),
		  ENTRY (get_thread_data),
		  ENTRY (get_state),
		  ENTRY (get_parallel_info),
		  ENTRY (get_task_info),
		  ENTRY (get_task_memory),
		  ENTRY (get_place_proc_ids),
		  ENTRY (get_partition_place_nums),
		  ENTRY (get_target_info),
		  ENTRY (get_unique_id),
		  ENTRY_AS (get_num_procs, omp_get_num_procs),
		  ENTRY_AS (get_num_places, omp_get_num_places),
		  ENTRY_AS (get_place_num, omp_get_place_num),
		  ENTRY_AS (get_num_devices, omp_get_num_devices),
		  ENTRY_AS (get_proc_id, sched_getcpu),
		  ENTRY_AS (finalize_tool, gomp_finalize_tool) };
  for (size_t i = 0; i < COUNT (entries); i++)
    if (strcmp (name, entries[i].name) == 0)
      return entries[i].function;
  return NULL;
}
