/* What a thread keeps for reductions.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* region/reduction.c tells how they are combined.  */

#ifndef GOMP_TEAM_REDUCTION_STATE_H
#define GOMP_TEAM_REDUCTION_STATE_H 1

#include "support/machine.h"

/* One thread's value for a variable, as our compiler passes it.  The layout and the
   numbers are those of gcc/omp-reduction.h, and never change.  */

struct gomp_reduction_item
{
  void *variable;
  enum gomp_reduction_operator
  {
    GOMP_REDUCE_PLUS,
    GOMP_REDUCE_TIMES,
    GOMP_REDUCE_MIN,
    GOMP_REDUCE_MAX,
    GOMP_REDUCE_AND_THEN,
    GOMP_REDUCE_OR_ELSE,
    GOMP_REDUCE_AND,
    GOMP_REDUCE_OR,
    GOMP_REDUCE_XOR
  } operation;
  enum gomp_reduction_type
  {
    GOMP_REDUCE_INT8,
    GOMP_REDUCE_INT16,
    GOMP_REDUCE_INT32,
    GOMP_REDUCE_INT64,
    GOMP_REDUCE_UINT8,
    GOMP_REDUCE_UINT16,
    GOMP_REDUCE_UINT32,
    GOMP_REDUCE_UINT64,
    GOMP_REDUCE_FLOAT,
    GOMP_REDUCE_DOUBLE,
    GOMP_REDUCE_COMPLEX_FLOAT,
    GOMP_REDUCE_COMPLEX_DOUBLE,
    GOMP_REDUCE_X87
  } type;
  uint64_t value[2];
};

enum
{
  /* The threads, or groups of them, that one thread combines.  */
  GOMP_REDUCTION_FAN_IN = 8,
  /* Enough for 2^18 threads.  */
  GOMP_REDUCTION_LEVELS = 6,
  GOMP_REDUCTION_ITEMS = 3
};

/* The values of a thread, and then of the groups that it is the first of.  One item
   shares a line with the counts.  */

struct gomp_partial
{
  /* How many of its group at each level have come.  */
  unsigned char arrived[GOMP_REDUCTION_LEVELS] GOMP_OWN_LINE;
  unsigned count, room;
  /* The items if they are too many for FEW, with ROOM.  */
  struct gomp_reduction_item *more;
  struct gomp_reduction_item few[GOMP_REDUCTION_ITEMS];
};

#endif /* GOMP_TEAM_REDUCTION_STATE_H */
