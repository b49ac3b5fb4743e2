/* Make up a graph, or build one from a file's edges.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "graph.h"
#include "../support.h"
#include "edges.h"
#include <math.h>
#include <stdio.h>

enum
{
  VERTICES_PER_THREAD = 1 << 17,
  MEAN_DEGREE = 16
};

/* Return a graph of VERTICES with no edges, whose pages lie where
   schedule(static) uses them.  */

static struct graph
empty_graph (int vertices)
{
  struct graph graph = { .vertices = vertices };
  ALLOCATE (graph.start, vertices + 1L);
#pragma omp parallel for schedule(static)
  for (long v = 0; v <= vertices; v++)
    graph.start[v] = 0;
  return graph;
}

/* Given the degree of each vertex V of GRAPH in start[V + 1], make room for the
   neighbours.  */

static void
lay_out (struct graph *graph)
{
  for (long v = 0; v < graph->vertices; v++)
    graph->start[v + 1] += graph->start[v];
  ALLOCATE (graph->neighbours, graph->start[graph->vertices]);
#pragma omp parallel for schedule(static)
  for (long v = 0; v < graph->vertices; v++)
    for (long i = graph->start[v]; i < graph->start[v + 1]; i++)
      graph->neighbours[i] = 0;
}

/* Return a random graph for SIZE threads, with the degrees of one that grew by
   preferential attachment: in both directions, a vertex expects edges in
   inverse proportion to the square root of its number.  */

static struct graph
generate (double size)
{
  struct graph graph = empty_graph (16 + (int) (size * VERTICES_PER_THREAD));
  double vertices = graph.vertices;
#pragma omp parallel for schedule(static)
  for (long v = 0; v < graph.vertices; v++)
    graph.start[v + 1] = lround (MEAN_DEGREE * bench_uniform (~v)
				 * sqrt (vertices / (double) (v + 1)));
  lay_out (&graph);
#pragma omp parallel for schedule(static)
  for (long i = 0; i < graph.start[graph.vertices]; i++)
    {
      double dice = bench_uniform (i);
      graph.neighbours[i] = (int) (vertices * dice * dice);
    }
  return graph;
}

/* Return the graph in the file PATH, with the neighbours in DIRECTION.  */

static struct graph
load (const char *path, enum graph_direction direction)
{
  struct edges edges = edges_read (path);
  struct graph graph = empty_graph (edges.vertices);
  graph.names = edges.names;
  int near = direction == GRAPH_OUTGOING ? EDGE_SOURCE : EDGE_TARGET;
  int far = direction == GRAPH_OUTGOING ? EDGE_TARGET : EDGE_SOURCE;
  for (long i = 0; i < edges.count; i++)
    graph.start[edges.ends[i][near] + 1]++;
  lay_out (&graph);

  /* Filling moves each vertex's start to that of the next.  */
  for (long i = 0; i < edges.count; i++)
    graph.neighbours[graph.start[edges.ends[i][near]]++]
      = (int) edges.ends[i][far];
  for (long v = graph.vertices; v > 0; v--)
    graph.start[v] = graph.start[v - 1];
  graph.start[0] = 0;
  free (edges.ends);
  return graph;
}

/* Return the graph in the file PATH with the neighbours in DIRECTION, or one
   made for SIZE threads if PATH is null.  */

struct graph
graph_get (const char *path, double size, enum graph_direction direction)
{
  return path ? load (path, direction) : generate (size);
}

/* Print the size of GRAPH.  */

void
graph_describe (const struct graph *graph)
{
  printf ("vertices=%d edges=%ld ", graph->vertices,
	  graph->start[graph->vertices]);
}
