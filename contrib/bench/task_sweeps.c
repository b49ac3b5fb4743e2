/* Sweeps over blocks of data, by tasks made in a new order each time.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* Usage: task_sweeps cached|sleeping

   "cached" times sweeps over blocks that fit the threads' caches.  "sleeping"
   simulates a large machine with tasks that sleep.  Both print the share of
   tasks that ran where their block was: on its last thread, or in the place of
   the thread that touched it first.

   Built by our compiler it uses the affinity clause.  Stock GCC drops that, so
   then it makes the call that ours would, if the library has it.  */

#include "common.h"
#include <omp.h>
#include <string.h>

#ifndef GOMP_HIERARCHICAL_SCHEDULE
extern void GOMP_task_affinity (const void *, size_t) __attribute__ ((weak));
#endif

enum
{
  WORDS = 2048,
  BLOCKS_PER_THREAD = 24,
  SWEEPS = 200,
  SLEEPING_BLOCKS_PER_THREAD = 16,
  SLEEPING_SWEEPS = 4,
  SLEEP_NS = 8000000
};

struct block
{
  uint64_t words[WORDS];
  /* Where it is, and how many of its tasks ran there.  */
  long home, at_home, tasks;
  double slept;
} __attribute__ ((aligned (128)));

static struct block *blocks;
static int nblocks, *order;

static void
compute (struct block *block)
{
  for (int pass = 0; pass < 4; pass++)
    for (int i = 0; i < WORDS; i++)
      block->words[i] += (block->words[i] >> 3) + i;
  block->at_home += block->home == omp_get_thread_num ();
  block->home = omp_get_thread_num ();
}

static void
sleep_on (struct block *block)
{
  double start = bench_now ();
  nanosleep (&(struct timespec){ 0, SLEEP_NS }, NULL);
  if (block->tasks == 0)
    block->home = omp_get_place_num ();
  else
    block->slept += bench_now () - start;
  block->at_home += block->tasks > 0 && block->home == omp_get_place_num ();
}

/* Run WORK on every block, in an order that SEED draws.  */

static void
sweep (void (*work) (struct block *), uint64_t seed)
{
  for (int i = 0; i < nblocks; i++)
    {
      int other = (int) ((bench_churn (seed * nblocks + i, 3) >> 32) % (i + 1));
      order[i] = order[other];
      order[other] = i;
    }
  for (int i = 0; i < nblocks; i++)
    {
      struct block *block = &blocks[order[i]];
#ifndef GOMP_HIERARCHICAL_SCHEDULE
      if (GOMP_task_affinity)
	GOMP_task_affinity (block, sizeof *block);
#endif
#pragma omp task affinity(block[0])
      {
	work (block);
	block->tasks++;
      }
    }
#pragma omp taskwait
}

static uint64_t
cached (void)
{
#pragma omp parallel
#pragma omp single
  for (int i = 0; i < SWEEPS; i++)
    sweep (compute, i);
  return 0;
}

static uint64_t
sleeping (void)
{
  double start = 0, slept = 0;
#pragma omp parallel
#pragma omp single
  for (int i = 0; i <= SLEEPING_SWEEPS; i++)
    {
      start = i == 1 ? bench_now () : start;
      sweep (sleep_on, i);
    }
  double seconds = bench_now () - start;

  for (int i = 0; i < nblocks; i++)
    {
      slept += blocks[i].slept;
      blocks[i].tasks--;
    }
  printf ("balance=%g ", seconds * omp_get_max_threads () / slept);
  return 0;
}

int
main (int argc, char **argv)
{
  static const struct bench_case cases[]
    = { { "cached", cached }, { "sleeping", sleeping }, { NULL, NULL } };
  uint64_t (*chosen) (void) = bench_choose (cases, argc, argv);

  nblocks
    = omp_get_max_threads ()
      * (chosen == cached ? BLOCKS_PER_THREAD : SLEEPING_BLOCKS_PER_THREAD);
  blocks = aligned_alloc (_Alignof(struct block), nblocks * sizeof *blocks);
  order = calloc (nblocks, sizeof *order);
  if (blocks == NULL || order == NULL)
    abort ();
  memset (blocks, 0, nblocks * sizeof *blocks);
  if (chosen == cached)
    bench_report (cached, 1);
  else
    sleeping ();

  /* Every block must be as one that went through as many tasks alone.  */
  static struct block alone;
  for (long i = 0; chosen == cached && i < blocks->tasks; i++)
    compute (&alone);

  double at_home = 0, tasks = 0;
  for (int i = 0; i < nblocks; i++)
    {
      at_home += (double) blocks[i].at_home;
      tasks += (double) blocks[i].tasks;
      if (memcmp (blocks[i].words, alone.words, sizeof alone.words) != 0)
	abort ();
    }
  printf ("home=%g\n", at_home / tasks);
  return 0;
}
