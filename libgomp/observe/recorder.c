/* What each thread has seen, and how it is collected.  See recorder.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "observe/recorder.h"
#include <string.h>

/* A report takes microseconds.  One that has not ended in this time has been
   interrupted, as by a signal handler that calls exit.  */
#define PATIENCE_NS INT64_C (3000000000)

/* Not a thread variable, as we may use no more static TLS than stock libgomp. */
static pthread_key_t key;

/* The lock guards the list, and what the threads that have ended found.  */
static gomp_mutex_t lock;
static struct gomp_recorder *recorders;
static struct gomp_findings retired;

static bool collecting;

/* Take RECORDER if it is free.  The release lets a thread that the collector has
   shut out see COLLECTING.  */

static bool
try_hold (struct gomp_recorder *recorder)
{
  return !__atomic_exchange_n (&recorder->held, true, __ATOMIC_ACQ_REL);
}

/* End the activities of RECORDER, which the caller holds, and add all that it
   found to RETIRED.  */

static void
retire (struct gomp_recorder *recorder)
{
  for (int64_t now = gomp_observe_now (); recorder->depth > 0;)
    gomp_frame_end (recorder, now);
  gomp_tally_merge (&retired.tally, &recorder->findings.tally);
  gomp_trace_merge (&retired.trace, &recorder->findings.trace);
}

/* Retire and free the recorder in DATA, whose thread is ending.  */

static void
thread_ends (void *data)
{
  struct gomp_recorder *self = data;
  gomp_mutex_lock (&lock);
  bool ours = try_hold (self);
  if (ours)
    {
      retire (self);
      *self->link = self->next;
      if (self->next)
	self->next->link = self->link;
    }
  gomp_mutex_unlock (&lock);
  if (ours)
    {
      gomp_tally_free (&self->findings.tally);
      free (self->frames);
      gomp_aligned_free (self);
    }
}

void
gomp_recorders_init (void)
{
  if (pthread_key_create (&key, thread_ends) != 0)
    gomp_fatal ("could not create the key for GOMP_STATS and GOMP_TRACE");
}

/* Return a new recorder for the caller.  */

static struct gomp_recorder *
new_recorder (void)
{
  struct gomp_recorder *self
    = gomp_aligned_alloc (GOMP_CACHE_LINE, sizeof *self);
  memset (self, 0, sizeof *self);
  pthread_setspecific (key, self);

  gomp_mutex_lock (&lock);
  self->next = recorders;
  self->link = &recorders;
  if (recorders)
    recorders->link = &self->next;
  recorders = self;
  gomp_mutex_unlock (&lock);
  return self;
}

struct gomp_recorder *
gomp_recorder_take (void)
{
  struct gomp_recorder *self = pthread_getspecific (key);
  if (gomp_unlikely (self == NULL))
    self = new_recorder ();
  return try_hold (self) ? self : NULL;
}

void
gomp_recorders_after_fork (void)
{
  /* Other threads may have been changing any of it, so none is freed.  */
  pthread_setspecific (key, NULL);
  gomp_mutex_init (&lock);
  recorders = NULL;
  collecting = false;
  retired = (struct gomp_findings){ 0 };
}

/* Take a step in WAIT, and return whether DEADLINE is still to come.  */

static bool
wait_until (struct gomp_wait *wait, int64_t deadline)
{
  gomp_wait_poll (wait);
  return gomp_observe_now () < deadline;
}

/* Take RECORDER for good, unless DEADLINE comes first.  */

static bool
hold_by (struct gomp_recorder *recorder, int64_t deadline)
{
  for (struct gomp_wait wait = { 0 }; !try_hold (recorder);)
    if (recorder == pthread_getspecific (key) || !wait_until (&wait, deadline))
      return false;
  return true;
}

bool
gomp_recorders_collect (struct gomp_findings *findings)
{
  const int64_t deadline = gomp_observe_now () + PATIENCE_NS;

  __atomic_store_n (&collecting, true, __ATOMIC_RELAXED);
  for (struct gomp_wait wait = { 0 }; !gomp_mutex_try (&lock);)
    if (!wait_until (&wait, deadline))
      return false;

  bool whole = true;
  for (struct gomp_recorder *each = recorders; each; each = each->next)
    if (hold_by (each, deadline))
      retire (each);
    else
      whole = false;
  *findings = retired;
  retired = (struct gomp_findings){ 0 };
  gomp_mutex_unlock (&lock);
  return whole;
}

void
gomp_observe_team_freed (struct gomp_observed_team *shared)
{
  /* The collector may be ending the region for a thread that it holds.  */
  if (!__atomic_load_n (&collecting, __ATOMIC_RELAXED))
    gomp_aligned_free (shared);
}
