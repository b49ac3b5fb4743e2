/* How much a thread takes at a time.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A piece is what one call hands to the loop.  It cannot be taken back, so it
   is as small as the cost of a call allows.  A batch is what one atomic
   operation claims.  It can be rescued, so it is as large as balance allows.  Both
   grow beyond these sizes in a loop that has a calm history.  */

#include "hierarchical_schedule/grain.h"
#include "support/machine.h"

enum
{
  /* A piece costs a call and a mispredicted exit from the loop, 13 ns in all.
     The even loop of "make bench" is 10% slower than static at 160, and 14% at
     64.  */
  PIECE_NS = 288,
  /* Iterations under a nanosecond are vectorised, and each piece then pays for
     a prologue and a mispredicted exit as well.  Found with the triad.  */
  VECTOR_PIECE_NS = 400,
  /* History lengthens a piece only up to this many iterations, so that a loop which
     changes traps no more than one of the cheapest always can.  */
  LONGEST_GROWN_PIECE = 64,
  /* A short loop is still cut into this many pieces a thread, which costs less
     than one barrier.  */
  MIN_PIECES = 16,
  /* A claim and its reading of the clock cost about 40 ns: 1% of this.  */
  BATCH_NS = 4000,
  /* Up to this many threads keep their group's word busy for at most a fifth
     of BATCH_NS, at 100 ns a transfer.  Larger groups take longer batches.  */
  MEMBERS_PER_BATCH = 8,
  /* A batch that history has lengthened is at most this part of a thread's work,
     as idle threads wait for it.  */
  BATCHES_PER_RUN = 32,
  /* Stealing less than this gains nothing, so batches taper no further.  */
  MIN_BATCH_NS = 1000,
  /* While pieces grow, measure again after this many: a timing of fewer shows
     mostly the clock.  */
  RAMP_PIECES = 4,
  /* Trust a timing for at most this many times the iterations that it saw.  */
  GROWTH = 16,
  /* Batches of cheap iterations end at multiples of this, so that vector loops
     stay aligned and need no scalar tail: 64 bytes of floats.  */
  ALIGNMENT = 16
};

/* Return how many iterations of GRAIN's cost fit in NS, at most LIMIT.  */

static uint64_t
iterations_in (const struct gomp_grain *grain, float ns, uint64_t limit)
{
  float count = ns / grain->cost;
  return count < (float) limit ? (uint64_t) count : limit;
}

static uint64_t
saturating_product (uint64_t a, uint64_t b)
{
  uint64_t product;
  return __builtin_mul_overflow (a, b, &product) ? UINT64_MAX : product;
}

void
gomp_grain_init (struct gomp_grain *grain, uint64_t chunk, uint64_t share,
		 unsigned members)
{
  grain->adaptive = chunk == 0;
  grain->chunk = gomp_max (chunk, 1);
  grain->piece_limit = share / MIN_PIECES;
  grain->batch_ns = BATCH_NS * (1 + (members - 1) / MEMBERS_PER_BATCH);
  grain->history = NULL;
  grain->run = (struct gomp_experience){ .scale = 1 };
  gomp_grain_restart (grain);
}

void
gomp_grain_recall (struct gomp_grain *grain, struct gomp_history *history)
{
  grain->history = history;
  grain->run.scale = gomp_history_scale (history);
  float longest = gomp_history_usual_ns (history) / BATCHES_PER_RUN;
  float scaled = grain->run.scale * (float) grain->batch_ns;
  grain->batch_ns = gomp_max (grain->batch_ns,
			      (unsigned) (scaled < longest ? scaled : longest));
}

void
gomp_grain_restart (struct gomp_grain *grain)
{
  grain->piece = grain->stretch = grain->chunk;
  grain->cost = (float) grain->batch_ns;
}

void
gomp_grain_measure (struct gomp_grain *grain, uint64_t iterations, int64_t ns)
{
  float taken = ns > 0 ? (float) ns : 1.0F;
  float surprise = taken - grain->cost * (float) iterations;
  grain->run.busy += taken;
  /* A lone chunk would have been as heavy at any grain.  */
  if (surprise > grain->run.surprise && iterations > grain->chunk)
    grain->run.surprise = surprise;

  grain->cost = taken / (float) iterations;
  uint64_t trusted = saturating_product (iterations, GROWTH);

  if (grain->adaptive)
    {
      uint64_t old = grain->piece;
      float piece_ns = grain->cost < 1 ? VECTOR_PIECE_NS : PIECE_NS;
      uint64_t limit = gomp_min (trusted, grain->piece_limit);
      uint64_t piece = iterations_in (grain, piece_ns, limit);
      if (grain->run.scale > 1 && piece < LONGEST_GROWN_PIECE)
	piece = iterations_in (grain, grain->run.scale * piece_ns,
			       gomp_min (limit, LONGEST_GROWN_PIECE));
      /* A power of two is steady, so that a short loop's exit is predicted.  */
      grain->piece = piece >= ALIGNMENT
		       ? piece - piece % ALIGNMENT
		       : UINT64_C (1) << (63 - __builtin_clzll (piece | 1));
      if (grain->piece / 2 > old && grain->piece <= grain->piece_limit / 2)
	trusted = saturating_product (grain->piece, RAMP_PIECES);
    }

  uint64_t stretch = iterations_in (grain, (float) grain->batch_ns, trusted);
  grain->stretch = gomp_max (stretch - stretch % grain->piece, grain->piece);
}

uint64_t
gomp_grain_batch (const struct gomp_grain *grain, uint64_t offset,
		  uint64_t left, unsigned members)
{
  uint64_t tapered = gomp_max (left / (UINT64_C (2) * members),
			       iterations_in (grain, MIN_BATCH_NS, left));
  uint64_t size = gomp_max (gomp_min (grain->stretch, tapered), 1);
  if (grain->adaptive && grain->piece > 1 && size < left)
    size += gomp_min (-(offset + size) % ALIGNMENT, left - size);
  return gomp_min (size, left);
}
