/* PageRank, where each group of threads holds its own part of the graph.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The vertices are cut into ranges with edges in proportion to the groups'
   sizes, and each group's master copies its range's edges to its own node.
   The partitioner starts each group on its own part.  The steal callback starts
   fetching the edges that a thief is about to need, and counts them.

   Our routines are looked up at run time, so that the same binary runs on the
   peers.  There each thread holds a part, and "--schedule by-hand" keeps it to
   that part, as one would write this program without our routines.  */

#define _GNU_SOURCE
#include "ranks.h"
#include <dlfcn.h>
#include <omp.h>
#include <string.h>

/* As omp_sched_hierarchical, which the system's omp.h lacks.  */
#define HIERARCHICAL 5

struct part
{
  /* Vertex FIRST of the whole graph is vertex 0 of this one.  */
  long first;
  struct graph graph;
};

static struct part *parts;
static int part_count;
static long stolen_edges;

/* Our routines, which are null unless loops run under our schedule.  */
static int (*group_number) (void), (*group_size) (void), (*owner_group) (void);
static void (*set_partitioner) (void (*) (long, long, long *, long *));
static void (*set_after_stealing) (void (*) (int, long, long));

/* Return the library's routine called NAME.  */

static void *
routine (const char *name)
{
  void *address = dlsym (RTLD_DEFAULT, name);
  if (address == NULL)
    errx (EXIT_TROUBLE, "the OpenMP library lacks %s", name);
  return address;
}

/* Find our routines, if they are to be used.  */

static void
find_routines (void)
{
  omp_sched_t kind;
  int chunk;
  omp_get_schedule (&kind, &chunk);
  if (application_schedule != SCHEDULE_RUNTIME || kind != HIERARCHICAL)
    return;
  group_number = routine ("omp_get_thread_group_num");
  group_size = routine ("omp_get_thread_group_size");
  owner_group = routine ("omp_get_gws_owner_thread_group_num");
  set_partitioner = routine ("omp_set_loop_partitioner");
  set_after_stealing = routine ("omp_set_after_stealing_fun");
}

/* Return the first vertex that is not in the parts of the first THREADS of the
   team.  A vertex weighs as much as an edge.  */

static long
boundary (int threads)
{
  long weight = graph.start[graph.vertices] + graph.vertices;
  long goal = weight * threads / omp_get_num_threads ();
  long low = 0, high = graph.vertices;
  while (low < high)
    {
      long middle = (low + high) / 2;
      if (graph.start[middle] + middle < goal)
	low = middle + 1;
      else
	high = middle;
    }
  return low;
}

/* Return a new copy of the vertices from FIRST up to END.  */

static struct part
copy_part (long first, long end)
{
  struct graph copy = { .vertices = (int) (end - first) };
  long skipped = graph.start[first], edges = graph.start[end] - skipped;
  ALLOCATE (copy.start, end - first + 1);
  ALLOCATE (copy.neighbours, edges);
  for (long v = first; v <= end; v++)
    copy.start[v - first] = graph.start[v] - skipped;
  memcpy (copy.neighbours, &graph.neighbours[skipped],
	  edges * sizeof *copy.neighbours);
  return (struct part){ first, copy };
}

/* Get the graph for SIZE threads, and have each group take its part.  */

static void
prepare (double size)
{
  ranks_prepare (size);
  find_routines ();
  int (*position) (void)
    = group_size ? routine ("omp_get_thread_group_pos") : NULL;
  ALLOCATE (parts, omp_get_max_threads ());
  /* Every region must have the same groups.  */
  omp_set_dynamic (false);
#pragma omp parallel reduction(+ : part_count)
  if (position == NULL || position () == 0)
    {
      int thread = omp_get_thread_num ();
      int next_master = thread + (group_size ? group_size () : 1);
      parts[group_number ? group_number () : thread]
	= copy_part (boundary (thread), boundary (next_master));
      part_count++;
    }
}

/* Set *FIRST and *END to the caller's group's part of any loop.  */

static void
choose_own_part (long loop_start __attribute__ ((unused)),
		 long loop_end __attribute__ ((unused)), long *first, long *end)
{
  const struct part *part = &parts[group_number ()];
  *first = part->first;
  *end = part->first + part->graph.vertices;
}

/* Return whether PART has VERTEX.  */

static inline bool
holds (const struct part *part, long vertex)
{
  return vertex >= part->first && vertex < part->first + part->graph.vertices;
}

/* Return the part of GROUP, which the library says has VERTEX.  */

static const struct part *
part_of_group (int group, long vertex)
{
  if (group < 0 || group >= part_count || !holds (&parts[group], vertex))
    errx (EXIT_WRONG_RESULT, "wrong result: group %d does not own vertex %ld",
	  group, vertex);
  return &parts[group];
}

/* The caller's group has stolen OWNER's vertices from FIRST up to END.  */

static void
after_stealing (int owner, long first, long end)
{
  const struct part *part = part_of_group (owner, first);
  const long *start = part->graph.start;
  long edge = start[first - part->first];
  __builtin_prefetch (&part->graph.neighbours[edge]);
  __atomic_fetch_add (&stolen_edges, start[end - part->first] - edge,
		      __ATOMIC_RELAXED);
}

/* Return the part that has VERTEX, which is the iteration now running.  */

static const struct part *
find_part (long vertex)
{
  if (owner_group)
    return part_of_group (owner_group (), vertex);
  const struct part *part = parts;
  while (!holds (part, vertex))
    part++;
  return part;
}

/* Rank VERTEX from BASE.  *LAST is the part that the thread used last.  */

static inline void
update (long vertex, double base, const struct part **last)
{
  if (!holds (*last, vertex))
    *last = find_part (vertex);
  ranks[vertex] = ranks_gather (&(*last)->graph, vertex - (*last)->first, base);
}

/* Rank every vertex from BASE, with the other threads of the team.  */

static void
gather (double base)
{
  const struct part *part = parts;
  if (application_schedule == SCHEDULE_BY_HAND)
    {
      part += omp_get_thread_num ();
      for (long v = 0; v < part->graph.vertices; v++)
	ranks[part->first + v] = ranks_gather (&part->graph, v, base);
    }
  else
    SCHEDULED (for nowait, v, graph.vertices, update (v, base, &part));
}

/* Run all the sweeps.  */

static void
compute (void)
{
  stolen_edges = 0;
  for (int sweep = 0; sweep < SWEEPS; sweep++)
    {
      const double base = ranks_divide ();
      if (set_partitioner)
	{
	  set_partitioner (choose_own_part);
	  set_after_stealing (after_stealing);
	}
#pragma omp parallel
      gather (base);
      if (set_after_stealing)
	set_after_stealing (NULL);
    }
}

/* Check the ranks, and print how many edges changed groups in a sweep.  */

static void
check (void)
{
  ranks_check ();
  printf ("parts=%d ", part_count);
  if (set_after_stealing)
    printf ("stolen_edges=%g ", (double) stolen_edges / SWEEPS);
}

const struct application application = { .prepare = prepare,
					 .reset = ranks_reset,
					 .compute = compute,
					 .check = check,
					 .reads_graph = true,
					 .divides_by_hand = true };
