/* A team's state for tasks.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TASK_SCHEDULE_SETUP_H
#define GOMP_TASK_SCHEDULE_SETUP_H 1

#include "libgomp.h"

#pragma GCC visibility push(hidden)

/* Make the state of TEAM, whose members are new and zeroed, and free it.  */
extern void gomp_tasks_setup (struct gomp_team *team);
extern void gomp_tasks_teardown (struct gomp_team *team);

/* In the child of a fork, let the one thread that TEAM has left run its tasks.  */
extern void gomp_tasks_after_fork (struct gomp_team *team);

/* Read GOMP_TASK_AFFINITY, and print it for OMP_DISPLAY_ENV.  */
extern void gomp_affinity_read_environment (void);
extern void gomp_affinity_display_environment (void);

#pragma GCC visibility pop

#endif /* GOMP_TASK_SCHEDULE_SETUP_H */
