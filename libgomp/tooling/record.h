/* The threads, regions and tasks that tools see.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Tools need data that outlives the library's own, and tasks that the scheduler does not keep
   apart.  So they get records of their own, which are counted:

     thread --> current task --> parent task --> ... --> initial task
			    \--> region

   A gomp_task points to its record while its body runs.  The sanitizer is told of order at
   addresses within the records.  */

#ifndef GOMP_TOOLING_RECORD_H
#define GOMP_TOOLING_RECORD_H 1

#include "libgomp.h"
#include "events/sanitizer.h"

struct gomp_told_region
{
  unsigned holds, size;
  ompt_data_t data;
  /* Those of ompt_callback_parallel_begin.  */
  int flags;
  const void *caller;
  /* The task that started it, which its tasks hold.  */
  struct gomp_told_task *encountering;
  /* The worksharing construct that it is combined with, or zero.  */
  ompt_work_t work;
  uint64_t count;
  /* For the sanitizer.  A thread may come to a barrier before another has left the last, so
     barriers use the two in turn.  */
  char started, barriers[2];
};

struct gomp_told_group
{
  struct gomp_told_group *outer;
};

struct gomp_told_task
{
  unsigned holds;
  ompt_data_t data;
  ompt_frame_t frame;
  int flags;
  unsigned thread_num;
  struct gomp_told_region *region;
  /* The task that made it or its region, and the one that it took over from on its thread.  */
  struct gomp_told_task *parent, *prior;
  /* Its innermost taskgroup, and which of the barriers comes next.  */
  struct gomp_told_group *group;
  unsigned phase;

  /* The caller of its present call of the library, and how many such calls it is in.  */
  const void *caller;
  unsigned calls;
  ompt_state_t state;
  ompt_wait_id_t awaited;
  bool yields, was_cancelled;
  /* The worksharing construct that it is in, or zero, and the group that this is in.  */
  ompt_work_t work;
  uint64_t count;
  const struct gomp_told_group *work_group;
  /* The kind of its next barrier, or of the one that it is in.  */
  ompt_sync_region_t barrier;
  /* The region that it has asked for or is in.  */
  unsigned requested;
  ompt_work_t requested_work;
  uint64_t requested_count;
  struct gomp_told_region *inner;

  /* An explicit task's.  */
  void (*fn) (void *);
  void *args;
  size_t size;
  bool must_run, has_event;
  /* Which of GOMP_TOLD_BODY and GOMP_TOLD_EVENT are yet to end.  */
  unsigned pending;
  gomp_mutex_t ending;
  /* The addresses that it depends on, and those that its children have.  */
  struct gomp_told_use *uses;
  size_t nuses;
  struct gomp_told_table *table;
  /* How many children with dependences it has made, its own number among such, and that of the
     last that was found to follow it.  */
  uint64_t nchildren, serial, last_sink;
  /* For the sanitizer: its making, and the ends of its children.  */
  char made, children;
};

enum
{
  GOMP_TOLD_BODY = 1,
  GOMP_TOLD_EVENT = 2
};

struct gomp_told_thread
{
  ompt_data_t data;
  bool is_worker;
  /* The task that the tool takes it to be in, or NULL.  */
  struct gomp_told_task *current;
};

#pragma GCC visibility push(hidden)

/* Set up what the next three need.  */
extern void gomp_told_prepare (void);

/* Return the caller's record, or NULL if it has none yet.  This is safe in a signal handler.  */
extern struct gomp_told_thread *gomp_told_known_thread (void);

/* Return it, first announcing the caller as a thread of TYPE if it has none.  */
extern struct gomp_told_thread *gomp_told_thread (ompt_thread_t type);

/* Announce the end of the caller, if it has a record.  */
extern void gomp_told_end_thread (void);

/* Return how many workers have been announced and have not ended.  */
extern unsigned gomp_told_workers (void);

/* Announce the caller and its initial task, if the tool gave them records as it started.  */
extern void gomp_told_catch_up (void);

/* Return the record of the caller's task, which the tool is now known to see as current.  */
extern struct gomp_told_task *gomp_told_self (void);

/* Make TASK, which may be null, the caller's current one, with no event.  */
extern void gomp_told_enter (struct gomp_told_task *task);

/* Return a new region of SIZE, and a new task with FLAGS of PARENT in REGION.  The caller holds
   them.  */
extern struct gomp_told_region *gomp_told_new_region (unsigned size);
extern struct gomp_told_task *
gomp_told_new_task (int flags, struct gomp_told_task *parent,
		    struct gomp_told_region *region);

/* Hold TASK, which may be null, and return it; and let it or a REGION go.  */
extern struct gomp_told_task *gomp_told_hold (struct gomp_told_task *task);
extern void gomp_told_drop (struct gomp_told_task *task);
extern void gomp_told_drop_region (struct gomp_told_region *region);

/* Begin an initial task in the caller's gomp_task, as number INDEX of COUNT that PARENT starts.
   PARENT may be null.  */
extern void gomp_told_begin_initial (struct gomp_told_task *parent,
				     unsigned count, unsigned index);

/* End the implicit or initial task of the caller's gomp_task.  */
extern void gomp_told_end_implicit (void);

#pragma GCC visibility pop

/* Return the state of TASK when it does not wait.  */

static inline ompt_state_t
gomp_told_working (const struct gomp_told_task *task)
{
  return task->region->encountering ? ompt_state_work_parallel
				    : ompt_state_work_serial;
}

#endif /* GOMP_TOOLING_RECORD_H */
