/* Comparing a team's threads from one barrier to the next.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A loop that the compiler schedules makes no call, so it shows only as a phase in which
   the threads work for unlike times, and meet no other construct.

   Each thread posts its times before it arrives at a barrier.  The primary thread reads
   them all before it arrives at the next, or as the region ends.  There are two sets of
   posts, for odd and even phases, so the barriers themselves order every access.  */

#include "libgomp.h"
#include "observe/cost.h"
#include "observe/delay.h"
#include "observe/estimate.h"
#include "observe/phase.h"
#include "observe/shared.h"
#include "topology/quota.h"

/* Another program takes a CPU for about a millisecond at the least.  Asking about that
   after such a phase costs under 1%.  */
#define LONG_PHASE_NS 1000000

ialias_redirect (omp_get_num_procs)

unsigned
gomp_observed_cpus (void)
{
  static unsigned known;
  unsigned cpus = __atomic_load_n (&known, __ATOMIC_RELAXED);
  if (cpus == 0)
    {
      cpus = gomp_min ((unsigned) omp_get_num_procs (), gomp_cpu_quota ());
      __atomic_store_n (&known, cpus, __ATOMIC_RELAXED);
    }
  return cpus;
}

/* Return how the caller stands at the time NOW in the region of SELF's FRAME.  */

static struct gomp_phase_mark
mark (const struct gomp_recorder *self, const struct gomp_frame *frame,
      int64_t now)
{
  const struct gomp_team_state *state = &gomp_thread ()->ts;
  return (struct gomp_phase_mark){ .worked = now - self->waited - self->in_tasks
					     - self->findings.tally.cost,
				   .locked = self->locked,
				   .loops = frame->loops,
				   .singles = state->single_count,
				   .share = state->work_share };
}

void
gomp_phases_begin (struct gomp_recorder *self, struct gomp_frame *frame,
		   bool with_sections)
{
  struct gomp_phases *phases = &frame->phases;
  phases->began = mark (self, frame, frame->begin);
  if (with_sections)
    phases->began.share = NULL;
}

/* As the primary thread of the region in FRAME, count the phase that all have left.  */

static void
count_phase (const struct gomp_frame *frame)
{
  struct gomp_evidence *evidence = &frame->row->evidence;
  struct gomp_phase phase
    = { .kind = frame->phases.last_kind,
	.threads = frame->figures.threads,
	.cpus = gomp_cpus_for_team (gomp_observed_cpus (), evidence->teams) };
  for (unsigned id = 0; id < phase.threads; id++)
    {
      const struct gomp_phase_post *post
	= &frame->team->seats[id].posts[(frame->phases.ended - 1) % 2];
      uint64_t worked = __atomic_load_n (&post->worked, __ATOMIC_RELAXED);
      uint64_t locked = __atomic_load_n (&post->locked, __ATOMIC_RELAXED);
      phase.all_work += worked;
      uint64_t delay = __atomic_load_n (&post->delay, __ATOMIC_RELAXED);
      uint64_t running = gomp_less (worked, delay);
      phase.all_running += running;
      if (worked > phase.most_work)
	phase.delay = worked - running;
      phase.most_work = gomp_max (phase.most_work, worked);
      phase.most_with_locks = gomp_max (phase.most_with_locks, worked + locked);
    }
  gomp_judge_phase (&phase, &evidence->phases);
}

/* End the phase of the region in SELF's FRAME, of which the caller is thread ID.  */

static void
end_phase (struct gomp_recorder *self, struct gomp_frame *frame, unsigned id)
{
  struct gomp_phases *phases = &frame->phases;
  int64_t now = gomp_observe_now ();
  self->findings.tally.cost += gomp_costs.activity / 2;
  struct gomp_phase_mark began = phases->began, ended = mark (self, frame, now);
  uint64_t worked = gomp_less (ended.worked, began.worked), delay = 0;
  if (worked > LONG_PHASE_NS)
    {
      uint64_t before = self->delay;
      self->delay = gomp_run_delay ();
      delay = gomp_less (self->delay, before);
    }

  /* Atomic only because a region that is cancelled skips barriers.  */
  struct gomp_phase_post *post
    = &frame->team->seats[id].posts[phases->ended % 2];
  __atomic_store_n (&post->worked, worked, __ATOMIC_RELAXED);
  __atomic_store_n (&post->delay, delay, __ATOMIC_RELAXED);
  __atomic_store_n (&post->locked, ended.locked - began.locked,
		    __ATOMIC_RELAXED);

  bool counts = id == 0 && phases->ended > 0;
  if (counts)
    count_phase (frame);
  if (counts || worked > LONG_PHASE_NS)
    self->findings.tally.cost += gomp_observe_now () - now;
  phases->last_kind
    = ended.loops != began.loops ? GOMP_PHASE_WITH_LOOPS
      : ended.singles != began.singles || ended.share != began.share
	? GOMP_PHASE_WITH_BLOCKS
	: GOMP_PHASE_PLAIN;
  phases->began = ended;
  phases->ended++;
}

void
gomp_observe_barrier (void)
{
  struct gomp_recorder *self
    = gomp_observe.stats ? gomp_recorder_take () : NULL;
  if (self == NULL)
    return;
  const struct gomp_team_state *state = &gomp_thread ()->ts;
  struct gomp_frame *frame = gomp_frame_of (self, GOMP_REGION);
  if (frame && frame->team && frame->team == state->team->observed)
    end_phase (self, frame, state->team_id);
  gomp_recorder_release (self);
}

void
gomp_phases_end (struct gomp_recorder *self, struct gomp_frame *frame)
{
  if (frame->figures.calls == 0 || frame->phases.ended == 0)
    return;
  int64_t now = gomp_observe_now ();
  count_phase (frame);
  self->findings.tally.cost += gomp_observe_now () - now + gomp_costs.clock;
}
