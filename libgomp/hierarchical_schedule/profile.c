/* Putting the threads' logs together into a profile.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "hierarchical_schedule/cost.h"
#include "hierarchical_schedule/profile.h"

/* Return the entries of the NTHREADS LOGS in order, and store their number in *COUNT.
   Most are in order already, which suits a Shell sort.  */

static struct gomp_timing *
sorted_entries (const struct gomp_log *const *logs, unsigned nthreads,
		unsigned *count)
{
  unsigned length = 0;
  for (unsigned thread = 0; thread < nthreads; thread++)
    length += logs[thread]->length;
  struct gomp_timing *entries = gomp_malloc ((length + 1) * sizeof *entries);
  *count = 0;
  for (unsigned thread = 0; thread < nthreads; thread++)
    for (unsigned i = 0; i < logs[thread]->length; i++)
      entries[(*count)++] = logs[thread]->entries[i];

  for (unsigned gap = *count; gap > 1;)
    {
      gap = gap / 4 | 1;
      for (unsigned i = gap; i < *count; i++)
	{
	  struct gomp_timing entry = entries[i];
	  unsigned at = i;
	  for (; at >= gap && entries[at - gap].span.first > entry.span.first;
	       at -= gap)
	    entries[at] = entries[at - gap];
	  entries[at] = entry;
	}
    }
  return entries;
}

/* Add TIMING to the end of PROFILE, cut where a body ends.  *THREAD is the first whose
   body may end in it.  */

static void
add_slices (struct gomp_profile *profile, struct gomp_timing timing,
	    unsigned *thread)
{
  while (timing.span.first < timing.span.last)
    {
      while (*thread < profile->nthreads
	     && profile->bodies[*thread].last <= timing.span.first)
	++*thread;
      struct gomp_slice slice = { timing.span, timing.ns, profile->total };
      if (*thread < profile->nthreads
	  && profile->bodies[*thread].last < timing.span.last)
	{
	  slice.span.last = profile->bodies[*thread].last;
	  slice.ns = gomp_scale (timing.ns, gomp_span_size (slice.span),
				 gomp_span_size (timing.span));
	}
      profile->slices[profile->nslices++] = slice;
      profile->total += slice.ns;
      timing.span.first = slice.span.last;
      timing.ns -= slice.ns;
    }
}

void
gomp_profile_init (struct gomp_profile *profile,
		   const struct gomp_groups *groups,
		   const struct gomp_log *const *logs)
{
  const struct gomp_cut *cut = &logs[0]->cut;
  unsigned nthreads = groups->nthreads, count;
  struct gomp_timing *entries = sorted_entries (logs, nthreads, &count);
  *profile = (struct gomp_profile){
    .cut = *cut,
    .nthreads = nthreads,
    .slices
    = gomp_malloc ((2 * count + nthreads + 1) * sizeof (struct gomp_slice)),
    .bodies = gomp_malloc (nthreads * sizeof (struct gomp_span)),
    .final_thread = gomp_final_thread (groups, cut)
  };
  for (unsigned thread = 0; thread < nthreads; thread++)
    profile->bodies[thread]
      = gomp_block_body (cut, gomp_block (groups, cut, thread));

  /* What a full log has dropped was brief, and counts as free.  */
  entries[count] = (struct gomp_timing){ { cut->count, cut->count }, 0 };
  uint64_t reached = 0;
  for (unsigned i = 0, thread = 0; i <= count; i++)
    if (entries[i].span.first >= reached && entries[i].span.last <= cut->count)
      {
	add_slices (
	  profile,
	  (struct gomp_timing){ { reached, entries[i].span.first }, 0 },
	  &thread);
	add_slices (profile, entries[i], &thread);
	reached = entries[i].span.last;
      }
  profile->final_ns = profile->total
		      - gomp_profile_before (
			profile, profile->bodies[profile->final_thread].last);
  free (entries);
}

void
gomp_profile_destroy (struct gomp_profile *profile)
{
  free (profile->slices);
  free (profile->bodies);
}

const struct gomp_slice *
gomp_profile_slice (const struct gomp_profile *profile, uint64_t iteration)
{
  const struct gomp_slice *slice = profile->slices;
  for (unsigned count = profile->nslices; count > 1; count -= count / 2)
    if (slice[count / 2].span.first <= iteration)
      slice += count / 2;
  return slice;
}

uint64_t
gomp_profile_before (const struct gomp_profile *profile, uint64_t iteration)
{
  const struct gomp_slice *slice = gomp_profile_slice (profile, iteration);
  return slice->before
	 + gomp_scale (slice->ns, iteration - slice->span.first,
		       gomp_span_size (slice->span));
}

uint64_t
gomp_profile_fair (const struct gomp_profile *profile)
{
  uint64_t fair = profile->total / profile->nthreads;
  for (unsigned i = 0; i < profile->nslices; i++)
    {
      const struct gomp_slice *slice = &profile->slices[i];
      uint64_t chunks
	= gomp_chunks_in (gomp_span_size (slice->span), profile->cut.chunk);
      if (slice->ns > fair && chunks > 0)
	fair = gomp_max (fair, slice->ns / chunks);
    }
  return fair;
}
