/* What observing costs on this machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "observe/cost.h"
#include "observe/recorder.h"

enum
{
  /* All the trials take some tens of microseconds, and few can be interrupted.  */
  TRIALS = 6,
  REPEATS = 32
};

struct gomp_costs gomp_costs;

static void
read_clock (void)
{
  gomp_observe_now ();
}

static void
report_activity (void)
{
  gomp_listener->wait (GOMP_WAIT_BARRIER);
  gomp_listener->end (GOMP_WAIT);
}

/* Return the least time that ACTION takes.  */

static uint64_t
time_of (void (*action) (void))
{
  uint64_t least = UINT64_MAX;
  for (unsigned trial = 0; trial < TRIALS; trial++)
    {
      int64_t begin = gomp_observe_now ();
      for (unsigned i = 0; i < REPEATS; i++)
	action ();
      uint64_t elapsed = gomp_observe_now () - begin;
      least = gomp_min (least, elapsed);
    }
  return least / REPEATS;
}

void
gomp_measure_costs (void)
{
  bool trace = gomp_observe.trace;
  gomp_observe.trace = false;
  uint64_t clock = time_of (read_clock), activity = time_of (report_activity);
  gomp_observe.trace = trace;

  struct gomp_recorder *self = gomp_recorder_take ();
  gomp_tally_free (&self->findings.tally);
  gomp_recorder_release (self);

  /* A chunk takes two reports, as an activity does, but seldom the clock.  An event of
     the trace takes about as long to store as the clock does to read.  An observed task
     also leaves its fast paths, which was found to cost half as much again.  */
  uint64_t reports = activity - gomp_min (activity, 2 * clock);
  gomp_costs
    = (struct gomp_costs){ .clock = clock,
			   .task = activity * 3 / 2 + (trace ? clock : 0),
			   .activity = activity + (trace ? clock : 0),
			   .chunk = reports + 2 * clock / GOMP_SAMPLE_PERIOD
				    + (trace ? 2 * clock : 0) };
}
