/* The method of conjugate gradients, on a sparse matrix.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The matrix couples each point of a cube to its 26 neighbours, and is stored
   in compressed rows.  Its diagonal of 27 keeps its condition number under 40
   at any size, so a fixed number of iterations always converges.  */

#include "../application.h"

enum
{
  ROWS_PER_THREAD = 1 << 15,
  POINTS = 27,
  ITERATIONS = 50
};

/* The bound on the error shrinks by 0.73 an iteration, to 3e-7 of its first
   value.  */
#define TOLERANCE 1e-5

static long side, rows;
static long *row_start;
static int *columns;
static double *values;
static double *b, *x, *residual, *direction, *product;

/* Store in FOUND the points next to ROW's, with itself.  Return how many.  */

static int
neighbours (long row, int *found)
{
  int count = 0;
  for (int point = 0; point < POINTS; point++)
    {
      long i = row / (side * side) + point / 9 - 1;
      long j = row / side % side + point / 3 % 3 - 1;
      long k = row % side + point % 3 - 1;
      if (i >= 0 && i < side && j >= 0 && j < side && k >= 0 && k < side)
	found[count++] = (int) ((i * side + j) * side + k);
    }
  return count;
}

/* Return element ROW of the solution, from which the right-hand side is
   made.  */

static inline double
solution (long row)
{
  return 1 + bench_uniform (row);
}

/* Make the matrix and the right-hand side for SIZE threads.  */

static void
prepare (double size)
{
  side = 4 + lround (cbrt (size * ROWS_PER_THREAD));
  rows = side * side * side;
  ALLOCATE (row_start, rows + 1);
  row_start[0] = 0;
#pragma omp parallel for schedule(static)
  for (long row = 0; row < rows; row++)
    row_start[row + 1] = neighbours (row, (int[POINTS]){ 0 });
  for (long row = 0; row < rows; row++)
    row_start[row + 1] += row_start[row];

  ALLOCATE (columns, row_start[rows]);
  ALLOCATE (values, row_start[rows]);
  ALLOCATE (b, rows);
  ALLOCATE (x, rows);
  ALLOCATE (residual, rows);
  ALLOCATE (direction, rows);
  ALLOCATE (product, rows);
#pragma omp parallel for schedule(static)
  for (long row = 0; row < rows; row++)
    {
      long start = row_start[row];
      long end = start + neighbours (row, &columns[start]);
      b[row] = 0;
      for (long i = start; i < end; i++)
	{
	  values[i] = columns[i] == row ? POINTS : -1;
	  b[row] += values[i] * solution (columns[i]);
	}
    }
}

/* Start from zero.  */

static void
reset (void)
{
#pragma omp parallel for schedule(static)
  for (long row = 0; row < rows; row++)
    {
      x[row] = product[row] = 0;
      residual[row] = direction[row] = b[row];
    }
}

/* Multiply the direction by ROW of the matrix.  Return the row's term of the
   direction's curvature.  */

static inline double
multiply (long row)
{
  double sum = 0;
  for (long i = row_start[row]; i < row_start[row + 1]; i++)
    sum += values[i] * direction[columns[i]];
  product[row] = sum;
  return sum * direction[row];
}

/* Go LENGTH along the direction in ROW.  Return the square of its residual.  */

static inline double
descend (long row, double length)
{
  x[row] += length * direction[row];
  residual[row] -= length * product[row];
  return residual[row] * residual[row];
}

/* Solve the system.  */

static void
compute (void)
{
  double norm = 0;
  PARALLEL_SUM (norm, i, rows, residual[i] * residual[i]);
  for (int iteration = 0; iteration < ITERATIONS; iteration++)
    {
      double curvature = 0, next_norm = 0;
      PARALLEL_SUM (curvature, i, rows, multiply (i));
      const double length = norm / curvature;
      PARALLEL_SUM (next_norm, i, rows, descend (i, length));
      const double kept = next_norm / norm;
      PARALLEL_FOR (i, rows, direction[i] = residual[i] + kept * direction[i]);
      norm = next_norm;
    }
}

/* Compare every element with the known solution.  */

static void
check (void)
{
  for (long row = 0; row < rows; row++)
    application_expect ("x at", row, x[row], solution (row), TOLERANCE);
}

const struct application application
  = { .prepare = prepare, .reset = reset, .compute = compute, .check = check };
