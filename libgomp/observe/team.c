/* Reports of regions, tasks and steals.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "observe/outside.h"
#include "observe/phase.h"
#include "observe/shared.h"
#include "observe/team.h"
#include "topology/binding.h"
#include <string.h>

void
gomp_observe_request (void (*fn) (void *), const void *caller)
{
  struct gomp_recorder *self = gomp_recorder_take ();
  if (self == NULL)
    return;
  self->requested = fn;
  self->requester = caller;
  gomp_recorder_release (self);
}

/* Return what the threads of TEAM share, for a new region.  */

static struct gomp_observed_team *
next_region (struct gomp_team *team)
{
  if (team->observed == NULL)
    {
      size_t size = sizeof *team->observed
		    + team->nthreads * sizeof *team->observed->seats;
      team->observed
	= memset (gomp_aligned_alloc (GOMP_CACHE_LINE, size), 0, size);
      for (unsigned id = 0; id < team->nthreads; id++)
	team->observed->seats[id].node = GOMP_UNKNOWN;
    }
  team->observed->serial++;

  /* Each thread left the last region's loops before its barrier.  */
  struct gomp_loop_maxima *loops = team->observed->loops;
  for (unsigned i = 0;
       i < GOMP_LOOPS_IN_FLIGHT && (loops[i].time || loops[i].busy); i++)
    loops[i] = (struct gomp_loop_maxima){ 0, 0 };
  return team->observed;
}

/* Return what the threads of the caller's team share, or NULL if it is alone.
   Note there which node the caller is on.  */

static struct gomp_observed_team *
join_team (const struct gomp_team_state *state)
{
  if (state->team->nthreads == 1)
    return NULL;
  struct gomp_observed_team *shared
    = state->team_id == 0 ? next_region (state->team) : state->team->observed;
  int node = gomp_current_node (), *known = &shared->seats[state->team_id].node;
  if (__atomic_load_n (known, __ATOMIC_RELAXED) != node)
    __atomic_store_n (known, node, __ATOMIC_RELAXED);
  return shared;
}

/* Note where the region in SELF's FRAME stands among others.  The caller is its primary
   thread, with STATE, and had seen no region run for GAP.  */

static void
note_nesting (struct gomp_recorder *self, struct gomp_frame *frame,
	      const struct gomp_team_state *state, uint64_t gap)
{
  struct gomp_evidence *evidence = &frame->row->evidence;
  unsigned teams = 1;
  for (const struct gomp_team *outer = state->team->prev_ts.team; outer;
       outer = outer->prev_ts.team)
    teams *= outer->nthreads;
  evidence->teams = gomp_max (evidence->teams, teams);

  struct gomp_row *outer = self->depth > 1 ? frame[-1].region : NULL;
  if (outer)
    {
      evidence->is_inner = true;
      outer->evidence.has_inner |= state->team->nthreads > 1;
      return;
    }
  frame->outermost = true;
  evidence->gap += gap;
  gomp_outside_ends ();
}

void
gomp_observe_region (void (*fn) (void *))
{
  const struct gomp_team_state *state = &gomp_thread ()->ts;
  /* The workers count on this even when the primary thread cannot report.  */
  struct gomp_observed_team *shared = join_team (state);
  struct gomp_recorder *self = gomp_recorder_take ();
  if (self == NULL)
    return;

  bool worker = shared && state->team_id != 0;
  /* FN may be a wrapper of ours around what the program asked for.  */
  struct gomp_subject subject
    = { GOMP_REGION, (int) state->team->nthreads,
	self->requested ? self->requested : (const void *) fn };
  const void *caller = self->requester;
  /* Of the calls that make no request, only that for task reductions has no sections.  */
  bool with_sections = !self->requested && !state->team->region.taskgroup;
  self->requested = self->requester = NULL;
  if (worker)
    {
      subject.address = shared->address;
      caller = shared->caller;
    }
  else if (shared)
    {
      shared->address = subject.address;
      shared->caller = caller;
    }

  uint64_t gap = 0;
  if (!worker && gomp_observe.stats)
    {
      gap = gomp_outside_time (gomp_observe_now ());
      /* The first call reads files, which must not be left to the exit.  */
      gomp_observed_cpus ();
    }

  struct gomp_frame *frame = gomp_frame_begin (self, subject, caller);
  frame->figures.calls = !worker;
  frame->figures.threads = state->team->nthreads;
  frame->team = shared;
  frame->serial = shared ? shared->serial : 0;
  if (!worker && gomp_observe.stats)
    note_nesting (self, frame, state, gap);
  gomp_phases_begin (self, frame, with_sections);
  gomp_recorder_release (self);
}

void
gomp_observe_task (const void *fn)
{
  struct gomp_recorder *self = gomp_recorder_take ();
  if (self == NULL)
    return;
  gomp_frame_begin (self, (struct gomp_subject){ GOMP_TASK, 0, fn },
		    gomp_region_caller (self));
  gomp_recorder_release (self);
}

/* Return the node of thread ID of TEAM, which may have yet to start.  */

static int
node_of (const struct gomp_team *team, unsigned id)
{
  int node = team->members[id]->location.in[GOMP_LEVEL_NODE];
  return node != GOMP_UNKNOWN
	   ? node
	   : __atomic_load_n (&team->observed->seats[id].node,
			      __ATOMIC_RELAXED);
}

struct gomp_record *
gomp_count_steal (struct gomp_recorder *self, enum gomp_record_kind kind,
		  unsigned victim, struct gomp_figures *figures)
{
  const struct gomp_team_state *state = &gomp_thread ()->ts;
  int from = node_of (state->team, victim);
  bool far
    = from != GOMP_UNKNOWN && from != node_of (state->team, state->team_id);
  figures->near_steals += !far;
  figures->far_steals += far;

  struct gomp_record *record
    = gomp_observe.trace
	? gomp_trace_add (&self->findings.trace, kind, gomp_observe_now ())
	: NULL;
  if (record)
    {
      record->thread = victim;
      record->far = far;
    }
  return record;
}

void
gomp_observe_task_steal (unsigned victim, const void *fn, unsigned count)
{
  struct gomp_recorder *self = gomp_recorder_take ();
  if (self == NULL)
    return;

  struct gomp_row *row = gomp_tally_row (
    &self->findings.tally, (struct gomp_subject){ GOMP_TASK, 0, fn },
    gomp_region_caller (self));
  struct gomp_record *record
    = gomp_count_steal (self, GOMP_RECORD_TASK_STEAL, victim, &row->figures);
  if (record)
    record->count = count;

  gomp_recorder_release (self);
}
