/* Where the time of a whole team went in one run of a loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_HIER_PROFILE_H
#define GOMP_HIER_PROFILE_H 1

#include "hierarchical_schedule/log.h"

/* Iterations of one block that are taken to cost the same.  */

struct gomp_slice
{
  struct gomp_span span;
  /* Their time, and that of all earlier iterations.  */
  uint64_t ns, before;
};

struct gomp_profile
{
  struct gomp_cut cut;
  unsigned nthreads;
  /* These tile the loop, and no body of a block begins or ends within one.  */
  struct gomp_slice *slices;
  unsigned nslices;
  uint64_t total;
  /* Each thread's block without the final chunk, which is FINAL_THREAD's.  */
  struct gomp_span *bodies;
  unsigned final_thread;
  uint64_t final_ns;
};

#pragma GCC visibility push(hidden)

/* Make *PROFILE of LOGS, which are of one run by the threads of GROUPS.  */
extern void gomp_profile_init (struct gomp_profile *profile,
			       const struct gomp_groups *groups,
			       const struct gomp_log *const *logs);

/* Free what PROFILE holds.  */
extern void gomp_profile_destroy (struct gomp_profile *profile);

/* Return the slice of PROFILE that has ITERATION, or the last.  */
extern const struct gomp_slice *
gomp_profile_slice (const struct gomp_profile *profile, uint64_t iteration);

/* Return the time of PROFILE's iterations before ITERATION.  */
extern uint64_t gomp_profile_before (const struct gomp_profile *profile,
				     uint64_t iteration);

/* Return the time that no division of PROFILE's loop can beat.  */
extern uint64_t gomp_profile_fair (const struct gomp_profile *profile);

#pragma GCC visibility pop

/* Return the time of SPAN in PROFILE.  */

static inline uint64_t
gomp_profile_ns (const struct gomp_profile *profile, struct gomp_span span)
{
  return gomp_profile_before (profile, span.last)
	 - gomp_profile_before (profile, span.first);
}

/* Return the time in PROFILE that no division can take from THREAD.  */

static inline uint64_t
gomp_profile_fixed (const struct gomp_profile *profile, unsigned thread)
{
  return thread == profile->final_thread ? profile->final_ns : 0;
}

#endif /* GOMP_HIER_PROFILE_H */
