/* Making a plan from a profile.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each thread keeps as much of its own block as a fair load holds, so that most data
   stays where it was first touched.  The rest goes to threads with room: first within
   a cell, and then within ever wider branches.  Iterations cannot be split, so the large
   ones go first, and some may fit nowhere.  Then the limit rises, and all is tried again.  */

#include "libgomp.h"
#include "hierarchical_schedule/plan.h"

enum
{
  /* Less than this part of a load is not worth a jump, and the limit first rises by as
     much.  */
  CRUMBS_PER_LOAD = 32,
  /* Neighbours share a segment unless their costs differ by this factor.  */
  COST_STEP = 2,
  /* A chunk is large if a load holds fewer than this many.  */
  LARGE_PER_LOAD = 16,
  NO_PARCEL = -1
};

/* Iterations of GIVER's block that some thread is to run.  */

struct parcel
{
  struct gomp_span span;
  unsigned giver;
  uint64_t ns;
  /* That thread's next parcel, in the order of the loop.  */
  int next;
};

struct account
{
  /* The next run of its block that is to be shared out, the slice in which that begins, and the
     time of its first chunk.  */
  struct gomp_span rest;
  const struct gomp_slice *slice;
  uint64_t first_ns;
  /* What it is to run.  */
  uint64_t load;
  int parcels;
};

struct planner
{
  const struct gomp_profile *profile;
  struct account *accounts;
  struct parcel *parcels;
  unsigned nparcels, room_for_parcels;
  /* The most that a thread may be given, and how many have something left to give.  */
  uint64_t limit, crumb;
  unsigned givers;
  /* A chunk is large from this time on.  Whether those are being shared out, or the others.  */
  uint64_t large_ns;
  bool large;
};

/* Return the time of COUNT iterations of SLICE.  */

static uint64_t
slice_ns (const struct gomp_slice *slice, uint64_t count)
{
  return gomp_scale (slice->ns, count, gomp_span_size (slice->span));
}

/* Take from GIVER's rest as many chunks as fit in ROOM, and return their time.  */

static uint64_t
take (const struct planner *planner, struct account *giver, uint64_t room)
{
  const uint64_t chunk = planner->profile->cut.chunk;
  uint64_t taken = 0;
  for (; giver->rest.first < giver->rest.last; giver->slice++)
    {
      const struct gomp_slice *slice = giver->slice;
      uint64_t left = slice->span.last - giver->rest.first;
      uint64_t ns = slice_ns (slice, left);
      if (taken + ns > room)
	{
	  uint64_t count = gomp_scale (left, room - taken, ns);
	  count -= count % chunk;
	  giver->rest.first += count;
	  giver->first_ns = slice_ns (slice, gomp_min (chunk, left - count));
	  return taken + slice_ns (slice, count);
	}
      giver->rest.first += left;
      taken += ns;
    }
  return taken;
}

static bool
has_rest (const struct account *account)
{
  return account->rest.first < account->rest.last;
}

static uint64_t
room_of (const struct planner *planner, const struct account *account)
{
  return planner->limit - gomp_min (account->load, planner->limit);
}

/* Return the time of the first chunk of SLICE.  */

static uint64_t
chunk_ns (const struct planner *planner, const struct gomp_slice *slice)
{
  return slice_ns (slice, gomp_min (planner->profile->cut.chunk,
				    gomp_span_size (slice->span)));
}

static bool
is_due (const struct planner *planner, const struct gomp_slice *slice)
{
  return (chunk_ns (planner, slice) >= planner->large_ns) == planner->large;
}

/* Make the rest of THREAD, which is empty, the next run of its block that is due.  */

static void
find_rest (struct planner *planner, unsigned thread)
{
  struct account *account = &planner->accounts[thread];
  uint64_t end = planner->profile->bodies[thread].last;
  while (account->rest.first < end && !is_due (planner, account->slice))
    account->rest.first = (account->slice++)->span.last;
  account->rest.last = account->rest.first;
  for (const struct gomp_slice *slice = account->slice;
       account->rest.last < end && is_due (planner, slice); slice++)
    account->rest.last = slice->span.last;
  if (has_rest (account))
    account->first_ns = chunk_ns (planner, account->slice);
  else
    planner->givers--;
}

/* Add PARCEL to what TAKER is to run.  */

static void
add_parcel (struct planner *planner, struct account *taker,
	    struct parcel parcel)
{
  if (planner->nparcels == planner->room_for_parcels)
    {
      planner->room_for_parcels
	+= planner->nparcels + planner->profile->nthreads;
      planner->parcels = gomp_realloc (
	planner->parcels, planner->room_for_parcels * sizeof (struct parcel));
    }
  int *link = &taker->parcels;
  while (*link != NO_PARCEL
	 && planner->parcels[*link].span.first < parcel.span.first)
    link = &planner->parcels[*link].next;
  parcel.next = *link;
  *link = (int) planner->nparcels;
  planner->parcels[planner->nparcels++] = parcel;
  taker->load += parcel.ns;
}

/* Give thread TAKER what it has room for of thread GIVER's block.  */

static void
give (struct planner *planner, unsigned giver, unsigned taker)
{
  struct account *from = &planner->accounts[giver];
  struct account *to = &planner->accounts[taker];
  while (has_rest (from))
    {
      struct parcel parcel = { .span.first = from->rest.first, .giver = giver };
      parcel.ns = take (planner, from, room_of (planner, to));
      parcel.span.last = from->rest.first;
      if (parcel.span.first < parcel.span.last)
	add_parcel (planner, to, parcel);
      if (has_rest (from))
	return;
      find_rest (planner, giver);
    }
}

/* Pass work on among the COUNT THREADS.  */

static void
share_among (struct planner *planner, const unsigned *threads, unsigned count)
{
  const struct account *accounts = planner->accounts;
  unsigned first = 0;
  for (unsigned giver = 0; giver < count; giver++)
    {
      const struct account *from = &accounts[threads[giver]];
      for (unsigned taker = first; taker < count && has_rest (from); taker++)
	{
	  uint64_t room = room_of (planner, &accounts[threads[taker]]);
	  if (room < planner->crumb)
	    first += taker == first;
	  else if (room >= from->first_ns)
	    give (planner, threads[giver], threads[taker]);
	}
    }
}

/* Give a thread to every chunk that is LARGE, or to every other, as near to its own in TREE as
   has room.  */

static void
share_out (struct planner *planner, const struct gomp_tree *tree, bool large)
{
  const struct gomp_profile *profile = planner->profile;
  planner->large = large;
  planner->givers = profile->nthreads;
  for (unsigned thread = 0; thread < profile->nthreads; thread++)
    {
      struct account *account = &planner->accounts[thread];
      account->rest.first = profile->bodies[thread].first;
      account->slice = gomp_profile_slice (profile, account->rest.first);
      find_rest (planner, thread);
    }

  for (uint64_t rise = planner->crumb;; rise += rise / 2 + 1)
    {
      for (unsigned thread = 0; thread < profile->nthreads; thread++)
	give (planner, thread, thread);
      for (unsigned i = 0; i < tree->nbranches && planner->givers > 0; i++)
	share_among (planner, tree->order + tree->branches[i].first,
		     tree->branches[i].last - tree->branches[i].first);
      if (planner->givers == 0)
	return;
      planner->limit += rise;
    }
}

/* Add SPAN of THREAD's block to the end of PLAN, with the costs of PROFILE.  */

static void
add_segments (struct gomp_plan *plan, const struct gomp_profile *profile,
	      unsigned thread, struct gomp_span span)
{
  struct gomp_segment *end = &plan->segments[plan->nsegments], *last = NULL;
  for (const struct gomp_slice *slice
       = gomp_profile_slice (profile, span.first);
       span.first < span.last; slice++)
    {
      uint64_t count = gomp_min (slice->span.last, span.last) - span.first;
      struct gomp_segment beyond
	= { .position = end->position + count,
	    .before = end->before + slice_ns (slice, count) };
      gomp_cost_t cost = gomp_cost_of (slice->ns, gomp_span_size (slice->span));
      if (last && cost / COST_STEP < last->cost
	  && last->cost / COST_STEP < cost)
	last->cost = gomp_cost_of (beyond.before - last->before,
				   beyond.position - last->position);
      else
	{
	  last = end++;
	  last->first = span.first;
	  last->cost = cost;
	  last->thread = thread;
	  plan->nsegments++;
	}
      *end = beyond;
      span.first += count;
    }
}

/* Add to PLAN the parcels of THREAD that are its OWN, or those that are not.  */

static void
add_parcels (struct gomp_plan *plan, const struct planner *planner,
	     unsigned thread, bool own)
{
  for (int i = planner->accounts[thread].parcels; i != NO_PARCEL;)
    {
      struct parcel parcel = planner->parcels[i];
      for (i = parcel.next;
	   i != NO_PARCEL && planner->parcels[i].giver == parcel.giver
	   && planner->parcels[i].span.first == parcel.span.last;
	   i = planner->parcels[i].next)
	parcel.span.last = planner->parcels[i].span.last;
      if ((parcel.giver == thread) == own)
	add_segments (plan, planner->profile, parcel.giver, parcel.span);
    }
}

/* Add THREAD's part to PLAN.  Its own iterations come last if they are the lighter, as
   light ones are the best to end with.  */

static void
add_thread (struct gomp_plan *plan, const struct planner *planner,
	    unsigned thread)
{
  uint64_t ns[2] = { 0, 0 }, count[2] = { 0, 0 };
  for (int i = planner->accounts[thread].parcels; i != NO_PARCEL;
       i = planner->parcels[i].next)
    {
      const struct parcel *parcel = &planner->parcels[i];
      ns[parcel->giver == thread] += parcel->ns;
      count[parcel->giver == thread] += gomp_span_size (parcel->span);
    }
  bool own_last = count[true] && count[false]
		  && gomp_cost_of (ns[true], count[true])
		       < gomp_cost_of (ns[false], count[false]);

  plan->starts[thread] = plan->nsegments;
  add_parcels (plan, planner, thread, !own_last);
  add_parcels (plan, planner, thread, own_last);
}

/* Return the plan that PLANNER has worked out.  */

static struct gomp_plan *
write_plan (const struct planner *planner)
{
  const struct gomp_profile *profile = planner->profile;
  unsigned nthreads = profile->nthreads;
  unsigned most = profile->nslices + planner->nparcels + nthreads + 1;
  struct gomp_plan *plan = gomp_malloc (sizeof *plan);
  *plan = (struct gomp_plan){
    .cut = profile->cut,
    .bodies = gomp_malloc (nthreads * sizeof (struct gomp_span)),
    .stretches = true,
    .segments = gomp_malloc (most * sizeof (struct gomp_segment)),
    .starts = gomp_malloc ((nthreads + 1) * sizeof (unsigned))
  };
  plan->segments[0] = (struct gomp_segment){ 0 };
  for (unsigned thread = 0; thread < nthreads; thread++)
    {
      plan->bodies[thread] = profile->bodies[thread];
      plan->stretches &= gomp_span_size (profile->bodies[thread]) > 0;
      add_thread (plan, planner, thread);
    }
  plan->starts[nthreads] = plan->nsegments;
  return plan;
}

struct gomp_plan *
gomp_plan_make (const struct gomp_profile *profile,
		const struct gomp_tree *tree)
{
  uint64_t fair = gomp_profile_fair (profile);
  struct planner planner
    = { .profile = profile,
	.accounts = gomp_malloc (profile->nthreads * sizeof (struct account)),
	.limit = fair,
	.crumb = fair / CRUMBS_PER_LOAD,
	.large_ns = fair / LARGE_PER_LOAD + 1 };
  for (unsigned thread = 0; thread < profile->nthreads; thread++)
    planner.accounts[thread]
      = (struct account){ .load = gomp_profile_fixed (profile, thread),
			  .parcels = NO_PARCEL };

  /* The small chunks fill the gaps that the large ones leave.  */
  share_out (&planner, tree, true);
  planner.limit = fair;
  share_out (&planner, tree, false);
  struct gomp_plan *plan = write_plan (&planner);
  free (planner.accounts);
  free (planner.parcels);
  return plan;
}
