/* Comparing a team's threads from one barrier to the next.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_PHASE_H
#define GOMP_OBSERVE_PHASE_H 1

#include "observe/recorder.h"

#pragma GCC visibility push(hidden)

/* Return how many CPUs the process could use when it first asked.  Only that first call
   may allocate.  */
extern unsigned gomp_observed_cpus (void);

/* Begin the first phase of the region in SELF's innermost FRAME, which the caller has just
   entered.  It may be that of a combined construct WITH_SECTIONS.  */
extern void gomp_phases_begin (struct gomp_recorder *self,
			       struct gomp_frame *frame, bool with_sections);

/* Count its last phase, now that the caller has passed its last barrier.  */
extern void gomp_phases_end (struct gomp_recorder *self,
			     struct gomp_frame *frame);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_PHASE_H */
