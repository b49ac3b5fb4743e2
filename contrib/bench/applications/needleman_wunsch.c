/* Global alignment of two DNA sequences, after Needleman and Wunsch.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The table of scores is filled in tiles.  Those of one antidiagonal are
   independent, so there is a short parallel loop for each antidiagonal.  */

#include "../application.h"

enum
{
  TILE = 64,
  CELLS_PER_THREAD = 1 << 23,
  MATCH = 5,
  MISMATCH = -4,
  GAP = -6,
  /* The second sequence differs from the first once in this many bases.  */
  MUTATION_PERIOD = 8
};

static long tiles, width;
/* The sequences start at index 1.  */
static unsigned char *first, *second;
static int *scores;

/* Make two related sequences for SIZE threads.  */

static void
prepare (double size)
{
  tiles = 1 + lround (sqrt (size * CELLS_PER_THREAD)) / TILE;
  width = tiles * TILE + 1;
  ALLOCATE (first, width);
  ALLOCATE (second, width);
  ALLOCATE (scores, width * width);
  for (long i = 0, from = 0; i < width; i++, from++)
    {
      uint64_t dice = bench_hash (~i);
      /* A mutation inserts, replaces or deletes a base.  */
      bool mutates = dice % MUTATION_PERIOD == 0;
      if (mutates)
	from += (long) ((dice >> 8) % 3) - 1;
      first[i] = bench_hash (i) % 4;
      second[i] = (mutates ? dice >> 32 : bench_hash (from)) % 4;
    }
}

/* Wipe the table, and score the alignments with an empty sequence.  */

static void
reset (void)
{
#pragma omp parallel for schedule(static)
  for (long i = 0; i < width; i++)
    {
      scores[i * width] = (int) i * GAP;
      for (long j = 1; j < width; j++)
	scores[i * width + j] = i == 0 ? (int) j * GAP : 0;
    }
}

/* Return the larger of A and B.  */

static inline int
larger (int a, int b)
{
  return a > b ? a : b;
}

/* Return the score for pairing base I of the first sequence with base J of the
   second.  */

static inline int
similarity (long i, long j)
{
  return first[i] == second[j] ? MATCH : MISMATCH;
}

/* Fill the tile in ROW and COLUMN.  */

static void
fill_tile (long row, long column)
{
  for (long i = 1 + row * TILE; i <= (row + 1) * TILE; i++)
    {
      int *here = &scores[i * width];
      const int *above = here - width;
      for (long j = 1 + column * TILE; j <= (column + 1) * TILE; j++)
	here[j]
	  = larger (larger (above[j - 1] + similarity (i, j), above[j] + GAP),
		    here[j - 1] + GAP);
    }
}

/* Fill the table.  */

static void
compute (void)
{
  for (long diagonal = 0; diagonal < 2 * tiles - 1; diagonal++)
    {
      long top = diagonal < tiles ? 0 : diagonal - tiles + 1;
      long count = diagonal + 1 - 2 * top;
      PARALLEL_FOR (i, count, fill_tile (top + i, diagonal - top - i));
    }
}

/* Compare every score with that of a serial run, which keeps one row.  */

static void
check (void)
{
  int *row;
  ALLOCATE (row, width);
  for (long j = 0; j < width; j++)
    row[j] = (int) j * GAP;
  for (long i = 1; i < width; i++)
    {
      int corner = (int) (i - 1) * GAP, left = corner + GAP;
      for (long j = 1; j < width; j++)
	{
	  left
	    = larger (corner + similarity (i, j), GAP + larger (row[j], left));
	  corner = row[j];
	  row[j] = left;
	  application_expect ("score", i * width + j, scores[i * width + j],
			      left, 0);
	}
    }
  free (row);
}

const struct application application
  = { .prepare = prepare, .reset = reset, .compute = compute, .check = check };
