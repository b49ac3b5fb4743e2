/* Reports of regions, tasks and steals.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_TEAM_H
#define GOMP_OBSERVE_TEAM_H 1

#include "observe/recorder.h"

#pragma GCC visibility push(hidden)

/* Add to FIGURES a steal by the caller, whose recorder is SELF, from thread VICTIM
   of its team.  Return the steal's event of KIND, if it is traced.  */
extern struct gomp_record *gomp_count_steal (struct gomp_recorder *self,
					     enum gomp_record_kind kind,
					     unsigned victim,
					     struct gomp_figures *figures);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_TEAM_H */
