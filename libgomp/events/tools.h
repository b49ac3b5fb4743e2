/* What tools and ThreadSanitizer are told.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The observers of events.h care about time, and hear only of waits that happen.  These hooks
   care about order, and hear of every construct.  Each is called only if gomp_has_tools says so.
   The folder tooling provides them.  */

#ifndef GOMP_EVENTS_TOOLS_H
#define GOMP_EVENTS_TOOLS_H 1

#include "events/events.h"
#include "omp-tools.h"
#include <stdarg.h>

struct gomp_task;
struct gomp_task_request;
struct gomp_team;

/* A call of the library: its return address, and the address of the frame that it made.  */

struct gomp_call
{
  const void *caller;
  void *frame;
};

#define GOMP_THIS_CALL \
  ((struct gomp_call){ __builtin_return_address (0), __builtin_dwarf_cfa () })

/* What is done with a lock.  */

enum gomp_lock_step
{
  GOMP_LOCK_MADE,
  GOMP_LOCK_DESTROYED,
  GOMP_LOCK_WANTED,
  GOMP_LOCK_REFUSED,
  GOMP_LOCK_TAKEN,
  GOMP_LOCK_TAKEN_AGAIN,
  /* It is about to be let go, and has been: once of several times, or wholly.  */
  GOMP_LOCK_LEAVING,
  GOMP_LOCK_STILL_HELD,
  GOMP_LOCK_LEFT
};

/* The iteration that a doacross loop waits for: the arguments of GOMP_doacross_wait.  */

struct gomp_sink
{
  uint64_t first;
  va_list rest;
};

struct gomp_tool_hooks
{
  /* The program makes CALL, and that returns.  The other hooks come between these two.  */
  void (*called) (struct gomp_call call);
  void (*returning) (void);

  /* It asks for a region of THREADS, which begins with COUNT parts of WORK unless that is zero.  */
  void (*request) (unsigned threads, ompt_work_t work, uint64_t count);
  /* The caller starts the region of TEAM, and is back from its last.  */
  void (*fork) (struct gomp_team *team);
  void (*join) (void);
  /* The caller has entered an implicit task whose frames are below FRAME; has finished its body; and
     is to leave it.  */
  void (*implicit_begins) (void *frame);
  void (*body_ends) (void);
  void (*implicit_ends) (void);
  /* Call FN on DATA, as a team of a teams construct.  */
  void (*run_team) (void (*fn) (void *), void *data);
  /* The caller's initial task is about to be freed.  */
  void (*initial_ends) (void);

  /* The caller begins COUNT parts of WORK, and ends it.  */
  void (*work_begins) (ompt_work_t work, uint64_t count);
  void (*work_ends) (ompt_work_t work);
  /* It comes to a barrier, and leaves it.  */
  void (*barrier_begins) (void);
  void (*barrier_ends) (void);
  /* It posts the iteration COUNTS of a doacross loop, and has waited for SINK.  */
  void (*source) (const void *counts);
  void (*sink) (struct gomp_sink *sink);
  /* It takes STEP with the LOCK of KIND and HINT.  */
  void (*lock) (enum gomp_lock_step step, ompt_mutex_t kind, const void *lock,
		unsigned hint);
  /* It has found the construct WHICH cancelled, or has done so itself if ACTIVATED.  */
  void (*cancelled) (int which, bool activated);

  /* Make the task of REQUEST.  BOUNDS, if not null, replace the first two words of its arguments.  */
  void (*make_task) (const struct gomp_task_request *request,
		     const uint64_t *bounds);
  /* The caller has made the target TASK with DEPEND, which may be null; and begins and ends it.  */
  void (*target_made) (struct gomp_task *task, void **depend);
  void (*task_begins) (void);
  void (*task_ends) (bool discarded);
  /* It is about to fulfil the event of TASK.  */
  void (*fulfils) (struct gomp_task *task);
  /* What DEPEND names has finished, for a construct that makes no task.  */
  void (*depended) (void **depend);
  /* It begins a taskgroup.  */
  void (*group_begins) (void);
  /* It begins and ends the wait of KIND, a taskwait or a taskgroup.  */
  void (*wait_begins) (ompt_sync_region_t kind);
  void (*wait_ends) (ompt_sync_region_t kind);
  void (*yields) (void);
};

#pragma GCC visibility push(hidden)

extern const struct gomp_tool_hooks *gomp_tools;

#pragma GCC visibility pop

static inline bool
gomp_has_tools (void)
{
  return GOMP_HAS_HOOKS && gomp_unlikely (gomp_events.tools);
}

/* Call HOOK with the other arguments, if there are tools.  */
#define GOMP_TELL(HOOK, ...) \
  (gomp_has_tools () ? gomp_tools->HOOK (__VA_ARGS__) : (void) 0)

static inline void
gomp_leave_sink (struct gomp_sink *sink)
{
  GOMP_TELL (sink, sink);
  /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized) */
  va_end (sink->rest);
}

/* Tell of the iteration in the arguments from FIRST on, when the function returns.  */
#define GOMP_TELL_SINK(FIRST)                                        \
  struct gomp_sink sink __attribute__ ((cleanup (gomp_leave_sink))); \
  sink.first = (FIRST);                                              \
  va_start (sink.rest, FIRST)

#endif /* GOMP_EVENTS_TOOLS_H */
