/* Find in the header of an edge list which columns hold the edges.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#define _GNU_SOURCE
#include "edge_list.h"
#include <ctype.h>
#include <string.h>
#include <strings.h>

/* The headings of numbers that are no vertices.  */
#define MEASURES                                                           \
  " time timestamp ts date datetime epoch unixtime year month day weight " \
  "cost "                                                                  \
  "length distance capacity count value rating score amount "

/* Return whether HEADING, but for its case and punctuation, is one of the
   space-separated WORDS, perhaps with "node", "vertex" or "id" added.  */

bool
header_is_one_of (const char *heading, const char *words)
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
    if (header_is_one_of (header->at[i], words))
      return i;
  return -1;
}

/* Return the first column of HEADER that begins a usual pair of names for an edge's
   ends, or -1.  */

static int
find_pair (const struct fields *header)
{
  static const char *const pairs[][EDGE_ENDS]
    = { { " u ", " v " },
	{ " i ", " j " },
	{ " a ", " b " },
	{ " s ", " t d " },
	{ " head ", " tail " },
	{ " tail ", " head " },
	{ " parent ", " child " },
	{ " user ", " item " },
	{ " row ", " col column " },
	{ " sender ", " receiver recipient " } };
  for (int i = 0; i + 1 < header->filled && i + 1 < FIELDS_KEPT; i++)
    for (size_t p = 0; p < sizeof pairs / sizeof *pairs; p++)
      if (header_is_one_of (header->at[i], pairs[p][EDGE_SOURCE])
	  && header_is_one_of (header->at[i + 1], pairs[p][EDGE_TARGET]))
	return i;
  return -1;
}

/* Return whether all of HEADER's columns after the first two tell of an edge, and so
   hold no vertices.  */

static bool
ends_in_measures (const struct fields *header)
{
  for (int i = 2; i < header->filled && i < FIELDS_KEPT; i++)
    if (!header_is_one_of (header->at[i], MEASURES)
	&& !header_is_one_of (header->at[i],
			      " w t type label kind name note comment "))
      return false;
  return true;
}

/* Return whether the headings A and B differ in just their last characters, as "gene1"
   and "gene2" do.  */

static bool
are_twins (const char *a, const char *b)
{
  size_t length = strlen (a);
  return length > 1 && strlen (b) == length && strncmp (a, b, length - 1) == 0;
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
  struct layout layout = { .columns = { 0, 1 },
			   .header_line = text->line,
			   .header_count = header.count,
			   .is_named = true };
  if (source >= 0 && target >= 0)
    {
      layout.columns[EDGE_SOURCE] = source;
      layout.columns[EDGE_TARGET] = target;
      if (source + target > 1)
	layout.separator = separator;
      return layout;
    }

  int pair = find_pair (&header), measure = find_column (&header, MEASURES);
  if (source > 0 || target == 0 || target > 1
      || (header.filled > 2
	  && (*header.at[0] == '\0' || pair > 0 || measure == 0 || measure == 1
	      || find_column (&header, " id index edge row ") == 0)))
    text_fail (text,
	       "cannot tell which columns hold the edges, as the first two are "
	       "'%.30s' and '%.30s'; call them 'source' and 'target'",
	       header.at[0], header.filled > 1 ? header.at[1] : "");
  layout.is_named
    = pair == 0 || source == 0 || target == 1 || ends_in_measures (&header);
  layout.is_vague = !layout.is_named && !are_twins (header.at[0], header.at[1]);
  return layout;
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

char *
header_read (struct text *text, char *line, struct layout *layout)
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
