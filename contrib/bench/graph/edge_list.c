/* Read a list of edges, one a line.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The source and the target are the first two columns, unless a header names
   others.  The other columns are ignored, but every line must have as many, or
   a list of each vertex's neighbours would be misread.  */

#include "edge_list.h"

/* Add to EDGES the one in ROW of TEXT, which has LAYOUT.  */

static void
add_row (const struct text *text, const struct fields *row,
	 const struct layout *layout, struct edges *edges)
{
  static const char *const what[] = { "the source", "the target" };
  uint64_t ends[EDGE_ENDS];
  for (int end = 0; end < EDGE_ENDS; end++)
    {
      int column = layout->columns[end];
      ends[end] = text_whole_number (
	text, column < row->filled ? row->at[column] : "", what[end]);
    }
  if (layout->header_line && row->filled > layout->header_count)
    text_fail (text,
	       "%ld columns, but the header on line %ld has %ld; if that "
	       "is a title, put '#' before it, and if the first column names "
	       "the rows, give it a heading",
	       row->filled, layout->header_line, layout->header_count);
  edges_add (text, edges, ends[EDGE_SOURCE], ends[EDGE_TARGET]);
}

/* Read into EDGES the rest of TEXT, from LINE on.  */

void
edge_list_read (struct text *text, char *line, struct edges *edges)
{
  struct layout layout;
  struct rows rows = { 0 };
  struct fields row;
  for (line = header_read (text, line, &layout); line; line = text_line (text))
    {
      if (text_is_comment (line))
	continue;
      text_split (
	text, line,
	(char) (layout.separator ? layout.separator : text_separator (line)),
	&row);
      doubts_of_row (text, &layout, &rows, edges->count, &row);
      add_row (text, &row, &layout, edges);
      rows.last_line = text->line;
      if (edges->count == 1)
	{
	  rows.first = row;
	  rows.first_line = text->line;
	}
      else if (edges->count == 2)
	rows.second = row;
      if (row.filled > rows.first.count || row.count < rows.first.filled)
	text_fail (text, "%ld columns, but line %ld has %ld", row.filled,
		   rows.first_line, rows.first.filled);
    }
  if (edges->count > 0)
    doubts_of_list (text, &layout, &rows, edges);
  edges_renumber (text, edges);
}
