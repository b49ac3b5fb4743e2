/* What each thread has seen, and how it is collected.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread writes only to its own recorder.  But a process may exit while its
   other threads run, and even after a region they may still be leaving its
   barrier.  So a recorder has a flag, which its thread holds during each report.
   At exit the collector takes every flag for good, and ends what is still open.
   A thread that finds its flag taken reports nothing, and so never waits.  */

#ifndef GOMP_OBSERVE_RECORDER_H
#define GOMP_OBSERVE_RECORDER_H 1

#include "observe/estimate.h"
#include "observe/listener.h"
#include "observe/track.h"

/* A thread's totals at a barrier, and the constructs that it has met.  */

struct gomp_phase_mark
{
  int64_t worked, locked;
  uint64_t loops, singles;
  const void *share;
};

/* A thread's progress through a region's phases.  See phase.c.  */

struct gomp_phases
{
  uint64_t ended;
  enum gomp_phase_kind last_kind;
  struct gomp_phase_mark began;
};

/* An activity that has begun.  */

struct gomp_frame
{
  struct gomp_subject subject;
  /* The code that started the enclosing region, if that is known.  */
  const void *caller;
  /* Found at the start, so that the end needs no memory.  */
  struct gomp_row *row;
  /* That of the innermost region, which may be this, or NULL.  */
  struct gomp_row *region;
  int64_t begin;
  /* The recorder's totals at that time.  */
  int64_t waited, in_tasks, cost;
  struct gomp_figures figures;
  struct gomp_record *record;

  /* For a region or a loop: what its team shares, unless that has one thread;
     which of the team's regions it is; and how many of the region's loops came before.  */
  struct gomp_observed_team *team;
  unsigned serial;
  uint64_t loops;

  /* For a region: whether the thread began it outside any other, and its phases.  */
  bool outermost;
  struct gomp_phases phases;

  /* For a loop: whether SPACE is known, and whether the schedule reports chunks
     itself.  The chunk that it runs, if any, and which iterations are at home. */
  bool has_space, reports_chunks;
  enum gomp_loop_clause clause;
  struct gomp_space space;
  struct gomp_span chunk, home;
  struct gomp_record *chunk_record;
};

struct gomp_findings
{
  struct gomp_tally tally;
  struct gomp_trace trace;
};

struct gomp_recorder
{
  bool held GOMP_OWN_LINE;
  unsigned depth, capacity;
  struct gomp_frame *frames;
  /* All the time that it has waited, and that its tasks have had to
     themselves.  */
  int64_t waited, in_tasks;
  /* The part of its waiting that was for locks.  */
  int64_t locked;
  /* What gomp_run_delay last said.  */
  uint64_t delay;
  /* When it asked for a chunk, if that request is being timed, or else zero.  */
  int64_t asked;
  /* What gomp_observe_request said of the region that it is about to start.  */
  const void *requested, *requester;
  struct gomp_findings findings;

  /* Guarded by the lock of the list of recorders.  */
  struct gomp_recorder *next GOMP_OWN_LINE, **link;
};

#pragma GCC visibility push(hidden)

/* Get ready for threads to record.  */
extern void gomp_recorders_init (void);

/* Take and return the caller's recorder, or return NULL if it cannot be had.  */
extern struct gomp_recorder *gomp_recorder_take (void);

/* In the child of a fork, forget all that was recorded.  */
extern void gomp_recorders_after_fork (void);

/* Stop all recording, and store what was found in *FINDINGS.  Return whether that
   is all of it.  */
extern bool gomp_recorders_collect (struct gomp_findings *findings);

/* Begin an activity on SUBJECT in SELF, under CALLER, and return its frame.  That
   moves when the next one begins.  */
extern struct gomp_frame *gomp_frame_begin (struct gomp_recorder *self,
					    struct gomp_subject subject,
					    const void *caller);

/* End SELF's innermost activity at the time NOW.  */
extern void gomp_frame_end (struct gomp_recorder *self, int64_t now);

/* End the chunk of the loop in SELF's FRAME, if it has one, at the time NOW.  That
   counts only if the chunk is traced.  */
extern void gomp_frame_end_chunk (struct gomp_recorder *self,
				  struct gomp_frame *frame, int64_t now);

#pragma GCC visibility pop

/* Give SELF back.  Pairs with the acquire in try_hold.  */

static inline void
gomp_recorder_release (struct gomp_recorder *self)
{
  __atomic_store_n (&self->held, false, __ATOMIC_RELEASE);
}

/* Return SELF's innermost frame if it is of ACTIVITY, or else NULL.  */

static inline struct gomp_frame *
gomp_frame_of (const struct gomp_recorder *self, enum gomp_activity activity)
{
  struct gomp_frame *frame
    = self->depth ? &self->frames[self->depth - 1] : NULL;
  return frame && frame->subject.activity == activity ? frame : NULL;
}

/* Return the code that started the region that SELF is in, or NULL.  */

static inline const void *
gomp_region_caller (const struct gomp_recorder *self)
{
  return self->depth ? self->frames[self->depth - 1].caller : NULL;
}

/* Return the time in nanoseconds, which all threads agree on.  */

static inline int64_t
gomp_observe_now (void)
{
  struct timespec now;
  clock_gettime (CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C (1000000000) + now.tv_nsec;
}

#endif /* GOMP_OBSERVE_RECORDER_H */
