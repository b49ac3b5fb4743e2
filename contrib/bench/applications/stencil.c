/* A five-point stencil whose rows cost more and more.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* A substance diffuses over a grid and decays.  The decay is stiffer from row
   to row, and so is integrated in more substeps.  The edges hold their first
   values.  */

#include "../application.h"

enum
{
  CELLS_PER_THREAD = 1 << 19,
  STEPS = 10,
  MOST_SUBSTEPS = 32
};

#define DIFFUSION 0.2
#define DECAY_PER_SUBSTEP 0.003

static long side;
/* Step S reads grids[S % 2] and writes the other.  */
static double *grids[2];

/* Allocate the grids for SIZE threads.  */

static void
prepare (double size)
{
  side = 3 + lround (sqrt (size * CELLS_PER_THREAD));
  ALLOCATE (grids[0], side * side);
  ALLOCATE (grids[1], side * side);
}

/* Give both grids of PAIR their first values.  */

static void
fill (double **pair)
{
#pragma omp parallel for schedule(static)
  for (long cell = 0; cell < side * side; cell++)
    pair[0][cell] = pair[1][cell] = 1 + bench_uniform (cell);
}

/* Go back to the first step.  */

static void
reset (void)
{
  fill (grids);
}

/* Return the number of substeps in ROW.  */

static inline int
substeps (long row)
{
  return 1 + (int) (MOST_SUBSTEPS * row / side);
}

/* Advance ROW by STEP.  */

static void
advance (int step, long row)
{
  const double *restrict old = grids[step % 2] + row * side;
  double *restrict next = grids[1 - step % 2] + row * side;
  for (long x = 1; x < side - 1; x++)
    {
      double around = old[x - 1] + old[x + 1] + old[x - side] + old[x + side];
      next[x] = old[x] + DIFFUSION * (around - 4 * old[x]);
    }
  for (int left = substeps (row); left > 0; left--)
    for (long x = 1; x < side - 1; x++)
      next[x] -= DECAY_PER_SUBSTEP * next[x];
}

/* Run all the steps.  */

static void
compute (void)
{
  for (int step = 0; step < STEPS; step++)
    PARALLEL_FOR (i, side - 2, advance (step, i + 1));
}

/* Compare every cell with a serial run that has the decay in closed form.  */

static void
check (void)
{
  double *pair[2];
  ALLOCATE (pair[0], side * side);
  ALLOCATE (pair[1], side * side);
  fill (pair);
  for (int step = 0; step < STEPS; step++)
    for (long row = 1; row < side - 1; row++)
      {
	const double *u = pair[step % 2];
	double kept = pow (1 - DECAY_PER_SUBSTEP, substeps (row));
	for (long i = row * side + 1; i < (row + 1) * side - 1; i++)
	  pair[1 - step % 2][i]
	    = kept * (1 - 4 * DIFFUSION) * u[i]
	      + kept * DIFFUSION
		  * (u[i - side] + u[i - 1] + u[i + 1] + u[i + side]);
      }
  for (long i = 0; i < side * side; i++)
    application_expect ("cell", i, grids[STEPS % 2][i], pair[STEPS % 2][i],
			1e-11);
  free (pair[0]);
  free (pair[1]);
}

const struct application application
  = { .prepare = prepare, .reset = reset, .compute = compute, .check = check };
