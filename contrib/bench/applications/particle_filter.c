/* A particle filter that tracks a vehicle by its ranges to beacons.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* For each frame, the particles move at random and are weighed against the
   measured ranges.  Their weights are summed, and they are resampled
   systematically.  Weights are integers, so that their sums are the same in any
   order and a serial run must give the very same particles.  */

#include "../application.h"

enum
{
  PARTICLES_PER_THREAD = 1 << 16,
  FRAMES = 8,
  BEACONS = 4,
  /* The running sum of the weights is formed in blocks of this many.  */
  BLOCK = 512
};

#define MOTION_NOISE 0.5
#define RANGE_NOISE 0.5
#define FULL_WEIGHT 0x1p30

struct point
{
  double x, y;
};

static const struct point beacons[BEACONS]
  = { { -20, -20 }, { 40, -20 }, { -20, 40 }, { 40, 40 } };
static const struct point velocity = { 1, 0.5 };

static long blocks, count;
static struct point truth;
static double ranges[FRAMES][BEACONS];
static struct point *particles, *moved;
/* The weights up to and including each particle's, and before each block.  */
static uint64_t *sums, *before_block;

/* Return a pair of normal deviates with deviation SIGMA, chosen by KEY.  */

static struct point
noise (uint64_t key, double sigma)
{
  double radius = sigma * sqrt (-2 * log (1 - bench_uniform (2 * key)));
  double angle = 2 * M_PI * bench_uniform (2 * key + 1);
  return (struct point){ radius * cos (angle), radius * sin (angle) };
}

/* Return where a vehicle at FROM is a frame later, by the luck of KEY.  */

static struct point
drive (struct point from, uint64_t key)
{
  struct point slip = noise (key, MOTION_NOISE);
  return (struct point){ from.x + velocity.x + slip.x,
			 from.y + velocity.y + slip.y };
}

/* Return the distance from A to B.  */

static inline double
distance (struct point a, struct point b)
{
  return sqrt ((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Drive the vehicle and measure its ranges.  Allocate particles for SIZE
   threads.  */

static void
prepare (double size)
{
  uint64_t key = UINT64_C (1) << 60;
  for (int frame = 0; frame < FRAMES; frame++)
    {
      truth = drive (truth, key++);
      for (int b = 0; b < BEACONS; b++)
	ranges[frame][b]
	  = distance (truth, beacons[b]) + noise (key++, RANGE_NOISE).x;
    }
  blocks = 1 + lround (size * PARTICLES_PER_THREAD) / BLOCK;
  count = blocks * BLOCK;
  ALLOCATE (particles, count);
  ALLOCATE (moved, count);
  ALLOCATE (sums, count);
  ALLOCATE (before_block, blocks + 1);
}

/* Put every particle at the vehicle's start.  */

static void
reset (void)
{
#pragma omp parallel for schedule(static)
  for (long i = 0; i < count; i++)
    {
      particles[i] = moved[i] = (struct point){ 0, 0 };
      sums[i] = 0;
    }
}

/* Move particle I in FRAME, and return its weight.  There is one copy of this,
   so that the check rounds alike.  */

static __attribute__ ((noinline)) uint64_t
move_and_weigh (int frame, long i)
{
  moved[i] = drive (particles[i], frame * count + i);
  double misfit = 0;
  for (int b = 0; b < BEACONS; b++)
    {
      double error = distance (moved[i], beacons[b]) - ranges[frame][b];
      misfit += error * error / (2 * RANGE_NOISE * RANGE_NOISE);
    }
  return 1 + (uint64_t) (FULL_WEIGHT * exp (-misfit));
}

/* Return the total of the weights in BLOCK.  */

static uint64_t
block_weight (long block)
{
  uint64_t total = 0;
  for (long i = block * BLOCK; i < (block + 1) * BLOCK; i++)
    total += sums[i];
  return total;
}

/* Turn the weights in BLOCK into running sums.  */

static void
accumulate (long block)
{
  uint64_t total = before_block[block];
  for (long i = block * BLOCK; i < (block + 1) * BLOCK; i++)
    sums[i] = total += sums[i];
}

/* Return the particle whose weight covers POSITION in the running sum.  */

static inline long
find_particle (uint64_t position)
{
  long low = 0, high = count - 1;
  while (low < high)
    {
      long middle = (low + high) / 2;
      if (sums[middle] > position)
	high = middle;
      else
	low = middle + 1;
    }
  return low;
}

/* Filter all the frames.  */

static void
compute (void)
{
  for (int frame = 0; frame < FRAMES; frame++)
    {
      PARALLEL_FOR (i, count, sums[i] = move_and_weigh (frame, i));
      PARALLEL_FOR (b, blocks, before_block[b + 1] = block_weight (b));
      before_block[0] = 0;
      for (long b = 0; b < blocks; b++)
	before_block[b + 1] += before_block[b];
      PARALLEL_FOR (b, blocks, accumulate (b));
      uint64_t stride = before_block[blocks] / count;
      PARALLEL_FOR (i, count, particles[i] = moved[find_particle (i * stride)]);
    }
}

/* Filter all the frames on one thread, with no blocks and no searching.  */

static void
filter_serially (void)
{
  for (int frame = 0; frame < FRAMES; frame++)
    {
      uint64_t total = 0;
      for (long i = 0; i < count; i++)
	sums[i] = total += move_and_weigh (frame, i);
      for (long i = 0, chosen = 0; i < count; i++)
	{
	  while (sums[chosen] <= i * (total / count))
	    chosen++;
	  particles[i] = moved[chosen];
	}
    }
}

/* Compare every particle with that of a serial run, and their mean with where
   the vehicle is.  */

static void
check (void)
{
  struct point *result = particles, mean = { 0, 0 };
  ALLOCATE (particles, count);
  reset ();
  filter_serially ();
  for (long i = 0; i < count; i++)
    {
      application_expect ("the error of particle", i,
			  distance (result[i], particles[i]), 0, 0);
      mean.x += result[i].x / (double) count;
      mean.y += result[i].y / (double) count;
    }
  application_expect ("the error of the estimate in frame", FRAMES,
		      distance (mean, truth), 0, 2 * RANGE_NOISE);
  free (result);
}

const struct application application
  = { .prepare = prepare, .reset = reset, .compute = compute, .check = check };
