/* Time sweeps over an array in memory: sweep CACHE_KIB [HOPELESS_SECONDS]
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The array is first touched under the static schedule, and then read again
   and again.  Each thread's part is twice the size of its cache, so a schedule
   that keeps static's shares reads the memory of the thread's own node.  */

#include "rounds.h"
#include <err.h>

enum
{
  PAGE_BYTES = 4096,
  /* An iteration reads a word from each line of a block.  A block covers every
     set of the suite's cache.  Otherwise a cyclic schedule would use only some
     sets, and gain by keeping the library's own data in the rest.  */
  BLOCK_LINES = 64,
  LINE_WORDS = 8
};

static struct block
{
  volatile long lines[BLOCK_LINES][LINE_WORDS];
} * blocks;
static long nblocks;

/* Read the whole array, whatever the ROUND.  */

static void
sweep (int round)
{
  (void) round;
#pragma omp for schedule(SCHEDULE)
  for (long i = 0; i < nblocks; i++)
  /* The model overlaps the misses of a loop, but not those of its copies.  */
#pragma GCC unroll 1
    for (int line = 0; line < BLOCK_LINES; line++)
      if (blocks[i].lines[line][0] != i)
	errx (1, "block %ld is wrong", i);
}

int
main (int argc, char **argv)
{
  if (argc < 2)
    errx (2, "usage: sweep CACHE_KIB [HOPELESS_SECONDS]");
  size_t size = 2 * (atol (argv[1]) << 10) * omp_get_max_threads ();
  nblocks = (long) (size / sizeof *blocks);
  blocks = aligned_alloc (PAGE_BYTES, size);
  if (blocks == NULL)
    err (2, "no memory for the array");

#pragma omp parallel
  {
#pragma omp for schedule(static)
    for (long i = 0; i < nblocks; i++)
      for (int line = 0; line < BLOCK_LINES; line++)
	blocks[i].lines[line][0] = i;
    time_rounds (sweep, parse_hopeless (argv[2]));
  }
}
