/* The edges in a user's file.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#ifndef GOMP_BENCH_EDGES_H
#define GOMP_BENCH_EDGES_H 1

#include "text.h"

enum
{
  EDGE_SOURCE,
  EDGE_TARGET,
  EDGE_ENDS
};

struct edges
{
  long count, room;
  /* Once the file is read, these count from 0 and are below VERTICES.  */
  uint64_t (*ends)[EDGE_ENDS];
  int vertices;
  /* The number that each vertex has in the file.  */
  uint64_t *names;
};

/* edges.c */
extern struct edges edges_read (const char *path);
extern void edges_add (const struct text *, struct edges *, uint64_t source,
		       uint64_t target);
extern void edges_set_vertices (const struct text *, struct edges *, uint64_t);

/* renumber.c */
extern void edges_renumber (const struct text *, struct edges *);

/* edge_list.c */
extern void edge_list_read (struct text *, char *first_line, struct edges *);

/* matrix_market.c */
extern bool matrix_market_is_banner (const char *line);
extern void matrix_market_read (struct text *, char *banner, struct edges *);

#endif /* GOMP_BENCH_EDGES_H */
