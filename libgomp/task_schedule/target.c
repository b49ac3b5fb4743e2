/* The tasks of target constructs with nowait.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Upstream's gomp_target_task_fn does the work.  On the host it is one step.  For
   a device it is two, mapping and unmapping, between which the task is in no
   queue: the thread that launched it and the plugin that reports its end both
   come by, and the second queues it.  */

#include "task_schedule/target.h"
#include "task_schedule/create.h"
#include "task_schedule/depend.h"
#include "task_schedule/queue.h"
#include "task_schedule/throttle.h"
#include <string.h>

/* A target construct's arguments.  Its arrays die when the call returns.  */

struct construct
{
  size_t mapnum, nargs;
  void **hostaddrs, **args;
  size_t *sizes;
  unsigned short *kinds;
  /* Whether it has a body, and so firstprivate data.  */
  bool has_body;
};

/* Return how many words the null-terminated ARGS have, which may be null.  */

static size_t
count_args (void **args)
{
  size_t count = 0;
  if (args == NULL)
    return 0;
  while (args[count])
    count += (intptr_t) args[count] & GOMP_TARGET_ARG_SUBSEQUENT_PARAM ? 2 : 1;
  return count + 1;
}

/* Return the alignment of map INDEX of CONSTRUCT if its data is to be copied, or
   else zero.  */

static size_t
private_alignment (const struct construct *construct, size_t index)
{
  unsigned kind = construct->kinds[index];
  return construct->has_body && (kind & 0xff) == GOMP_MAP_FIRSTPRIVATE
	     && construct->hostaddrs[index]
	   ? (size_t) 1 << (kind >> 8)
	   : 0;
}

/* Copy the SIZE bytes at DATA to *ROOM with ALIGN, advance *ROOM, and return the
   copy.  */

static void *
append (char **room, const void *data, size_t size, size_t align)
{
  char *copy = gomp_align_up (*room, align);
  if (size > 0)
    memcpy (copy, data, size);
  *room = copy + size;
  return copy;
}

/* Return a copy of CONSTRUCT, in one allocation.  */

static struct gomp_target_task *
copy_construct (const struct construct *construct)
{
  size_t count = construct->mapnum;
  size_t size = sizeof (struct gomp_target_task)
		+ (count + construct->nargs) * sizeof (void *)
		+ count * (sizeof (size_t) + sizeof (unsigned short));
  for (size_t i = 0; i < count; i++)
    if (private_alignment (construct, i))
      size += private_alignment (construct, i) + construct->sizes[i];

  struct gomp_target_task *copy = gomp_malloc (size);
  char *room = (char *) (copy + 1);
  *copy = (struct gomp_target_task){ .mapnum = count };
  copy->hostaddrs
    = append (&room, construct->hostaddrs, count * sizeof (void *), 1);
  if (construct->args)
    copy->args
      = append (&room, construct->args, construct->nargs * sizeof (void *), 1);
  copy->sizes = append (&room, construct->sizes, count * sizeof (size_t), 1);
  copy->kinds
    = append (&room, construct->kinds, count * sizeof (unsigned short), 1);
  for (size_t i = 0; i < count; i++)
    if (private_alignment (construct, i))
      copy->hostaddrs[i]
	= append (&room, construct->hostaddrs[i], construct->sizes[i],
		  private_alignment (construct, i));
  return copy;
}

/* Note that the launch or the run on the device of TASK has ended, and if both
   have, queue it to be unmapped.  */

static void
rejoin (struct gomp_task *task)
{
  if (__atomic_add_fetch (&task->endings, 1, __ATOMIC_ACQ_REL) < 2)
    return;

  struct gomp_member *creator = task->creator;
  struct gomp_team *team = creator->team;
  ((struct gomp_target_task *) task->fn_data)->state
    = GOMP_TARGET_TASK_FINISHED;
  task->features |= GOMP_TASK_MUST_RUN;
  gomp_begin_visit (team);
  gomp_queue_task (NULL, task,
		   (struct gomp_destination){ GOMP_TO_ANYWHERE, 0 });
  gomp_event_notify (&creator->tasks.doorbell);
  gomp_end_visit (team);
}

static bool
runs_on_device (const struct gomp_target_task *target)
{
  return target->devicep
	 && (target->devicep->capabilities & GOMP_OFFLOAD_CAP_OPENMP_400);
}

bool
gomp_run_target_task (struct gomp_task *task)
{
  bool is_told = gomp_has_tools () && !runs_on_device (task->fn_data);
  if (is_told)
    gomp_tools->task_begins ();
  bool goes_on = gomp_target_task_fn (task->fn_data);
  if (is_told)
    gomp_tools->task_ends (false);
  if (!goes_on)
    return true;
  rejoin (task);
  return false;
}

void
GOMP_PLUGIN_target_task_completion (void *data)
{
  rejoin (((struct gomp_target_task *) data)->task);
}

bool
gomp_create_target_task (struct gomp_device_descr *device, void (*fn) (void *),
			 size_t mapnum, void **hostaddrs, size_t *sizes,
			 unsigned short *kinds, unsigned flags, void **depend,
			 void **args, enum gomp_target_task_state state)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_member *member = thr->ts.member;
  if (gomp_tasks_cancelled (member->team, thr->task->taskgroup))
    return true;
  /* The caller moves the data itself if nothing is in its way.  */
  if (state == GOMP_TARGET_TASK_DATA
      && !(depend && gomp_depend_would_block (thr->task, depend)))
    {
      if (depend)
	GOMP_TELL (depended, depend);
      return false;
    }

  struct gomp_task *task
    = gomp_new_task (thr, fn, 0, GOMP_TASK_IS_TARGET | GOMP_TASK_HAS_HEAP_ARGS);
  struct gomp_target_task *target = copy_construct (&(struct construct){
    mapnum, count_args (args), hostaddrs, args, sizes, kinds, fn != NULL });
  target->task = task;
  target->state = state;
  target->flags = flags;
  target->devicep = device;
  target->fn = fn;
  task->fn_data = gomp_block_of (task)->heap_args = target;
  task->endings = 0;
  if (gomp_has_tools () && !runs_on_device (target))
    {
      task->features |= GOMP_TASK_MUST_RUN;
      gomp_tools->target_made (task, depend);
    }

  if (gomp_admit_task (member, task, depend))
    {
      /* A device is set to work at once, as the team may have no other thread. */
      if (runs_on_device (target))
	gomp_run_task (thr, task, thr->task);
      else
	gomp_queue_task (member, task, gomp_block_of (task)->destination);
    }
  gomp_throttle (thr);
  return true;
}
