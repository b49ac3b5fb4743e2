/* The shape of a team's barrier.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The tree is built from the leaves.  Each thread starts as a party of its own.
   The parties of a cache, then those of a node, then all of them meet in groups
   of bounded size, until one party is left of each.  */

#include "libgomp.h"
#include "sync/barrier_shape.h"

enum
{
  /* Arrivals at one counter take turns, at a transfer each, while another level
     costs about four transfers up and down.  */
  FAN_IN = 8,
  /* A further level between nodes would cost those four at the remote price.  */
  NODES_FAN_IN = 16,
  /* When a tree is demanded of a team that needs none, it is a real one.  */
  SMALL_FAN_IN = 2
};

/* Threads that have met, and of which one goes on.  */

struct party
{
  int node, cache;
  /* Its lowest thread, and the meeting that formed it, if any.  */
  int leader, meeting;
};

/* Which parties may meet.  */

enum reach
{
  WITHIN_CACHE,
  WITHIN_NODE,
  ANYWHERE
};

static int
compare_parties (const void *first, const void *second)
{
  const struct party *a = first, *b = second;
  if (a->node != b->node)
    return a->node - b->node;
  return a->cache != b->cache ? a->cache - b->cache : a->leader - b->leader;
}

/* Return how many of the COUNT PARTIES are within REACH of the first.  */

static unsigned
run_length (const struct party *parties, unsigned count, enum reach reach)
{
  unsigned length = 1;
  while (length < count
	 && (reach == ANYWHERE || parties[length].node == parties->node)
	 && (reach != WITHIN_CACHE || parties[length].cache == parties->cache))
    length++;
  return length;
}

/* Add to SHAPE a meeting of the COUNT PARTIES, and return them as one.  */

static struct party
meet (struct gomp_barrier_shape *shape, const struct party *parties,
      unsigned count)
{
  struct party all = parties[0];
  if (count == 1)
    return all;

  all.meeting = (int) shape->nmeetings++;
  for (unsigned i = 1; i < count; i++)
    {
      all.leader
	= parties[i].leader < all.leader ? parties[i].leader : all.leader;
      all.node = parties[i].node == all.node ? all.node : GOMP_UNKNOWN;
    }
  shape->meetings[all.meeting]
    = (struct gomp_meeting){ count, GOMP_SHAPE_NONE, all.node };

  for (const struct party *party = parties; party < parties + count; party++)
    {
      struct gomp_shape_thread *leader = &shape->threads[party->leader];
      if (party->meeting == GOMP_SHAPE_NONE)
	leader->first_meeting = all.meeting;
      else
	shape->meetings[party->meeting].parent = all.meeting;
      if (party->leader != all.leader)
	{
	  leader->next_woken = shape->threads[all.leader].wakes;
	  shape->threads[all.leader].wakes = party->leader;
	}
    }
  return all;
}

/* Have the COUNT PARTIES meet, at most FAN_IN at a time, until no two are within
   REACH.  Return how many are left.  */

static unsigned
merge (struct gomp_barrier_shape *shape, struct party *parties, unsigned count,
       enum reach reach, unsigned fan_in)
{
  for (;;)
    {
      unsigned left = 0;
      for (unsigned next = 0; next < count;)
	{
	  unsigned run = run_length (parties + next, count - next, reach);
	  for (unsigned groups = (run - 1) / fan_in + 1; groups > 0; groups--)
	    {
	      unsigned size = run / groups;
	      parties[left++] = meet (shape, parties + next, size);
	      next += size;
	      run -= size;
	    }
	}
      if (left == count)
	return count;
      count = left;
    }
}

struct gomp_barrier_shape
gomp_barrier_shape (enum gomp_barrier_type type, unsigned nthreads,
		    const struct gomp_location *locations, unsigned cpus)
{
  struct gomp_barrier_shape shape
    = { 0, gomp_malloc (nthreads * sizeof *shape.meetings),
	gomp_malloc (nthreads * sizeof *shape.threads) };
  struct party *parties = gomp_malloc (nthreads * sizeof *parties);
  for (unsigned i = 0; i < nthreads; i++)
    {
      shape.threads[i]
	= (struct gomp_shape_thread){ GOMP_SHAPE_NONE, GOMP_SHAPE_NONE,
				      GOMP_SHAPE_NONE };
      parties[i] = (struct party){ locations[i].in[GOMP_LEVEL_NODE],
				   locations[i].in[GOMP_LEVEL_CACHE], (int) i,
				   GOMP_SHAPE_NONE };
    }
  qsort (parties, nthreads, sizeof *parties, compare_parties);

  /* Each level is a further wait for a turn when threads outnumber CPUs.  */
  bool one_node = run_length (parties, nthreads, WITHIN_NODE) == nthreads;
  if (type == GOMP_BARRIER_FLAT
      || (type == GOMP_BARRIER_AUTO && one_node && nthreads > cpus))
    meet (&shape, parties, nthreads);
  else
    {
      /* A node that fits one meeting needs none for its caches.  */
      for (unsigned first = 0, run; first < nthreads; first += run)
	{
	  run = run_length (parties + first, nthreads - first, WITHIN_NODE);
	  for (unsigned i = 0; run <= FAN_IN && i < run; i++)
	    parties[first + i].cache = GOMP_UNKNOWN;
	}
      unsigned fan_in
	= type == GOMP_BARRIER_TREE && one_node && nthreads <= FAN_IN
	    ? SMALL_FAN_IN
	    : FAN_IN;
      unsigned count = merge (&shape, parties, nthreads, WITHIN_CACHE, fan_in);
      count = merge (&shape, parties, count, WITHIN_NODE, fan_in);
      merge (&shape, parties, count, ANYWHERE, NODES_FAN_IN);
    }
  free (parties);
  return shape;
}
