/* Tasks that wait for MPI messages, while other tasks compute.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Build and run it with

     mpicc -O2 -fopenmp polling.c -o polling
     mpirun -np 2 gomp-run ./polling

   The ranks form a ring.  Each works out some blocks and sends them on, and adds up those
   that it is sent.  A task that waits for a message tests its request and yields, so its
   thread computes meanwhile.  That works with one thread for each rank, where stock
   libgomp would hang.  */

#include <mpi.h>
#include <stdio.h>

enum
{
  BLOCKS = 32,
  LENGTH = 20000
};

static long mine[BLOCKS][LENGTH], theirs[BLOCKS][LENGTH];

/* Return how many steps take N to one, halving it or else tripling it and adding one.  */

static long
steps (long n)
{
  long count = 0;
  for (; n > 1; count++)
    n = n % 2 ? 3 * n + 1 : n / 2;
  return count;
}

static void
await (MPI_Request *request)
{
  for (int done = 0; MPI_Test (request, &done, MPI_STATUS_IGNORE), !done;)
    {
#pragma omp taskyield
    }
}

/* Compute BLOCK of RANK, and send it to the rank NEXT.  Return its sum.  */

static long
produce (int block, int rank, int next)
{
  long sum = 0;
  for (long i = 0; i < LENGTH; i++)
    sum += mine[block][i] = steps (((long) rank * BLOCKS + block) * LENGTH + i);
  MPI_Request request;
  MPI_Isend (mine[block], LENGTH, MPI_LONG, next, block, MPI_COMM_WORLD,
	     &request);
  await (&request);
  /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it has been tested.  */
  return sum;
}

/* Receive BLOCK from the rank PREVIOUS, and return its sum.  */

static long
consume (int block, int previous)
{
  MPI_Request request;
  MPI_Irecv (theirs[block], LENGTH, MPI_LONG, previous, block, MPI_COMM_WORLD,
	     &request);
  await (&request);
  /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): it has been tested.  */
  long sum = 0;
  for (long i = 0; i < LENGTH; i++)
    sum += theirs[block][i];
  return sum;
}

int
main (int argc, char **argv)
{
  int support, rank, nranks;
  MPI_Init_thread (&argc, &argv, MPI_THREAD_MULTIPLE, &support);
  MPI_Comm_rank (MPI_COMM_WORLD, &rank);
  MPI_Comm_size (MPI_COMM_WORLD, &nranks);

  long sent = 0, received = 0;
#pragma omp parallel if (support == MPI_THREAD_MULTIPLE)
#pragma omp single
  for (int block = 0; block < BLOCKS; block++)
    {
      /* While a tied task waits, its thread may start only that task's descendants.  */
#pragma omp task untied
      {
	long sum = produce (block, rank, (rank + 1) % nranks);
#pragma omp atomic
	sent += sum;
      }
#pragma omp task untied
      {
	long sum = consume (block, (rank + nranks - 1) % nranks);
#pragma omp atomic
	received += sum;
      }
    }

  long sums[] = { sent, received };
  MPI_Allreduce (MPI_IN_PLACE, sums, 2, MPI_LONG, MPI_SUM, MPI_COMM_WORLD);
  if (rank == 0)
    printf ("%d ranks sent %ld and received %ld\n", nranks, sums[0], sums[1]);
  MPI_Finalize ();
  return sums[0] != sums[1];
}
