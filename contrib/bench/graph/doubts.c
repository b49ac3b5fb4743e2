/* Notice an edge list that may be something else.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* A file is refused if the other reading is the likelier, and gets a warning if it is only
   possible.  Each message says how to settle the matter either way.  */

#include "../support.h"
#include "edge_list.h"
#include <math.h>

/* A transposed array has rows of sources, targets and perhaps weights.  */
#define MOST_TRANSPOSED_ROWS 3
/* The seconds from 1970 to 2001.  */
#define EARLIEST_TIME 1000000000

/* Return whether FIELD could be a vertex.  */

static bool
is_vertex (const char *field)
{
  char *end;
  double value = strtod (field, &end);
  return end > field && *end == '\0' && value >= 0 && value == floor (value);
}

/* Return whether every field of ROW could be.  */

static bool
is_all_vertices (const struct fields *row)
{
  for (int i = 0; i < row->filled && i < FIELDS_KEPT; i++)
    if (!is_vertex (row->at[i]))
      return false;
  return true;
}

/* Refuse TEXT if its ROWS, of which there are COUNT, could as well be columns.  */

static void
doubt_direction (struct text *text, const struct rows *rows, long count)
{
  long columns = rows->first.filled;
  if (columns <= (count == 1 ? MOST_TRANSPOSED_ROWS : count)
      || !is_all_vertices (&rows->first) || !is_all_vertices (&rows->second))
    return;
  if (count > MOST_TRANSPOSED_ROWS)
    {
      warnx ("%s: read as %ld edges, from the first two of %ld columns; if the "
	     "array "
	     "is transposed, save it with one edge on each line",
	     text->path, count, columns);
      return;
    }
  text->line = rows->first_line;
  text_fail (
    text,
    "%ld by %ld numbers may be a transposed array; save it with one edge on "
    "each "
    "line, or if it has that, add a header that names 'source' and 'target'",
    count, columns);
}

/* Refuse ROW of TEXT, which has LAYOUT and follows COUNT other ROWS, if it shows that it
   is no edge.  */

void
doubts_of_row (struct text *text, const struct layout *layout,
	       const struct rows *rows, long count, const struct fields *row)
{
  /* A row of weights would be refused, but not for its cause.  */
  if (count == 2 && !layout->is_named && !is_vertex (row->at[0])
      && text_is_number (row->at[0]))
    doubt_direction (text, rows, count + 1);

  const char *label = row->at[0];
  if (*label >= '0' && *label <= '9')
    return;
  if (header_is_one_of (label, " total totals grandtotal subtotal sum "))
    text_fail (
      text,
      "'%.40s' begins a row of totals, which is no edge; put '#' before it",
      label);
  if (row->filled > 2 && header_is_one_of (label, " source src from ")
      && text_is_number (row->at[1]))
    text_fail (text,
	       "'%.40s' heads a row, so the table is transposed; save it with "
	       "one edge on each line",
	       label);
}

/* Return whether each end of the edge INDEX of EDGES is the sum of several others in its
   column, and of all of them.  */

static bool
is_sum (const struct edges *edges, long index)
{
  for (int end = 0; end < EDGE_ENDS; end++)
    {
      uint64_t total = edges->ends[index][end], left = total;
      for (long i = 0; i < edges->count; i++)
	if (i != index
	    && (edges->ends[i][end] == total
		|| __builtin_sub_overflow (left, edges->ends[i][end], &left)))
	  return false;
      if (left > 0)
	return false;
    }
  return true;
}

/* Refuse TEXT if the edge INDEX of EDGES, which is on LINE, totals the rest.  */

static void
doubt_totals (struct text *text, const struct edges *edges, long index,
	      long line)
{
  if (edges->count < 3 || !is_sum (edges, index))
    return;
  /* Two edges often add up to a third by chance.  */
  if (edges->count == 3)
    {
      warnx ("%s: line %ld: read as an edge; if it is a row of totals, put '#' "
	     "before it",
	     text->path, line);
      return;
    }
  text->line = line;
  text_fail (
    text,
    "these are the sums of the other lines; if it is a row of totals, put "
    "'#' before it, and if it is an edge, move it between two others");
}

/* Return whether the sources of EDGES look like times: they lie above all the targets,
   and either always rise, or never fall and are as large as dates in seconds.  */

static bool
starts_with_times (const struct edges *edges)
{
  uint64_t first = edges->ends[0][EDGE_SOURCE], step = first < EARLIEST_TIME;
  for (long i = 0; i < edges->count; i++)
    if (edges->ends[i][EDGE_TARGET] >= first
	|| (i > 0
	    && edges->ends[i][EDGE_SOURCE]
		 < edges->ends[i - 1][EDGE_SOURCE] + step))
      return false;
  return edges->count > 1;
}

/* Warn if FIRST, the first row of TEXT and on LINE, could as well be the sizes
   of the graph that the rest of EDGES make.  */

static void
warn_of_sizes (const struct text *text, const struct fields *first, long line,
	       const struct edges *edges)
{
  uint64_t vertices = edges->ends[0][EDGE_SOURCE];
  if (first->filled > 3
      || strtol (first->at[first->filled - 1], NULL, 10) != edges->count - 1)
    return;
  for (long i = 1; i < edges->count; i++)
    if (edges->ends[i][EDGE_SOURCE] > vertices
	|| edges->ends[i][EDGE_TARGET] > vertices)
      return;
  warnx ("%s: line %ld: read as an edge; if it counts the vertices and edges, "
	 "put '#' before it",
	 text->path, line);
}

/* Warn if the EDGES of TEXT, whose FIRST row is given, could as well be the rows
   of an adjacency matrix.  */

static void
warn_of_matrix (const struct text *text, const struct fields *first,
		const struct edges *edges)
{
  if (first->filled < 3 || first->filled != edges->count)
    return;
  for (long i = 0; i < edges->count; i++)
    if (edges->ends[i][EDGE_SOURCE] > 1 || edges->ends[i][EDGE_TARGET] > 1)
      return;
  warnx ("%s: read as a list of edges; if it is an adjacency matrix, save it "
	 "as Matrix Market",
	 text->path);
}

/* Refuse TEXT, or warn of it, if its ROWS with LAYOUT may not mean its EDGES.  */

void
doubts_of_list (struct text *text, const struct layout *layout,
		const struct rows *rows, const struct edges *edges)
{
  const struct fields *first = &rows->first;
  if (!layout->is_named)
    doubt_direction (text, rows, edges->count);
  doubt_totals (text, edges, edges->count - 1, rows->last_line);
  doubt_totals (text, edges, 0, rows->first_line);
  if (layout->is_vague && first->filled > 2)
    warnx ("%s: line %ld: read the first two of %ld columns as the edges; to "
	   "choose, "
	   "call two columns 'source' and 'target'",
	   text->path, layout->header_line, first->filled);
  else if (!layout->is_named && first->filled > 2 && is_all_vertices (first)
	   && starts_with_times (edges))
    warnx ("%s: read the first column as the sources; if it holds times, add a "
	   "header "
	   "that names 'source' and 'target'",
	   text->path);
  if (!layout->header_line)
    warn_of_sizes (text, first, rows->first_line, edges);
  warn_of_matrix (text, first, edges);
}
