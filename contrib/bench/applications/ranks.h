/* What the two forms of PageRank share.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* In each sweep, every vertex first divides its rank among its edges, and then
   gathers what its incoming edges bring.  The rank of a vertex with no outgoing
   edge is shared among all.  */

#ifndef GOMP_BENCH_RANKS_H
#define GOMP_BENCH_RANKS_H 1

#include "../application.h"
#include "../graph/graph.h"

#define SWEEPS 10
#define DAMPING 0.85

static struct graph graph;
static int *edges_out;
static double *ranks, *shares;

/* Get the graph for SIZE threads, and count each vertex's outgoing edges.  */

static void
ranks_prepare (double size)
{
  graph = graph_get (application_graph, size, GRAPH_INCOMING);
  ALLOCATE (edges_out, graph.vertices);
  ALLOCATE (ranks, graph.vertices);
  ALLOCATE (shares, graph.vertices);
#pragma omp parallel for schedule(static)
  for (long v = 0; v < graph.vertices; v++)
    edges_out[v] = 0;
  for (long i = 0; i < graph.start[graph.vertices]; i++)
    edges_out[graph.neighbours[i]]++;
}

/* Rank all vertices alike.  */

static void
ranks_reset (void)
{
#pragma omp parallel for schedule(static)
  for (long v = 0; v < graph.vertices; v++)
    {
      ranks[v] = 1.0 / graph.vertices;
      shares[v] = 0;
    }
}

/* Divide the rank of VERTEX among its edges.  Return it if there are none.  */

static inline double
divide_rank (long vertex)
{
  if (edges_out[vertex] == 0)
    return ranks[vertex];
  shares[vertex] = ranks[vertex] / edges_out[vertex];
  return 0;
}

/* Divide every rank.  Return what each vertex gets apart from its edges.  */

static double
ranks_divide (void)
{
  double stranded = 0;
  PARALLEL_SUM (stranded, v, graph.vertices, divide_rank (v));
  return (1 - DAMPING + DAMPING * stranded) / graph.vertices;
}

/* Return BASE, and what the edges bring to vertex V of PART.  */

static inline double
ranks_gather (const struct graph *part, long v, double base)
{
  double sum = 0;
  for (long i = part->start[v]; i < part->start[v + 1]; i++)
    sum += shares[part->neighbours[i]];
  return base + DAMPING * sum;
}

/* Store in NEXT the ranks one sweep after OLD, on one thread.  What does not
   flow along edges is found from the ranks' sum, which is 1.  */

static void
sweep_serially (const double *old, double *next)
{
  long double flowed = 0;
  for (int v = 0; v < graph.vertices; v++)
    {
      next[v] = 0;
      for (long i = graph.start[v]; i < graph.start[v + 1]; i++)
	{
	  int from = graph.neighbours[i];
	  next[v] += DAMPING * old[from] / edges_out[from];
	}
      flowed += next[v];
    }
  double rest = (double) (1 - flowed) / graph.vertices;
  for (int v = 0; v < graph.vertices; v++)
    next[v] += rest;
}

/* Compare every rank with that of a serial run, and print the highest.  */

static void
ranks_check (void)
{
  double *pair[2];
  ALLOCATE (pair[0], graph.vertices);
  ALLOCATE (pair[1], graph.vertices);
  for (int v = 0; v < graph.vertices; v++)
    pair[0][v] = 1.0 / graph.vertices;
  for (int sweep = 0; sweep < SWEEPS; sweep++)
    sweep_serially (pair[sweep % 2], pair[1 - sweep % 2]);

  int top = 0;
  for (int v = 0; v < graph.vertices; v++)
    {
      application_expect ("the rank of vertex", v, ranks[v],
			  pair[SWEEPS % 2][v], 1e-9 * ranks[v]);
      top = ranks[v] > ranks[top] ? v : top;
    }
  free (pair[0]);
  free (pair[1]);
  graph_describe (&graph);
  printf ("top=%" PRIu64 " rank=%.6g ", graph_name (&graph, top), ranks[top]);
}

#endif /* GOMP_BENCH_RANKS_H */
