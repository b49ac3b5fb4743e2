/* Blocked LU decomposition, in place.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The matrix is stored by tiles, and is diagonally dominant, so it needs no
   pivoting.  Each step factors a tile of the diagonal, solves for the rest of
   its row and column, and updates what lies below and to the right.  */

#include "../application.h"

enum
{
  TILE = 32,
  /* The work, and not the order, grows in step with the threads.  */
  ORDER_FOR_ONE_THREAD = 768
};

typedef double tile[TILE][TILE];

static long tiles, order;
static tile *matrix;

/* Allocate the matrix for SIZE threads.  */

static void
prepare (double size)
{
  tiles = 1 + lround (cbrt (size) * ORDER_FOR_ONE_THREAD) / TILE;
  order = tiles * TILE;
  ALLOCATE (matrix, tiles * tiles);
}

/* Return where the element in ROW and COLUMN is stored.  */

static inline double *
element (long row, long column)
{
  return &matrix[row / TILE * tiles + column / TILE][row % TILE][column % TILE];
}

/* Return the first value of the element in ROW and COLUMN.  */

static inline double
initial (long row, long column)
{
  return row == column ? (double) order
		       : bench_uniform (row * order + column) - 0.5;
}

/* Fill the matrix.  */

static void
reset (void)
{
#pragma omp parallel for schedule(static)
  for (long row = 0; row < order; row++)
    for (long column = 0; column < order; column++)
      *element (row, column) = initial (row, column);
}

/* Eliminate with the rows of PIVOTS in those of A, leaving the multipliers.
   This factors A if the two are the same tile.  */

static void
eliminate (tile a, tile pivots)
{
  for (int k = 0; k < TILE; k++)
    for (int i = a == pivots ? k + 1 : 0; i < TILE; i++)
      {
	double multiplier = a[i][k] /= pivots[k][k];
	for (int j = k + 1; j < TILE; j++)
	  a[i][j] -= multiplier * pivots[k][j];
      }
}

/* Apply to A the multipliers below the diagonal of FACTORED.  */

static void
substitute (tile a, tile factored)
{
  for (int i = 1; i < TILE; i++)
    for (int k = 0; k < i; k++)
      for (int j = 0; j < TILE; j++)
	a[i][j] -= factored[i][k] * a[k][j];
}

/* Subtract the product of LEFT and ABOVE from A.  */

static void
subtract_product (double (*restrict a)[TILE], tile left, tile above)
{
  for (int i = 0; i < TILE; i++)
    for (int k = 0; k < TILE; k++)
      for (int j = 0; j < TILE; j++)
	a[i][j] -= left[i][k] * above[k][j];
}

/* Solve for the two tiles that lie DISTANCE from CORNER, in its row and in its
   column.  */

static void
solve_border (tile *corner, long distance)
{
  substitute (corner[distance], *corner);
  eliminate (corner[distance * tiles], *corner);
}

/* Update the tile that lies DOWN and ACROSS from CORNER.  */

static void
update (tile *corner, long down, long across)
{
  subtract_product (corner[down * tiles + across], corner[down * tiles],
		    corner[across]);
}

/* Factor the matrix.  */

static void
compute (void)
{
  for (long k = 0; k < tiles; k++)
    {
      tile *corner = &matrix[k * tiles + k];
      long rest = tiles - 1 - k;
      eliminate (*corner, *corner);
      PARALLEL_FOR (i, rest, solve_border (corner, 1 + i));
      PARALLEL_FOR (i, rest * rest,
		    update (corner, 1 + i / rest, 1 + i % rest));
    }
}

/* Check that L (U x) is A x, for an x with no small element.  */

static void
check (void)
{
  double *x, *ux;
  ALLOCATE (x, order);
  ALLOCATE (ux, order);
  for (long i = order - 1; i >= 0; i--)
    {
      x[i] = 1 + bench_uniform (~i);
      ux[i] = 0;
      for (long j = i; j < order; j++)
	ux[i] += *element (i, j) * x[j];
    }
  for (long i = 0; i < order; i++)
    {
      double lux = ux[i], ax = 0;
      for (long j = 0; j < order; j++)
	{
	  lux += j < i ? *element (i, j) * ux[j] : 0;
	  ax += initial (i, j) * x[j];
	}
      application_expect ("L U x in row", i, lux, ax, 1e-12 * (double) order);
    }
  free (x);
  free (ux);
}

const struct application application
  = { .prepare = prepare, .reset = reset, .compute = compute, .check = check };
