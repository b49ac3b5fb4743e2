/* The policies: which place and pin each thread of a team gets.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* These functions depend only on their arguments and the list of places.  */

#include "topology/binding.h"
#include "topology/places.h"

/* Where one of several things lands when they are dealt into bins.  */

struct dealt
{
  unsigned bin;
  /* Its position in the bin, and how many the bin gets.  */
  unsigned rank, sharers;
};

/* Deal COUNT things into BINS, and return where the one with INDEX lands.
   Consecutive things share a bin, and the first COUNT mod BINS get one more. */

static struct dealt
deal (unsigned index, unsigned count, unsigned bins)
{
  unsigned least = count / bins, fuller = count % bins;
  unsigned in_fuller = fuller * (least + 1);
  if (index < in_fuller)
    return (struct dealt){ index / (least + 1), index % (least + 1),
			   least + 1 };
  index -= in_fuller;
  return (struct dealt){ fuller + index / least, index % least, least };
}

/* Return where PART begins when LENGTH things are cut into PARTS, which is at
   most LENGTH.  The longer parts are strewn among the shorter, so that equal
   domains get equal numbers of parts.  */

static unsigned
part_start (unsigned part, unsigned parts, unsigned length)
{
  return ((uint64_t) part * length + parts - 1) / parts;
}

/* Return the part of those that holds the thing with INDEX.  */

static unsigned
part_holding (unsigned index, unsigned parts, unsigned length)
{
  return (uint64_t) index * parts / length;
}

/* Return how many CPUs CORE of PLACE has.  */

static unsigned
core_size (const struct gomp_place *place, unsigned core)
{
  return place->cores[core + 1] - place->cores[core];
}

/* Return the core of PLACE that holds PIN.  */

static unsigned
core_holding (const struct gomp_place *place, unsigned pin)
{
  unsigned low = 0, high = place->ncores;
  while (high - low > 1)
    {
      unsigned middle = (low + high) / 2;
      if (place->cores[middle] <= pin)
	low = middle;
      else
	high = middle;
    }
  return low;
}

/* Return the pin of thread RANK of SHARERS in PLACE, which has fewer cores and
   more CPUs than that.  Thread 0 is at START.  Each round gives a thread to
   every core that has a CPU left, and consecutive threads share a core.  */

static unsigned
pin_sharing_cores (const struct gomp_place *place, unsigned start,
		   unsigned rank, unsigned sharers)
{
  unsigned rounds = 0, left = sharers;
  for (;; rounds++)
    {
      unsigned open = 0;
      for (unsigned core = 0; core < place->ncores; core++)
	open += core_size (place, core) > rounds;
      if (open > left)
	break;
      left -= open;
    }

  unsigned core = core_holding (place, start);
  unsigned skip = start - place->cores[core];
  for (;; core = (core + 1) % place->ncores, skip = 0)
    {
      unsigned size = core_size (place, core);
      unsigned taken = size > rounds ? rounds : size;
      if (size > rounds && left > 0)
	{
	  taken++;
	  left--;
	}
      if (rank < taken)
	return place->cores[core] + (skip + rank) % size;
      rank -= taken;
    }
}

/* Return the pin that POLICY gives to thread RANK of the SHARERS in PLACE, if
   thread 0 is at START.  No two share a core while another core is free, nor a
   CPU while another CPU is.  */

static unsigned
choose_pin (const struct gomp_place *place, omp_proc_bind_t policy,
	    unsigned start, unsigned rank, unsigned sharers)
{
  if (rank == 0 || policy == omp_proc_bind_primary)
    return start;
  if (sharers >= place->ncpus)
    return (start + deal (rank, sharers, place->ncpus).bin) % place->ncpus;
  if (sharers > place->ncores)
    return pin_sharing_cores (place, start, rank, sharers);

  unsigned step = policy == omp_proc_bind_spread
		    ? part_start (rank, sharers, place->ncores)
		    : rank;
  /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): no place is empty.  */
  return place->cores[(core_holding (place, start) + step) % place->ncores];
}

/* Return the seat in PLACE of thread RANK of the SHARERS that BINDING puts
   there.  */

static gomp_seat_t
choose_seat (const struct gomp_binding *binding, unsigned place, unsigned rank,
	     unsigned sharers)
{
  gomp_seat_t parent = binding->parent.seat;
  bool with_primary = (int) place == gomp_seat_place (parent);

  /* A primary thread that has a pin keeps it.  */
  if (binding->inner == omp_proc_bind_false)
    return with_primary && rank == 0 ? parent : gomp_seat (place, GOMP_NO_PIN);
  unsigned start = with_primary && gomp_seat_pin (parent) != GOMP_NO_PIN
		     ? gomp_seat_pin (parent)
		     : 0;
  return gomp_seat (place, choose_pin (gomp_place_at (place), binding->inner,
				       start, rank, sharers));
}

struct gomp_placement
gomp_binding_placement (const struct gomp_binding *binding, unsigned thread)
{
  struct gomp_placement placement = binding->parent;
  unsigned nthreads = binding->nthreads;
  if (placement.seat == 0 || nthreads == 1)
    return placement;

  unsigned offset = placement.partition_off, length = placement.partition_len;
  unsigned home = gomp_seat_place (placement.seat) - offset;
  unsigned place;
  struct dealt dealt = { 0, 0, 1 };

  if (binding->outer == omp_proc_bind_primary)
    {
      dealt = (struct dealt){ 0, thread, nthreads };
      place = offset + home;
    }
  else if (binding->outer == omp_proc_bind_spread && nthreads <= length)
    {
      unsigned part
	= (part_holding (home, nthreads, length) + thread) % nthreads;
      unsigned start = part_start (part, nthreads, length);
      placement.partition_off = offset + start;
      placement.partition_len = part_start (part + 1, nthreads, length) - start;
      place = offset + (thread == 0 ? home : start);
    }
  else
    {
      dealt = deal (thread, nthreads, length);
      place = offset + (home + dealt.bin) % length;
      if (binding->outer == omp_proc_bind_spread)
	{
	  placement.partition_off = place;
	  placement.partition_len = 1;
	}
    }
  placement.seat = choose_seat (binding, place, dealt.rank, dealt.sharers);
  return placement;
}
