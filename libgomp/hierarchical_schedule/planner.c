/* Making a plan from a profile.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each thread keeps as much of its own block as a fair load holds, so that most data
   stays where it was first touched.  The rest goes to threads with room: first within
   a cell, and then within ever wider branches.  Iterations cannot be split, so some may
   fit nowhere.  Then the limit rises, and all is tried again.  */

#include "libgomp.h"
#include "hierarchical_schedule/plan.h"

enum
{
  /* Less than this part of a load is not worth a jump, and the limit first rises by as
     much.  */
  CRUMBS_PER_LOAD = 32,
  /* Neighbours share a segment unless their costs differ by this factor.  */
  COST_STEP = 2,
  NO_PARCEL = -1
};

/* Iterations of GIVER's block that some thread is to run.  */

struct parcel
{
  struct gomp_span span;
  unsigned giver;
  /* That thread's previous parcel.  */
  int next;
};

struct account
{
  /* What nobody has taken of its block, the slice in which that begins, and the time
     of its first chunk.  */
  struct gomp_span rest;
  const struct gomp_slice *slice;
  uint64_t first_ns;
  /* What it is to run: the start of its own block, and parcels.  */
  uint64_t load, kept_ns;
  struct gomp_span kept;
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

/* Give thread TAKER what it has room for of thread GIVER's rest.  */

static void
give (struct planner *planner, unsigned giver, unsigned taker)
{
  struct account *from = &planner->accounts[giver];
  struct account *to = &planner->accounts[taker];
  struct gomp_span span = { from->rest.first, 0 };
  uint64_t ns = take (planner, from, room_of (planner, to));
  span.last = from->rest.first;
  to->load += ns;
  planner->givers -= !has_rest (from);

  if (span.first == span.last)
    return;
  if (giver == taker && to->kept.last == span.first)
    {
      to->kept.last = span.last;
      to->kept_ns += ns;
      return;
    }
  if (planner->nparcels == planner->room_for_parcels)
    {
      planner->room_for_parcels += planner->profile->nthreads;
      planner->parcels = gomp_realloc (
	planner->parcels, planner->room_for_parcels * sizeof (struct parcel));
    }
  planner->parcels[planner->nparcels] = (struct parcel){ span, giver, to->parcels };
  to->parcels = (int) planner->nparcels++;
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

/* Give every iteration a thread, as near to its own in TREE as has room.  */

static void
share_out (struct planner *planner, const struct gomp_tree *tree)
{
  for (uint64_t rise = planner->crumb; planner->givers > 0; rise += rise / 2 + 1)
    {
      for (unsigned thread = 0; thread < planner->profile->nthreads; thread++)
	if (has_rest (&planner->accounts[thread]))
	  give (planner, thread, thread);
      for (unsigned i = 0; i < tree->nbranches && planner->givers > 0; i++)
	share_among (planner, tree->order + tree->branches[i].first,
		     tree->branches[i].last - tree->branches[i].first);
      planner->limit += rise;
    }
}

/* Add SPAN of THREAD's block to the end of PLAN, with the costs of PROFILE.  */

static void
add_segments (struct gomp_plan *plan, const struct gomp_profile *profile,
	      unsigned thread, struct gomp_span span)
{
  struct gomp_segment *end = &plan->segments[plan->nsegments], *last = NULL;
  for (const struct gomp_slice *slice = gomp_profile_slice (profile, span.first);
       span.first < span.last; slice++)
    {
      uint64_t count = gomp_min (slice->span.last, span.last) - span.first;
      struct gomp_segment beyond
	= { .position = end->position + count,
	    .before = end->before + slice_ns (slice, count) };
      gomp_cost_t cost = gomp_cost_of (slice->ns, gomp_span_size (slice->span));
      if (last && cost / COST_STEP < last->cost && last->cost / COST_STEP < cost)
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

/* Add THREAD's part to PLAN.  Its own iterations come last if they are the lighter, as
   light ones are the best to end with.  */

static void
add_thread (struct gomp_plan *plan, const struct planner *planner,
	    unsigned thread)
{
  const struct gomp_profile *profile = planner->profile;
  const struct account *account = &planner->accounts[thread];
  uint64_t given = 0, kept = gomp_span_size (account->kept);
  for (int i = account->parcels; i != NO_PARCEL; i = planner->parcels[i].next)
    given += gomp_span_size (planner->parcels[i].span);
  uint64_t given_ns
    = account->load - account->kept_ns - gomp_profile_fixed (profile, thread);
  bool own_last
    = given && kept
      && gomp_cost_of (account->kept_ns, kept) < gomp_cost_of (given_ns, given);

  plan->starts[thread] = plan->nsegments;
  if (!own_last)
    add_segments (plan, profile, thread, account->kept);
  for (int i = account->parcels; i != NO_PARCEL; i = planner->parcels[i].next)
    add_segments (plan, profile, planner->parcels[i].giver,
		  planner->parcels[i].span);
  if (own_last)
    add_segments (plan, profile, thread, account->kept);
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
gomp_plan_make (const struct gomp_profile *profile, const struct gomp_tree *tree)
{
  uint64_t fair = gomp_profile_fair (profile);
  struct planner planner
    = { .profile = profile,
	.accounts = gomp_malloc (profile->nthreads * sizeof (struct account)),
	.limit = fair,
	.crumb = fair / CRUMBS_PER_LOAD };
  for (unsigned thread = 0; thread < profile->nthreads; thread++)
    {
      struct gomp_span body = profile->bodies[thread];
      planner.accounts[thread]
	= (struct account){ .rest = body,
			    .slice = gomp_profile_slice (profile, body.first),
			    .load = gomp_profile_fixed (profile, thread),
			    .kept = { body.first, body.first },
			    .parcels = NO_PARCEL };
      planner.givers += body.first < body.last;
    }

  share_out (&planner, tree);
  struct gomp_plan *plan = write_plan (&planner);
  free (planner.accounts);
  free (planner.parcels);
  return plan;
}
