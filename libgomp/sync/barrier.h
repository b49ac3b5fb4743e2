/* A combining-tree barrier.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread adds one to the counter of its first meeting.  All but the last to
   come wait at that meeting's gate.  The last represents them at the next
   meeting, and so on up.  Whoever is last at the root opens each gate that it
   has passed, and so does each thread that one of those lets go.  A flat barrier
   is a tree of one meeting.

   Nothing is reset.  In the Nth barrier a counter ends at N times its fan-in,
   and a gate opens by becoming N.  Both wrap, and are compared only for
   equality.

   The counters' read-modify-writes both acquire and release, which carries each
   thread's writes to the root.  The gates' release and acquire carry them down
   again.  contrib/models/barrier.pml checks this with tasks and cancellation. */

#ifndef GOMP_SYNC_BARRIER_H
#define GOMP_SYNC_BARRIER_H 1

#include "sync/barrier_shape.h"
#include "sync/wait.h"

/* The shared state of a meeting, in its node's memory.  */

struct gomp_meeting_state
{
  unsigned arrived GOMP_OWN_LINE;
  /* Those who sleep at the gate.  Apart from the far gate, so that a thread that
     goes to sleep does not take that line from all who still spin.  */
  struct gomp_event event;
  /* With few threads, the last finds the gate in the line that it has just
     fetched, and the barrier costs one transfer.  */
  unsigned near_gate;
  /* The root of a flat barrier also counts the single constructs taken, whose
     barrier then finds the line at hand.  */
  unsigned long singles;
  /* With more, each arrival would take that line from all who wait.  */
  unsigned far_gate GOMP_OWN_LINE;
  /* An event has a futex bit for each of its sleepers, so that one can be woken
     alone.  A larger meeting has more events.  */
  struct gomp_event more_events[] GOMP_OWN_LINE;
};

/* One thread's way through the tree, which only it reads.  */

struct gomp_barrier_path
{
  /* How many barriers it has left.  */
  unsigned passed;
  unsigned length;
  struct gomp_barrier_step
  {
    struct gomp_meeting_state *meeting;
    unsigned *gate;
    /* RANK is the place in the meeting of those whom it represents.  */
    unsigned fan_in, rank;
  } steps[GOMP_SHAPE_DEPTH];
};

typedef struct
{
  struct gomp_barrier_shape shape;
  struct gomp_meeting_state **meetings;
  /* The rank of each thread in its first meeting, and then that of each meeting in
     the next.  */
  unsigned *ranks, nthreads;
  /* The count of single constructs.  */
  unsigned long *singles;
  struct gomp_meeting_state *singles_home;
} gomp_barrier_t;

#pragma GCC visibility push(hidden)

/* Read GOMP_BARRIER_TYPE, and print it for OMP_DISPLAY_ENV.  */
extern void gomp_barrier_read_environment (void);
extern void gomp_barrier_display_environment (void);

/* Make BARRIER for NTHREADS at LOCATIONS, and free what it holds.  */
extern void gomp_barrier_init (gomp_barrier_t *barrier, unsigned nthreads,
			       const struct gomp_location *locations);
extern void gomp_barrier_destroy (gomp_barrier_t *barrier);

/* Fill PATH for THREAD of the new BARRIER.  */
extern void gomp_barrier_find_path (const gomp_barrier_t *barrier,
				    unsigned thread,
				    struct gomp_barrier_path *path);

#pragma GCC visibility pop

/* Arrive, and return at how many of PATH's meetings the caller was last.  Unless
   that is all of them, it must wait at the gate of the next.  */

static inline unsigned
gomp_barrier_arrive (const struct gomp_barrier_path *path)
{
  unsigned won = 0;
  while (won < path->length
	 && __atomic_add_fetch (&path->steps[won].meeting->arrived, 1,
				__ATOMIC_ACQ_REL)
	      == (path->passed + 1) * path->steps[won].fan_in)
    won++;
  return won;
}

/* Return the event on which the thread of RANK sleeps at MEETING.  */

static inline struct gomp_event *
gomp_meeting_event (struct gomp_meeting_state *meeting, unsigned rank)
{
  return rank < GOMP_FUTEX_BITS
	   ? &meeting->event
	   : &meeting->more_events[rank / GOMP_FUTEX_BITS - 1];
}

/* Return whether GATE has opened for the barrier that PATH is in.  */

static inline bool
gomp_gate_is_open (const unsigned *gate, const struct gomp_barrier_path *path)
{
  return __atomic_load_n (gate, __ATOMIC_ACQUIRE) == path->passed + 1;
}

/* Leave the barrier, opening the gates of the meetings that the caller WON.  */

static inline void
gomp_barrier_depart (struct gomp_barrier_path *path, unsigned won)
{
  path->passed++;
  while (won-- > 0)
    {
      const struct gomp_barrier_step *step = &path->steps[won];
      __atomic_store_n (step->gate, path->passed, __ATOMIC_RELEASE);
      gomp_event_notify (&step->meeting->event);
      for (unsigned rank = GOMP_FUTEX_BITS; gomp_unlikely (rank < step->fan_in);
	   rank += GOMP_FUTEX_BITS)
	gomp_event_notify_fenced (gomp_meeting_event (step->meeting, rank),
				  GOMP_FUTEX_ANY);
    }
}

#endif /* GOMP_SYNC_BARRIER_H */
