/* Read a list of edges, one a line.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The source and the target are the first two columns, unless a header names
   others.  The other columns are ignored, but every line must have as many, or
   a list of each vertex's neighbours would be misread.  */

#define _GNU_SOURCE
#include "../support.h"
#include "edges.h"
#include <ctype.h>
#include <string.h>
#include <strings.h>

struct layout
{
  int columns[EDGE_ENDS];
  /* The separator of a header that names the columns, or 0.  */
  char separator;
  /* The header's line and its number of columns, or 0.  */
  long header_line, header_count;
};

/* Return whether HEADING, but for its case and punctuation, is one of the
   space-separated WORDS, perhaps with "node", "vertex" or "id" added.  */

static bool
is_one_of (const char *heading, const char *words)
{
  static const char *const endings[] = { "id", "node", "vertex", "" };
  char word[40] = " ";
  size_t length = 1;
  for (; *heading && length < sizeof word - 2; heading++)
    if (isalnum ((unsigned char) *heading))
      word[length++] = (char) tolower ((unsigned char) *heading);
  for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
    {
      size_t ending = strlen (endings[i]);
      if (length > ending + 1
	  && memcmp (word + length - ending, endings[i], ending) == 0)
	length -= ending;
    }
  memcpy (word + length, " ", 2);
  return strstr (words, word) != NULL;
}

/* Return the first column of HEADER that is one of WORDS, or -1.  */

static int
find_column (const struct fields *header, const char *words)
{
  for (int i = 0; i < header->filled && i < FIELDS_KEPT; i++)
    if (is_one_of (header->at[i], words))
      return i;
  return -1;
}

/* Return whether LINE has a number among its words, as an edge has even if it
   is mistyped, and a header has not.  */

static bool
has_number (const char *line)
{
  static const char between[] = " \t,;|\"'";
  while (*(line += strspn (line, between)))
    {
      if (isdigit ((unsigned char) line[*line == '-' || *line == '+']))
	return true;
      line += strcspn (line, between);
    }
  return false;
}

/* Return the layout that the header in LINE of TEXT gives.  */

static struct layout
parse_header (const struct text *text, char *line)
{
  /* A heading may have spaces in it.  */
  const char *mark = strpbrk (line, ",;|");
  char separator = (char) (mark ? *mark : strchr (line, '\t') ? '\t' : ' ');
  struct fields header;
  text_split (text, line, separator, &header);

  int source = find_column (&header, " source src from start origin node1 ");
  int target
    = find_column (&header, " target dst dest destination to end node2 ");
  if (source >= 0 && target >= 0)
    {
      if (source + target == 1)
	separator = 0;
      return (struct layout){
	{ source, target }, separator, text->line, header.count
      };
    }
  if (source > 0 || target == 0 || target > 1
      || (header.filled > 2
	  && (*header.at[0] == '\0'
	      || find_column (&header, " id index edge row weight ") == 0)))
    text_fail (text, "cannot tell which columns hold the edges; call them "
		     "'source' and 'target'");
  return (struct layout){ { 0, 1 }, 0, text->line, header.count };
}

/* Return whether LINE is plainly a header, and so may
   stand below a title or have numbers in it.  */

static bool
is_plain_header (const char *line)
{
  return strcasestr (line, "source") && strcasestr (line, "target");
}

/* Read what stands above the first edge of TEXT, from LINE on, into LAYOUT.
   Return the first edge's line, or null.  */

static char *
read_heading (struct text *text, char *line, struct layout *layout)
{
  *layout = (struct layout){ .columns = { 0, 1 } };
  for (; line; line = text_line (text))
    {
      /* Excel takes a first line of "sep=;" to name the separator.  */
      if (text_is_comment (line) || strncasecmp (line, "sep=", 4) == 0)
	continue;
      if (!is_plain_header (line) && (layout->header_line || has_number (line)))
	break;
      *layout = parse_header (text, line);
    }
  return line;
}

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

/* Read into EDGES the rest of TEXT, from LINE on.  */

void
edge_list_read (struct text *text, char *line, struct edges *edges)
{
  struct layout layout;
  struct fields first = { 0 }, row;
  long first_line = 0;
  for (line = read_heading (text, line, &layout); line; line = text_line (text))
    {
      if (text_is_comment (line))
	continue;
      text_split (
	text, line,
	(char) (layout.separator ? layout.separator : text_separator (line)),
	&row);
      add_row (text, &row, &layout, edges);
      if (first_line == 0)
	{
	  first = row;
	  first_line = text->line;
	}
      if (row.filled > first.count || row.count < first.filled)
	text_fail (text, "%ld columns, but line %ld has %ld", row.filled,
		   first_line, first.filled);
    }
  if (first_line && !layout.header_line)
    warn_of_sizes (text, &first, first_line, edges);
  warn_of_matrix (text, &first, edges);
  edges_renumber (text, edges);
}
