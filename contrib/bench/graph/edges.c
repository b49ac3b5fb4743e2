/* Collect the edges in a user's file, of either format.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "edges.h"
#include "../support.h"
#include <inttypes.h>
#include <limits.h>
#include <unistd.h>

/* The most that any of the programs needs for a vertex.  */
#define BYTES_PER_VERTEX 64

/* Add to EDGES one from SOURCE to TARGET, which is on TEXT's current line.  */

void
edges_add (const struct text *text, struct edges *edges, uint64_t source,
	   uint64_t target)
{
  if (edges->count == INT_MAX)
    text_fail (text, "there are more than %d edges", INT_MAX);
  if (edges->count == edges->room)
    {
      edges->room = 2 * edges->room + 1;
      edges->ends
	= bench_resize (edges->ends, edges->room, sizeof *edges->ends);
    }
  edges->ends[edges->count][EDGE_SOURCE] = source;
  edges->ends[edges->count++][EDGE_TARGET] = target;
}

/* Give EDGES room for the names of the COUNT vertices that TEXT has.  */

void
edges_set_vertices (const struct text *text, struct edges *edges,
		    uint64_t count)
{
  uint64_t most = (uint64_t) sysconf (_SC_PHYS_PAGES) * sysconf (_SC_PAGESIZE)
		  / BYTES_PER_VERTEX;
  if (most > INT_MAX)
    most = INT_MAX;
  if (count > most)
    text_fail (text,
	       "%" PRIu64 " vertices are too many; the limit on this "
	       "machine is %" PRIu64,
	       count, most);
  edges->vertices = (int) count;
  ALLOCATE (edges->names, count);
}

/* Return the edges in the file PATH, or exit.  */

struct edges
edges_read (const char *path)
{
  struct edges edges = { 0 };
  struct text text = text_open (path);
  char *line = text_line (&text);
  while (line && !matrix_market_is_banner (line) && text_is_comment (line))
    line = text_line (&text);
  if (line && matrix_market_is_banner (line))
    matrix_market_read (&text, line, &edges);
  else
    edge_list_read (&text, line, &edges);
  if (edges.count == 0)
    errx (EXIT_TROUBLE, "%s: the file has no edges", path);
  free (text.contents);
  return edges;
}
