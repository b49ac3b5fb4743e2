/* Read a Matrix Market file as a graph.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The entry in row I and column J is an edge from I to J, whatever its value.
   Under any symmetry, an entry off the diagonal is an edge each way.  */

#define _GNU_SOURCE
#include "../support.h"
#include "edges.h"
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#define BANNER "MatrixMarket"
#define BETWEEN_WORDS " \t,;\""

struct form
{
  /* How many numbers follow an entry's row and column.  */
  int values;
  bool symmetric;
};

/* Return whether LINE is meant to open a Matrix Market file.  A damaged banner
   counts, or the rest would be misread as an edge list.  */

bool
matrix_market_is_banner (const char *line)
{
  return strcasestr (line, "%" BANNER)
	 || (strcasestr (line, BANNER) && strcasestr (line, "coordinate"));
}

/* Return the index in CHOICES, which end with a null, of the next word at *REST
   in the banner of TEXT.  EXPECTED lists them for the user.  */

static int
choose (const struct text *text, char **rest, const char *const *choices,
	const char *expected)
{
  const char *word = strtok_r (NULL, BETWEEN_WORDS, rest);
  for (int i = 0; word && choices[i]; i++)
    if (strcasecmp (word, choices[i]) == 0)
      return i;
  text_fail (text, "the banner has '%.40s' where a graph needs %s",
	     word ? word : "", expected);
}

/* Return the form that the BANNER of TEXT declares.  */

static struct form
parse_banner (const struct text *text, char *banner)
{
  static const char *const objects[] = { "matrix", NULL };
  static const char *const formats[] = { "coordinate", NULL };
  static const char *const types[]
    = { "pattern", "real", "double", "integer", "complex", NULL };
  static const int values[] = { 0, 1, 1, 1, 2 };
  static const char *const symmetries[]
    = { "general", "symmetric", "skew-symmetric", "hermitian", NULL };

  char *rest;
  strtok_r (strcasestr (banner, BANNER), BETWEEN_WORDS, &rest);
  choose (text, &rest, objects, "matrix");
  choose (text, &rest, formats, "coordinate");
  int type = choose (text, &rest, types, "pattern, real, integer or complex");
  int symmetry = choose (text, &rest, symmetries,
			 "general, symmetric, skew-symmetric or hermitian");
  return (struct form){ values[type], symmetry != 0 };
}

/* Read the sizes in TEXT, and give EDGES its vertices.  Return the number of
   entries.  */

static uint64_t
read_sizes (struct text *text, struct edges *edges)
{
  struct fields row;
  if (!text_next_row (text, &row) || row.filled != 3)
    text_fail (text, "expected the numbers of rows, columns and entries");
  uint64_t rows = text_whole_number (text, row.at[0], "the number of rows");
  uint64_t columns
    = text_whole_number (text, row.at[1], "the number of columns");
  if (rows != columns)
    text_fail (
      text, "the matrix is %" PRIu64 " by %" PRIu64 ", but a graph's is square",
      rows, columns);
  edges_set_vertices (text, edges, rows);
  for (int v = 0; v < edges->vertices; v++)
    edges->names[v] = v + 1;
  return text_whole_number (text, row.at[2], "the number of entries");
}

/* Return the vertex among VERTICES that FIELD of TEXT, which is WHAT, names.  */

static uint64_t
vertex (const struct text *text, const char *field, const char *what,
	int vertices)
{
  uint64_t index = text_whole_number (text, field, what);
  if (index < 1 || index > (uint64_t) vertices)
    text_fail (text, "%s is %" PRIu64 ", outside 1 to %d", what, index,
	       vertices);
  return index - 1;
}

/* Add to EDGES the entry in ROW of TEXT, which has FORM.  */

static void
add_entry (const struct text *text, const struct fields *row, struct form form,
	   struct edges *edges)
{
  if (row->filled != 2 + form.values)
    text_fail (text, "the banner calls for %d numbers in an entry, not %ld",
	       2 + form.values, row->filled);
  uint64_t i = vertex (text, row->at[0], "the row", edges->vertices);
  uint64_t j = vertex (text, row->at[1], "the column", edges->vertices);
  for (int field = 2; field < row->filled; field++)
    if (!text_is_number (row->at[field]))
      text_fail (text, "the value is '%.40s', not a number", row->at[field]);
  edges_add (text, edges, i, j);
  if (form.symmetric && i != j)
    edges_add (text, edges, j, i);
}

/* Read into EDGES the rest of TEXT, whose current line is BANNER.  */

void
matrix_market_read (struct text *text, char *banner, struct edges *edges)
{
  struct form form = parse_banner (text, banner);
  uint64_t promised = read_sizes (text, edges), found = 0;
  long promise = text->line;
  for (struct fields row; text_next_row (text, &row); found++)
    {
      if (found == promised)
	text_fail (text,
		   "more entries than the %" PRIu64 " that line %ld declares",
		   promised, promise);
      add_entry (text, &row, form, edges);
    }
  if (found < promised)
    text_fail (text,
	       "the file ends after %" PRIu64 " of the %" PRIu64
	       " entries that line %ld declares",
	       found, promised, promise);
}
