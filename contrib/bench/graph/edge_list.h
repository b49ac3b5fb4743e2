/* What the parts of the reader of edge lists share.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GOMP_BENCH_EDGE_LIST_H
#define GOMP_BENCH_EDGE_LIST_H 1

#include "edges.h"

struct layout
{
  int columns[EDGE_ENDS];
  /* The separator of a header that names the columns, or 0.  */
  char separator;
  /* The header's line and its number of columns, or 0.  */
  long header_line, header_count;
  /* Whether the header tells that its columns are a graph's, and whether it leaves
     open which of them hold the edges.  */
  bool is_named, is_vague;
};

/* What is kept of the rows, beside their edges.  */
struct rows
{
  struct fields first, second;
  long first_line, last_line;
};

/* header.c */
extern bool header_is_one_of (const char *heading, const char *words);
extern char *header_read (struct text *, char *line, struct layout *);

/* doubts.c */
extern void doubts_of_row (struct text *, const struct layout *,
			   const struct rows *, long count,
			   const struct fields *);
extern void doubts_of_list (struct text *, const struct layout *,
			    const struct rows *, const struct edges *);

#endif /* GOMP_BENCH_EDGE_LIST_H */
