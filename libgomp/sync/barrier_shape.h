/* The shape of a team's barrier.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_SYNC_BARRIER_SHAPE_H
#define GOMP_SYNC_BARRIER_SHAPE_H 1

#include "topology/topology.h"

enum gomp_barrier_type
{
  GOMP_BARRIER_AUTO,
  GOMP_BARRIER_FLAT,
  GOMP_BARRIER_TREE
};

enum
{
  /* No meeting, or no thread.  */
  GOMP_SHAPE_NONE = -1,
  /* No thread passes more meetings: 2^22, which Linux has no more threads than,
     takes eight at a fan-in of eight, and each kind of domain can add one.  */
  GOMP_SHAPE_DEPTH = 11
};

/* A place where threads, or the representatives of earlier meetings, meet.  */

struct gomp_meeting
{
  unsigned fan_in;
  /* The meeting to which its representative goes on.  */
  int parent;
  /* The node of all who come, or GOMP_UNKNOWN.  */
  int node;
};

struct gomp_shape_thread
{
  int first_meeting;
  /* To start a region, each thread wakes a list of others, the farthest first.
     These are its head, and the link in the list that this thread is on.  */
  int wakes, next_woken;
};

/* The root is the last meeting.  A team of one has none.  */

struct gomp_barrier_shape
{
  unsigned nmeetings;
  struct gomp_meeting *meetings;
  struct gomp_shape_thread *threads;
};

#pragma GCC visibility push(hidden)

/* Return the shape of TYPE for NTHREADS, which are at LOCATIONS and share CPUS.
   The caller frees its two arrays.  */
extern struct gomp_barrier_shape
gomp_barrier_shape (enum gomp_barrier_type type, unsigned nthreads,
		    const struct gomp_location *locations, unsigned cpus);

#pragma GCC visibility pop

#endif /* GOMP_SYNC_BARRIER_SHAPE_H */
