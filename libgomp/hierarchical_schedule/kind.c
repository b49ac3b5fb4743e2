/* The loops that a team has met.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "hierarchical_schedule/kind.h"
#include <string.h>

enum
{
  /* Enough for the levels of a multigrid solver.  */
  EXACT_KINDS = 8,
  /* Each costs a cache line a thread.  Further loops run as if they were new.  */
  MOST_KINDS = 4096
};

bool
gomp_kinds_full (const struct gomp_kinds *kinds)
{
  return __atomic_load_n (&kinds->count, __ATOMIC_RELAXED) == MOST_KINDS;
}

struct gomp_kind *
gomp_kind_add (struct gomp_kinds *kinds, uint64_t key, uint64_t count,
	       unsigned nthreads, uint64_t phase,
	       struct gomp_phased *lookalikes)
{
  if (gomp_kinds_full (kinds))
    return NULL;

  struct gomp_kind *kind = gomp_aligned_alloc (
    GOMP_CACHE_LINE, sizeof *kind + nthreads * sizeof *kind->histories);
  memset (kind->histories, 0, nthreads * sizeof *kind->histories);
  *kind = (struct gomp_kind){ .key = key,
			      .magnitude = gomp_magnitude (count),
			      .eldest = kind,
			      .born = phase,
			      .next = gomp_kind_chain (kinds, key),
			      .lookalikes = lookalikes,
			      .review_from = 1 };
  unsigned siblings = 0;
  for (const struct gomp_kind *other = kind->next; other; other = other->next)
    if (other->key == key)
      {
	kind->eldest = other->eldest;
	siblings++;
      }
  kind->count = siblings < EXACT_KINDS ? count : 0;

  __atomic_store_n (&kinds->count, kinds->count + 1, __ATOMIC_RELAXED);
  __atomic_store_n (&kinds->chains[key >> (64 - GOMP_KIND_CHAIN_BITS)], kind,
		    __ATOMIC_RELEASE);
  return kind;
}

void
gomp_kinds_destroy (struct gomp_kinds *kinds)
{
  for (unsigned chain = 0; chain < 1U << GOMP_KIND_CHAIN_BITS; chain++)
    while (kinds->chains[chain])
      {
	struct gomp_kind *kind = kinds->chains[chain];
	kinds->chains[chain] = kind->next;
	gomp_lesson_destroy (&kind->lesson);
	gomp_plan_free (kind->retired);
	gomp_aligned_free (kind);
      }
}
