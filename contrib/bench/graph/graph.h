/* Graphs for the application benchmarks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GOMP_BENCH_GRAPH_H
#define GOMP_BENCH_GRAPH_H 1

#include <inttypes.h>

struct graph
{
  int vertices;
  /* Those of vertex V are from neighbours[start[V]] up to, but without,
     neighbours[start[V + 1]].  */
  long *start;
  int *neighbours;
  /* The number that each vertex has in its file, or null without a file.  */
  uint64_t *names;
};

/* Which edges of a vertex lead to its neighbours.  */
enum graph_direction
{
  GRAPH_OUTGOING,
  GRAPH_INCOMING
};

extern struct graph graph_get (const char *path, double size,
			       enum graph_direction);
extern void graph_describe (const struct graph *);

/* Return how many neighbours VERTEX has in GRAPH.  */

static inline long
graph_degree (const struct graph *graph, long vertex)
{
  return graph->start[vertex + 1] - graph->start[vertex];
}

/* Return the number by which the user knows VERTEX of GRAPH.  */

static inline uint64_t
graph_name (const struct graph *graph, int vertex)
{
  return graph->names ? graph->names[vertex] : (uint64_t) vertex;
}

#endif /* GOMP_BENCH_GRAPH_H */
