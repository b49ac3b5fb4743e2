/* Making and freeing a barrier.  See barrier.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "support/variable.h"
#include "topology/binding.h"
#include "topology/node_memory.h"
#include <string.h>

enum
{
  /* Up to this many may share the counter's line with their gate: the extra
     reads grow with the square, and pass the one transfer saved beyond it.
     Between nodes, only two.  */
  NEAR_FAN_IN = 4,
  REMOTE_NEAR_FAN_IN = 2,
  /* Barriers are counted from just short of the wrap, so that every program
     that has a few hundred tests it.  */
  FIRST_BARRIER = -200
};

static const char variable[] = "GOMP_BARRIER_TYPE";
static const char *const type_names[] = { "auto", "flat", "tree", NULL };
static enum gomp_barrier_type chosen_type;

void
gomp_barrier_read_environment (void)
{
  chosen_type = gomp_variable_choice (variable, type_names, GOMP_BARRIER_AUTO);
}

void
gomp_barrier_display_environment (void)
{
  gomp_variable_display (variable, type_names[chosen_type]);
}

/* Return the bytes of the state of a meeting of FAN_IN.  */

static size_t
state_size (unsigned fan_in)
{
  return sizeof (struct gomp_meeting_state)
	 + fan_in / GOMP_FUTEX_BITS * sizeof (struct gomp_event);
}

/* Return new state for a meeting of FAN_IN on NODE.  */

static struct gomp_meeting_state *
new_state (unsigned fan_in, int node)
{
  struct gomp_meeting_state *state = memset (
    gomp_node_alloc (state_size (fan_in), node), 0, state_size (fan_in));
  *state = (struct gomp_meeting_state){ .arrived = FIRST_BARRIER * fan_in,
					.near_gate = FIRST_BARRIER,
					.far_gate = FIRST_BARRIER };
  return state;
}

/* Return the ranks of the NTHREADS and of the meetings of SHAPE.  */

static unsigned *
rank_parties (const struct gomp_barrier_shape *shape, unsigned nthreads)
{
  unsigned parties = nthreads + shape->nmeetings;
  unsigned *ranks = gomp_malloc (parties * sizeof *ranks);
  unsigned *met = gomp_malloc_cleared ((shape->nmeetings + 1) * sizeof *met);
  for (unsigned i = 0; i < parties; i++)
    {
      int meeting = i < nthreads ? shape->threads[i].first_meeting
				 : shape->meetings[i - nthreads].parent;
      ranks[i] = meeting == GOMP_SHAPE_NONE ? 0 : met[meeting]++;
    }
  free (met);
  return ranks;
}

void
gomp_barrier_init (gomp_barrier_t *barrier, unsigned nthreads,
		   const struct gomp_location *locations)
{
  barrier->shape = gomp_barrier_shape (chosen_type, nthreads, locations,
				       gomp_allowed_cpu_count ());
  barrier->nthreads = nthreads;
  barrier->ranks = rank_parties (&barrier->shape, nthreads);
  unsigned count = barrier->shape.nmeetings;
  barrier->meetings
    = gomp_malloc ((count + 1) * sizeof (struct gomp_meeting_state *));
  for (unsigned i = 0; i < count; i++)
    barrier->meetings[i] = new_state (barrier->shape.meetings[i].fan_in,
				      barrier->shape.meetings[i].node);

  barrier->singles_home = count == 1 ? NULL : new_state (0, GOMP_UNKNOWN);
  barrier->singles
    = &(count == 1 ? barrier->meetings[0] : barrier->singles_home)->singles;
}

void
gomp_barrier_destroy (gomp_barrier_t *barrier)
{
  for (unsigned i = 0; i < barrier->shape.nmeetings; i++)
    gomp_node_free (barrier->meetings[i],
		    state_size (barrier->shape.meetings[i].fan_in),
		    barrier->shape.meetings[i].node);
  gomp_node_free (barrier->singles_home, state_size (0), GOMP_UNKNOWN);
  free (barrier->ranks);
  free (barrier->meetings);
  free (barrier->shape.meetings);
  free (barrier->shape.threads);
}

void
gomp_barrier_find_path (const gomp_barrier_t *barrier, unsigned thread,
			struct gomp_barrier_path *path)
{
  path->passed = FIRST_BARRIER;
  path->length = 0;
  unsigned rank = barrier->ranks[thread];
  for (int i = barrier->shape.threads[thread].first_meeting;
       i != GOMP_SHAPE_NONE;)
    {
      const struct gomp_meeting *meeting = &barrier->shape.meetings[i];
      struct gomp_meeting_state *state = barrier->meetings[i];
      bool remote = meeting->node == GOMP_UNKNOWN
		    && (!gomp_binding_is_off ()
			|| barrier->shape.meetings[0].node != GOMP_UNKNOWN);
      bool near
	= meeting->fan_in <= (remote ? REMOTE_NEAR_FAN_IN : NEAR_FAN_IN);
      path->steps[path->length++] = (struct gomp_barrier_step){
	state, near ? &state->near_gate : &state->far_gate, meeting->fan_in,
	rank
      };
      rank = barrier->ranks[barrier->nthreads + i];
      i = meeting->parent;
    }
}
