/* How many iterations to claim, and how many to hand out at once.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A piece is what one call hands to the loop.  It cannot be taken back, so it is as
   small as the cost of a call allows.  A batch is what a thread claims at once.  It can
   be rescued, so it is as large as balance allows.  Both grow in a calm loop.  */

#include "hierarchical_schedule/grain.h"
#include "hierarchical_schedule/block.h"

enum
{
  /* A piece costs a call and a mispredicted exit from the loop, 13 ns in all.
     The even loop of "make bench" is 10% slower than static at 160, and 14% at
     64.  */
  PIECE_NS = 288,
  /* Iterations under a nanosecond are vectorised, and each piece then pays for
     a prologue and a mispredicted exit as well.  Found with the triad.  */
  VECTOR_PIECE_NS = 400,
  /* The applications of "make bench" gain nothing from calm pieces longer than this many
     of those.  A thread's work still makes the second number of them.  */
  LARGEST_SCALE = 16,
  CALM_PIECES = 32,
  /* Calm lengthens a scalar piece only up to this many iterations, so that a loop which
     changes traps no more than one of the cheapest always can.  */
  LONGEST_GROWN_PIECE = 64,
  /* Even a short share is cut into this many pieces, unless it is calm and vectorised.  */
  LEAST_PIECES = 16,
  /* A claim and its reading of the clock cost about 40 ns: 1% of this.  */
  BATCH_NS = 4000,
  /* A thread's work makes at least this many batches, as idle threads wait for one.  A log
     needs more.  */
  FINE_BATCHES = 128,
  BATCHES = 8,
  HURRIED_BATCHES = 4,
  /* The timing of a shorter batch shows mostly the clock.  */
  LEAST_FINE_NS = 150,
  /* Stealing less than this gains nothing, so calm batches taper no further.  */
  LEAST_TAPERED_NS = 1000,
  /* Believe a timing for at most this many times the iterations that it saw.  */
  GROWTH = 16,
  /* A steady cost is that of about this many batches.  */
  RECENT_BATCHES = 4,
  /* Batches of cheap iterations end at multiples of this, so that vector loops
     stay aligned and need no scalar tail: 64 bytes of floats.  Long ones end at multiples of
     up to the second, which is four such vectors of bytes.  */
  ALIGNMENT = 16,
  LARGEST_ALIGNMENT = 256,

  /* A probe runs pieces of 1, 4, 16 and 64 iterations, twice over, for as long as each
     takes about the time of the last.  An attempt may be spoilt by a page fault.  */
  PROBE_SIZES = 4,
  PROBE_STEPS = 2 * PROBE_SIZES,
  PROBE_ATTEMPTS = 3,
  LEAST_PROBED = 512,
  /* A briefer piece shows mostly our own cost, and a longer is too much to trap.  */
  LEAST_OVERHEAD_NS = 100,
  MOST_OVERHEAD_NS = 20000,
  /* Pieces grow until the overhead is this part of them.  */
  PIECE_PER_OVERHEAD = 32
};

void
gomp_grain_probe (struct gomp_grain *grain)
{
  if (grain->chunk == 0 && grain->overhead_ns == 0
      && grain->share >= LEAST_PROBED)
    grain->probe = (struct gomp_probe){ .attempts = PROBE_ATTEMPTS };
}

static uint64_t
probe_size (const struct gomp_probe *probe)
{
  return UINT64_C (1) << 2 * (probe->step % PROBE_SIZES);
}

/* Go on with GRAIN's probe, whose last piece took NS.  */

static void
advance_probe (struct gomp_grain *grain, uint64_t ns)
{
  struct gomp_probe *probe = &grain->probe;
  if (ns < LEAST_OVERHEAD_NS)
    probe->attempts = 0;
  else if (ns > MOST_OVERHEAD_NS
	   || (probe->step > 0 && ns / 2 >= probe->last_ns))
    *probe = (struct gomp_probe){ .attempts = probe->attempts - 1 };
  else
    {
      probe->least_ns = probe->step ? gomp_min (probe->least_ns, ns) : ns;
      probe->last_ns = ns;
      if (++probe->step == PROBE_STEPS)
	{
	  grain->overhead_ns = probe->least_ns;
	  probe->attempts = 0;
	}
    }
}

void
gomp_grain_expect (struct gomp_grain *grain, gomp_cost_t cost)
{
  gomp_grain_restart (grain);
  grain->cost = grain->steady_cost = cost;
  grain->believed = !grain->calm ? GROWTH : UINT64_MAX;
}

uint64_t
gomp_grain_measure (struct gomp_grain *grain, uint64_t iterations, uint64_t ns)
{
  uint64_t expected = grain->cost ? gomp_cost_ns (grain->cost, iterations) : ns;
  if (gomp_unlikely (grain->probe.attempts))
    advance_probe (grain, ns);
  grain->cost = gomp_cost_of (ns, iterations);
  grain->recent_ns += ns - grain->recent_ns / RECENT_BATCHES;
  grain->recent_iterations
    += iterations - grain->recent_iterations / RECENT_BATCHES;
  grain->steady_cost
    = gomp_cost_of (grain->recent_ns, grain->recent_iterations);
  grain->believed = gomp_saturating_product (iterations, GROWTH);
  return ns - gomp_min (expected, ns);
}

static uint64_t
power_of_two_within (uint64_t size)
{
  return UINT64_C (1) << (63 - __builtin_clzll (size | 1));
}

/* Return the multiple to which SIZE iterations, at least ALIGNMENT, are rounded.  */

static uint64_t
alignment_of (uint64_t size)
{
  return gomp_min (gomp_max (power_of_two_within (size / 8), ALIGNMENT),
		   LARGEST_ALIGNMENT);
}

/* Return the size of GRAIN's pieces, if they may be SCALE times the usual length.  */

static uint64_t
piece_size (const struct gomp_grain *grain, uint64_t scale)
{
  bool vector = grain->cost < GOMP_COST_OF_NS (1);
  uint64_t ns = vector ? VECTOR_PIECE_NS : PIECE_NS;
  uint64_t size = gomp_cost_count (grain->cost, ns);
  if (vector)
    size *= scale;
  else if (scale > 1 && size < LONGEST_GROWN_PIECE)
    size = gomp_min (gomp_cost_count (grain->cost, ns * scale),
		     LONGEST_GROWN_PIECE);
  if (!grain->calm || grain->fine || !vector)
    size = gomp_min (size, grain->share / LEAST_PIECES);
  if (grain->overhead_ns)
    size = gomp_cost_count (grain->cost,
			    (uint64_t) PIECE_PER_OVERHEAD * grain->overhead_ns);
  size = gomp_min (size, grain->believed);

  /* A power of two is steady, so that a short loop's exit is predicted.  */
  return size >= ALIGNMENT ? size & -alignment_of (size)
			   : power_of_two_within (size);
}

/* Return the most that GRAIN may claim of LEFT iterations: half, so that there is
   something to steal until the end.  */

static uint64_t
tapered (const struct gomp_grain *grain, uint64_t left)
{
  uint64_t least_ns = UINT64_C (4) * grain->overhead_ns;
  if ((grain->calm || grain->plain) && !grain->fine)
    least_ns += LEAST_TAPERED_NS;
  else if (grain->hurried && !grain->fine)
    least_ns += LEAST_TAPERED_NS / 2;
  if (least_ns && gomp_cost_ns (grain->cost, left) <= least_ns)
    return left;
  return gomp_max (left / 2, 1);
}

uint64_t
gomp_grain_batch (struct gomp_grain *grain, uint64_t first, uint64_t left)
{
  if (gomp_unlikely (grain->probe.attempts))
    {
      if (left >= LEAST_PROBED / 2)
	return grain->piece = probe_size (&grain->probe);
      grain->probe.attempts = 0;
    }
  if (grain->cost == 0)
    {
      grain->piece = gomp_max (grain->chunk, 1);
      return gomp_min (grain->piece, left);
    }

  uint64_t work_ns
    = gomp_max (grain->usual_ns, gomp_cost_ns (grain->cost, left));
  uint64_t scale = 1;
  if (grain->calm)
    scale = gomp_min (gomp_max (work_ns / CALM_PIECES / PIECE_NS, 1),
		      LARGEST_SCALE);
  grain->piece = grain->chunk ? grain->chunk : piece_size (grain, scale);

  /* Nothing heavy can hide in a plain body, so its batch is one piece.  */
  bool whole = grain->plain && grain->chunk == 0;
  bool coarse = grain->calm && !grain->fine;
  uint64_t ns = work_ns
		/ (grain->fine			    ? FINE_BATCHES
		   : grain->hurried && !grain->calm ? HURRIED_BATCHES
						    : BATCHES);
  if (grain->fine && grain->chunk == 0 && grain->overhead_ns == 0)
    while (grain->piece > 1
	   && gomp_cost_ns (grain->cost, grain->piece)
		> gomp_max (ns, LEAST_FINE_NS))
      grain->piece /= 2;
  uint64_t size
    = gomp_min (gomp_cost_count (gomp_max (grain->cost, grain->steady_cost),
				 whole ? ns : gomp_min (ns, BATCH_NS * scale)),
		grain->believed);
  size = whole && coarse ? left
			 : gomp_max (size - size % grain->piece, grain->piece);
  size = gomp_min (size, tapered (grain, left));

  if (grain->chunk)
    return gomp_round_to_chunks (size, grain->chunk, left);
  if (grain->piece >= ALIGNMENT && size >= ALIGNMENT && size < left)
    size -= (first + size) & (alignment_of (size) - 1);
  if (whole)
    grain->piece = size;
  return size;
}
