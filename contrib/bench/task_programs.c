/* Time one textbook task program.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Usage: task_programs lu|queens|sort  */

#include "in_team.h"
#include <string.h>

enum
{
  TILE = 32,
  TILES = 20,
  QUEENS = 11,
  /* Rows below this are searched without tasks.  */
  QUEENS_TASK_ROWS = 5,
  KEYS = 1 << 20,
  SORT_CUTOFF = 512
};

typedef double tile[TILE][TILE];
static tile matrix[TILES][TILES];

/* Take step K of the elimination in A, whose row and column tiles are ROW and
   COLUMN.  Either may be A itself.  */

static __attribute__ ((noinline)) void
eliminate (tile a, tile column, tile row)
{
  for (int k = 0; k < TILE; k++)
    for (int i = row == a ? k + 1 : 0; i < TILE; i++)
      {
	if (column == a)
	  a[i][k] /= row[k][k];
	double factor = column[i][k];
	for (int j = column == a ? k + 1 : 0; j < TILE; j++)
	  a[i][j] -= factor * row[k][j];
      }
}

static uint64_t
lu (void)
{
  for (int i = 0; i < TILES * TILE; i++)
    for (int j = 0; j < TILES * TILE; j++)
      matrix[i / TILE][j / TILE][i % TILE][j % TILE]
	= i == j ? 8 * TILES * TILE : (i * 7 + j) % 8;

  for (int k = 0; k < TILES; k++)
    for (int i = k; i < TILES; i++)
      for (int j = k; j < TILES; j++)
#pragma omp task depend(in                                         \
			: matrix[i][k], matrix[k][j]) depend(inout \
							     : matrix[i][j])
	eliminate (matrix[i][j], matrix[i][k], matrix[k][j]);
#pragma omp taskwait
  return (uint64_t) (1e6 * matrix[TILES - 1][TILES - 1][TILE - 1][TILE - 1]);
}

/* Count the ways to fill the rows from ROW on, given the attacked squares.  */

static uint64_t
place_queens (int row, unsigned columns, unsigned left, unsigned right)
{
  uint64_t ways[QUEENS] = { 0 }, total = 0;
  if (row == QUEENS)
    return 1;
  for (int i = 0; i < QUEENS; i++)
    {
      unsigned bit = 1U << i;
      if ((columns | left | right) & bit)
	continue;
      if (row >= QUEENS_TASK_ROWS)
	total += place_queens (row + 1, columns | bit, (left | bit) << 1,
			       (right | bit) >> 1);
      else
	{
#pragma omp task shared(ways)
	  ways[i] = place_queens (row + 1, columns | bit, (left | bit) << 1,
				  (right | bit) >> 1);
	}
    }
  if (row >= QUEENS_TASK_ROWS)
    return total;
#pragma omp taskwait
  for (int i = 0; i < QUEENS; i++)
    total += ways[i];
  return total;
}

static uint64_t
queens (void)
{
  return place_queens (0, 0, 0, 0);
}

/* Sort the COUNT keys that FROM and TO both hold, into TO.  */

static void
merge_sort (unsigned *from, unsigned *to, long count)
{
  long half = count / 2;
  if (count < 2)
    return;
  /* NOLINTNEXTLINE(bugprone-branch-clone): they differ in their pragmas.  */
  if (count <= SORT_CUTOFF)
    {
      merge_sort (to, from, half);
      merge_sort (to + half, from + half, count - half);
    }
  else
    {
#pragma omp task
      merge_sort (to, from, half);
#pragma omp task
      merge_sort (to + half, from + half, count - half);
#pragma omp taskwait
    }
  for (long i = 0, a = 0, b = half; i < count; i++)
    to[i]
      = b == count || (a < half && from[a] <= from[b]) ? from[a++] : from[b++];
}

static uint64_t
sort (void)
{
  static unsigned keys[KEYS], spare[KEYS];
  uint64_t sum = 0;
  for (long i = 0; i < KEYS; i++)
    keys[i] = spare[i] = bench_churn (i, 2) >> 32;
  merge_sort (spare, keys, KEYS);
  for (long i = 0; i < KEYS; i++)
    sum += (uint64_t) i * keys[i];
  return sum;
}

int
main (int argc, char **argv)
{
  static const struct bench_case cases[]
    = { { "lu", lu }, { "queens", queens }, { "sort", sort }, { NULL, NULL } };
  bench_chosen = bench_choose (cases, argc, argv);
  bench_report (bench_in_team, 1);
  return 0;
}
