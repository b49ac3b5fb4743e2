/* The iterations with which each thread starts.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A group's share is what schedule(static) gives its threads, and each of them starts
   on an equal block of it.

   The code that GCC makes for lastprivate needs whoever runs the loop's final
   iteration to get no chunk after it.  The final chunk is therefore held apart
   from its block's body.  */

#ifndef GOMP_HIER_BLOCK_H
#define GOMP_HIER_BLOCK_H 1

#include "support/space.h"

/* All that decides where a loop may be cut.  */

struct gomp_cut
{
  uint64_t count;
  /* The user's chunk size, or 1.  Chunks count from the start of a share.  */
  uint64_t chunk;
  /* Whether shares start at multiples of CHUNK, as dynamic promises.  */
  bool aligned;
};

/* A team's groups: each one's first thread, and then NTHREADS.  */

struct gomp_groups
{
  unsigned nthreads, ngroups;
  unsigned *masters;
  unsigned *of_thread;
};

static inline bool
gomp_cut_equal (const struct gomp_cut *a, const struct gomp_cut *b)
{
  return a->count == b->count && a->chunk == b->chunk
	 && a->aligned == b->aligned;
}

static inline uint64_t
gomp_span_size (struct gomp_span span)
{
  return span.last - span.first;
}

/* Return how many CHUNKs it takes to hold SIZE iterations.  */

static inline uint64_t
gomp_chunks_in (uint64_t size, uint64_t chunk)
{
  return chunk == 1 || size == 0 ? size : (size - 1) / chunk + 1;
}

/* Return SIZE rounded up to a multiple of CHUNK, but at most LIMIT.  */

static inline uint64_t
gomp_round_to_chunks (uint64_t size, uint64_t chunk, uint64_t limit)
{
  if (size >= limit)
    return limit;
  uint64_t over = chunk == 1 ? 0 : size % chunk;
  return size + (over ? gomp_min (chunk - over, limit - size) : 0);
}

/* Return the default share of GROUP among GROUPS in a loop with CUT.  */

static inline struct gomp_span
gomp_share (const struct gomp_groups *groups, const struct gomp_cut *cut,
	    unsigned group)
{
  if (cut->count == 0)
    return (struct gomp_span){ 0, 0 };
  return gomp_static_span (cut->count, cut->aligned ? cut->chunk : 1,
			   groups->nthreads, groups->masters[group],
			   groups->masters[group + 1]);
}

/* Return THREAD's block of SHARE, which is its group's.  */

static inline struct gomp_span
gomp_block_of_share (const struct gomp_groups *groups,
		     const struct gomp_cut *cut, struct gomp_span share,
		     unsigned thread)
{
  const unsigned *master = &groups->masters[groups->of_thread[thread]];
  unsigned members = master[1] - master[0], position = thread - master[0];
  if (members == 1 || share.first == share.last)
    return share;
  struct gomp_span part = gomp_static_span (gomp_span_size (share), cut->chunk,
					    members, position, position + 1);
  return (struct gomp_span){ share.first + part.first,
			     share.first + part.last };
}

/* Return THREAD's default block.  */

static inline struct gomp_span
gomp_block (const struct gomp_groups *groups, const struct gomp_cut *cut,
	    unsigned thread)
{
  return gomp_block_of_share (
    groups, cut, gomp_share (groups, cut, groups->of_thread[thread]), thread);
}

/* Return BLOCK without the final chunk of a loop with CUT.  */

static inline struct gomp_span
gomp_block_body (const struct gomp_cut *cut, struct gomp_span block)
{
  if (block.last == cut->count && block.first < block.last)
    block.last = block.first
		 + (gomp_chunks_in (gomp_span_size (block), cut->chunk) - 1)
		     * cut->chunk;
  return block;
}

/* Return the thread whose default block ends a loop with CUT, which is not empty.  */

static inline unsigned
gomp_final_thread (const struct gomp_groups *groups, const struct gomp_cut *cut)
{
  uint64_t quanta = gomp_chunks_in (cut->count, cut->aligned ? cut->chunk : 1);
  unsigned group = groups->of_thread[gomp_min (quanta, groups->nthreads) - 1];
  unsigned master = groups->masters[group];
  unsigned members = groups->masters[group + 1] - master;
  if (members == 1)
    return master;
  uint64_t size = gomp_span_size (gomp_share (groups, cut, group));
  return master + gomp_min (gomp_chunks_in (size, cut->chunk), members) - 1;
}

#endif /* GOMP_HIER_BLOCK_H */
