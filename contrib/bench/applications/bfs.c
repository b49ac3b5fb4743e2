/* Breadth-first search, a level at a time.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The search starts at the vertex with the most edges.  Threads claim the
   neighbours of the frontier, and append them to one queue in batches.  */

#include "../application.h"
#include "../graph/graph.h"
#include <string.h>

enum
{
  UNREACHED = -1,
  BATCH = 1024
};

struct batch
{
  int count;
  int vertices[BATCH];
};

static struct graph graph;
static int root;
static int *levels, *queue;
static long queued;

/* Get the graph for SIZE threads, and choose the root.  */

static void
prepare (double size)
{
  graph = graph_get (application_graph, size, GRAPH_OUTGOING);
  ALLOCATE (levels, graph.vertices);
  ALLOCATE (queue, graph.vertices);
  for (int v = 0; v < graph.vertices; v++)
    if (graph_degree (&graph, v) > graph_degree (&graph, root))
      root = v;
}

/* Forget every vertex but the root.  */

static void
reset (void)
{
#pragma omp parallel for schedule(static)
  for (long v = 0; v < graph.vertices; v++)
    levels[v] = queue[v] = UNREACHED;
  levels[root] = 0;
  queue[0] = root;
  queued = 1;
}

/* Empty BATCH into the queue.  */

static void
flush (struct batch *batch)
{
  long end = __atomic_fetch_add (&queued, batch->count, __ATOMIC_RELAXED);
  memcpy (&queue[end], batch->vertices, batch->count * sizeof *queue);
  batch->count = 0;
}

/* Give LEVEL to the unreached neighbours of VERTEX, and add them to BATCH.  The
   end of the region orders all of this before the next level.  */

static inline void
expand (int vertex, int level, struct batch *batch)
{
  const int *end = &graph.neighbours[graph.start[vertex + 1]];
  for (const int *v = &graph.neighbours[graph.start[vertex]]; v < end; v++)
    {
      int seen = __atomic_load_n (&levels[*v], __ATOMIC_RELAXED);
      if (seen == UNREACHED
	  && __atomic_compare_exchange_n (&levels[*v], &seen, level, false,
					  __ATOMIC_RELAXED, __ATOMIC_RELAXED))
	{
	  batch->vertices[batch->count++] = *v;
	  if (batch->count == BATCH)
	    flush (batch);
	}
    }
}

/* Search the graph.  */

static void
compute (void)
{
  long done = 0;
  for (int level = 1; done < queued; level++)
    {
      const int *frontier = &queue[done];
      long count = queued - done;
#pragma omp parallel
      {
	struct batch batch;
	batch.count = 0;
	SCHEDULED (for nowait, i, count, expand (frontier[i], level, &batch));
	flush (&batch);
      }
      done += count;
    }
}

/* Check that the levels are the distances from the root.  They are if no edge
   skips a level, and if every reached vertex but the root has an edge from the
   level before.  */

static void
check (void)
{
  int *best, depth = 0;
  ALLOCATE (best, graph.vertices);
  for (int v = 0; v < graph.vertices; v++)
    best[v] = v == root ? 0 : UNREACHED;
  for (int v = 0; v < graph.vertices; v++)
    if (levels[v] != UNREACHED)
      for (long i = graph.start[v]; i < graph.start[v + 1]; i++)
	{
	  int *other = &best[graph.neighbours[i]];
	  if (*other == UNREACHED || *other > levels[v] + 1)
	    *other = levels[v] + 1;
	}
  for (int v = 0; v < graph.vertices; v++)
    {
      application_expect ("the level of vertex", v, levels[v], best[v], 0);
      depth = levels[v] > depth ? levels[v] : depth;
    }
  free (best);
  graph_describe (&graph);
  printf ("root=%" PRIu64 " reached=%ld depth=%d ", graph_name (&graph, root),
	  queued, depth);
}

const struct application application = { .prepare = prepare,
					 .reset = reset,
					 .compute = compute,
					 .check = check,
					 .reads_graph = true };
