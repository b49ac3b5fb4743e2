/* Heat in a plate, with an MPI rank for each node or socket and OpenMP inside.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Build and run it with

     mpicc -O2 -fopenmp hybrid.c -o hybrid -lm
     mpirun --map-by ppr:1:numa --bind-to numa \
       gomp-run --bind close --schedule hierarchical ./hybrid

   Each rank has a band of rows, and trades its edges with its neighbours at
   every step.  The plate starts as one sine wave, which each step scales by a
   known factor, so the result can be checked at every point.  */

#define _GNU_SOURCE
#include <math.h>
#include <mpi.h>
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

enum
{
  /* The points along a side, within an edge that is held at zero.  */
  SIDE = 2000,
  STEPS = 100,
  LINE_SIZE = 160
};

static const double angle = 3 * M_PI / (SIDE + 1);
static const double tolerance = 1e-12;

typedef double row[SIDE + 2];

static int rank, nranks;
/* This rank has the NROWS rows after row SKIPPED.  They are 1 to NROWS in its
   arrays, between copies of its neighbours' edges.  */
static int skipped, nrows;

/* Return COUNT cleared items of SIZE.  */

static void *
allocate (size_t count, size_t size)
{
  void *memory = calloc (count, size);
  if (memory == NULL)
    {
      perror ("hybrid");
      MPI_Abort (MPI_COMM_WORLD, EXIT_FAILURE);
      abort ();
    }
  return memory;
}

/* Have rank 0 print where the threads of every rank are.  */

static void
show_threads (void)
{
  char (*lines)[LINE_SIZE] = allocate (omp_get_max_threads (), LINE_SIZE);
  int nthreads = 0;
#pragma omp parallel reduction(+ : nthreads)
  {
    char place[LINE_SIZE / 2 + 20];
    unsigned cpu = 0, node = 0;
    getcpu (&cpu, &node);
    omp_capture_affinity (place, sizeof place,
			  "thread %n of %N on %H: CPUs %A");
    snprintf (lines[omp_get_thread_num ()], LINE_SIZE,
	      "rank %d, %s, now on node %u", rank, place, node);
    nthreads++;
  }

  /* An empty line ends a rank's lines.  */
  for (int i = 0; i <= nthreads; i++)
    if (rank > 0)
      MPI_Send (i < nthreads ? lines[i] : "", i < nthreads ? LINE_SIZE : 1,
		MPI_CHAR, 0, 0, MPI_COMM_WORLD);
    else if (i < nthreads)
      puts (lines[i]);
  for (int from = 1; rank == 0 && from < nranks;)
    {
      MPI_Recv (lines[0], LINE_SIZE, MPI_CHAR, from, 0, MPI_COMM_WORLD,
		MPI_STATUS_IGNORE);
      if (lines[0][0] != '\0')
	puts (lines[0]);
      else
	from++;
    }
  free (lines);
}

/* Return the first temperature in column J of this rank's row I.  */

static double
wave (int i, int j)
{
  return sin (angle * (skipped + i)) * sin (angle * j);
}

/* Trade the edges of PLATE with the neighbouring ranks.  */

static void
trade_edges (row *plate)
{
  int above = rank > 0 ? rank - 1 : MPI_PROC_NULL;
  int below = rank < nranks - 1 ? rank + 1 : MPI_PROC_NULL;
  MPI_Sendrecv (plate[1], SIDE + 2, MPI_DOUBLE, above, 1, plate[nrows + 1],
		SIDE + 2, MPI_DOUBLE, below, 1, MPI_COMM_WORLD,
		MPI_STATUS_IGNORE);
  MPI_Sendrecv (plate[nrows], SIDE + 2, MPI_DOUBLE, below, 2, plate[0],
		SIDE + 2, MPI_DOUBLE, above, 2, MPI_COMM_WORLD,
		MPI_STATUS_IGNORE);
}

/* Make NEXT the plate one step after NOW.  */

static void
step (row *now, row *next)
{
  trade_edges (now);
#pragma omp parallel for schedule(runtime)
  for (int i = 1; i <= nrows; i++)
    for (int j = 1; j <= SIDE; j++)
      next[i][j]
	= (now[i - 1][j] + now[i + 1][j] + now[i][j - 1] + now[i][j + 1]) / 4;
}

/* Return how many points of the whole PLATE are wrong after the last step.  */

static long
count_wrong (row *plate)
{
  double factor = pow (cos (angle), STEPS);
  long wrong = 0;
#pragma omp parallel for reduction(+ : wrong)
  for (int i = 1; i <= nrows; i++)
    for (int j = 1; j <= SIDE; j++)
      wrong += !(fabs (plate[i][j] - factor * wave (i, j)) <= tolerance);
  MPI_Allreduce (MPI_IN_PLACE, &wrong, 1, MPI_LONG, MPI_SUM, MPI_COMM_WORLD);
  return wrong;
}

int
main (int argc, char **argv)
{
  /* Only the first thread calls MPI.  */
  int provided;
  MPI_Init_thread (&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank (MPI_COMM_WORLD, &rank);
  MPI_Comm_size (MPI_COMM_WORLD, &nranks);
  if (provided < MPI_THREAD_FUNNELED || nranks > SIDE)
    {
      fprintf (stderr, "hybrid: needs threads, and at most %d ranks\n", SIDE);
      MPI_Abort (MPI_COMM_WORLD, EXIT_FAILURE);
    }
  skipped = SIDE * rank / nranks;
  nrows = SIDE * (rank + 1) / nranks - skipped;
  show_threads ();

  /* Each row is first touched by the thread that will start on it.  */
  row *plates[] = { allocate (nrows + 2, sizeof (row)),
		    allocate (nrows + 2, sizeof (row)) };
#pragma omp parallel for schedule(static)
  for (int i = 1; i <= nrows; i++)
    for (int j = 1; j <= SIDE; j++)
      plates[0][i][j] = plates[1][i][j] = wave (i, j);

  double start = MPI_Wtime ();
  for (int done = 0; done < STEPS; done++)
    step (plates[done % 2], plates[1 - done % 2]);
  double seconds = MPI_Wtime () - start;

  long wrong = count_wrong (plates[STEPS % 2]);
  if (rank == 0)
    printf ("%d steps on %d x %d points in %.2f s: %ld points are wrong\n",
	    STEPS, SIDE, SIDE, seconds, wrong);
  free (plates[0]);
  free (plates[1]);
  MPI_Finalize ();
  return wrong == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
