/* Making and freeing a barrier.  See barrier.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "support/variable.h"
#include "topology/node_memory.h"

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

/* Return new state for a meeting of FAN_IN on NODE.  */

static struct gomp_meeting_state *
new_state (unsigned fan_in, int node)
{
  struct gomp_meeting_state *state = gomp_node_alloc (sizeof *state, node);
  *state = (struct gomp_meeting_state){ .arrived = FIRST_BARRIER * fan_in,
					.near_gate = FIRST_BARRIER,
					.far_gate = FIRST_BARRIER };
  return state;
}

void
gomp_barrier_init (gomp_barrier_t *barrier, unsigned nthreads,
		   const struct gomp_location *locations)
{
  barrier->shape = gomp_barrier_shape (chosen_type, nthreads, locations,
				       gomp_allowed_cpu_count ());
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
  size_t size = sizeof (struct gomp_meeting_state);
  for (unsigned i = 0; i < barrier->shape.nmeetings; i++)
    gomp_node_free (barrier->meetings[i], size,
		    barrier->shape.meetings[i].node);
  gomp_node_free (barrier->singles_home, size, GOMP_UNKNOWN);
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
  for (int i = barrier->shape.threads[thread].first_meeting;
       i != GOMP_SHAPE_NONE;)
    {
      const struct gomp_meeting *meeting = &barrier->shape.meetings[i];
      struct gomp_meeting_state *state = barrier->meetings[i];
      bool remote = meeting->node == GOMP_UNKNOWN && gomp_places_list != NULL;
      bool near
	= meeting->fan_in <= (remote ? REMOTE_NEAR_FAN_IN : NEAR_FAN_IN);
      path->steps[path->length++] = (struct gomp_barrier_step){
	state, near ? &state->near_gate : &state->far_gate, meeting->fan_in
      };
      i = meeting->parent;
    }
}

void
gomp_barrier_rouse (const gomp_barrier_t *barrier)
{
  gomp_full_fence ();
  for (unsigned i = 0; i < barrier->shape.nmeetings; i++)
    gomp_event_notify_fenced (&barrier->meetings[i]->event, GOMP_FUTEX_ANY);
}
