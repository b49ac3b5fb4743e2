/* Two programs with a light thread for each part of their data.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The case may be followed by the flags of mthr_config_v.  */

#include "common.h"
#include <mthreads.h>

enum
{
  SIDE = 512,
  BANDS = 128,
  SWEEPS = 200,
  ORDER = 1024
};

static double plates[2][SIDE + 2][SIDE + 2], matrix[ORDER][ORDER + 8];
static mthr_barrier_t barrier;
static long resumptions, at_home;

static uint64_t
bits_of (double value)
{
  uint64_t bits;
  memcpy (&bits, &value, sizeof bits);
  return bits;
}

/* Do ROW of SWEEP.  Both versions call this very code.  */

static __attribute__ ((noinline)) void
relax (int sweep, int row)
{
  double (*restrict from)[SIDE + 2] = plates[sweep % 2];
  double *restrict to = plates[(sweep + 1) % 2][row];
  for (int i = 1; i <= SIDE; i++)
    to[i] = sweep == 0 ? (row + i) % 7
		       : (from[row - 1][i] + from[row + 1][i] + from[row][i - 1]
			  + from[row][i + 1])
			   / 4;
}

static uint64_t
plate_result (void)
{
  double sum = 0;
  for (int i = 1; i <= SIDE; i++)
    sum += plates[SWEEPS % 2][i][i];
  return bits_of (sum);
}

static uint64_t
jacobi_static (void)
{
#pragma omp parallel
  for (int sweep = 0; sweep < SWEEPS; sweep++)
#pragma omp for schedule(static)
    for (int row = 1; row <= SIDE; row++)
      relax (sweep, row);
  return plate_result ();
}

/* Return what tells the caller's CPU from the others.  */

/* NOLINTNEXTLINE(clang-diagnostic-unknown-attributes) */
static __attribute__ ((noipa)) const void *
this_cpu (void)
{
  static __thread char mark;
  return &mark;
}

static void
relax_band (void *band)
{
  const int rows = SIDE / BANDS, first = 1 + (int) (intptr_t) band * rows;
  long stayed = 0;
  for (int sweep = 0; sweep < SWEEPS; sweep++)
    {
      for (int row = first; row < first + rows; row++)
	relax (sweep, row);
      const void *cpu = this_cpu ();
      mthr_barrier_check (barrier);
      stayed += cpu == this_cpu ();
    }
  __atomic_add_fetch (&at_home, stayed, __ATOMIC_RELAXED);
  __atomic_add_fetch (&resumptions, SWEEPS, __ATOMIC_RELAXED);
}

static void
run_threads (int count, void (*fn) (void *))
{
  static mthr_t threads[ORDER];
  for (intptr_t i = 0; i < count; i++)
    threads[i] = mthr_create (0, MTHR_CPU_LOCAL, fn, (void *) i);
  for (int i = 0; i < count; i++)
    mthr_join (threads[i], NULL);
}

static uint64_t
jacobi (void)
{
  barrier = mthr_new_barrier (BANDS);
  run_threads (BANDS, relax_band);
  mthr_delete_barrier (barrier);
  return plate_result ();
}

/* The rows below FINISHED are final.  */
static int finished;
static mthr_mutex_t mutex;
static mthr_cond_t progress;

/* Return how many rows are final, once that is above ROW.  */

static int
await_row (int row)
{
  mthr_mutex_lock (mutex);
  while (finished <= row)
    mthr_cond_wait (progress, mutex);
  int count = finished;
  mthr_mutex_unlock (mutex);
  return count;
}

static void
eliminate (void *data)
{
  const int row = (int) (intptr_t) data;
  double *restrict own = matrix[row];
  for (int i = 0; i < ORDER; i++)
    own[i] = i == row ? ORDER : (row * 7 + i * 3) % 11 / 11.0;
  for (int pivot = 0, known = 0; pivot < row; pivot++)
    {
      known = pivot < known ? known : await_row (pivot);
      double factor = own[pivot] /= matrix[pivot][pivot];
      for (int i = pivot + 1; i < ORDER; i++)
	own[i] -= factor * matrix[pivot][i];
    }
  mthr_mutex_lock (mutex);
  finished++;
  mthr_mutex_unlock (mutex);
  mthr_cond_broadcast (progress);
}

static uint64_t
lu (void)
{
  finished = 0;
  run_threads (ORDER, eliminate);
  return bits_of (matrix[ORDER - 1][ORDER - 1]);
}

int
main (int argc, char **argv)
{
  static const struct bench_case cases[] = { { "jacobi_static", jacobi_static },
					     { "jacobi", jacobi },
					     { "lu", lu },
					     { NULL, NULL } };
  uint64_t (*run) (void) = bench_choose (cases, argc, argv);
  if (run != jacobi_static
      && (mthr_config_v (&argc, argv) != 0 || mthr_startup () != 0))
    {
      merror (argv[0]);
      return 2;
    }
  mutex = mthr_new_mutex ();
  progress = mthr_new_cond ();
  bench_report (run, run == lu ? 1 : SWEEPS);
  if (resumptions > 0)
    printf ("home=%g\n", (double) at_home / (double) resumptions);
  return 0;
}
