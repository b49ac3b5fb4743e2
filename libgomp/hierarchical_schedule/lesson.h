/* What a team has learnt of a loop's balance.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A plan moves data away from where it was first touched, and a wrong one is worse than
   none.  So a loop gets one only when several runs show the same imbalance, and loses it
   as soon as static's shares would do as well.  */

#ifndef GOMP_HIER_LESSON_H
#define GOMP_HIER_LESSON_H 1

#include "hierarchical_schedule/plan.h"

/* All zero at first.  */

struct gomp_lesson
{
  /* Threads may still follow a plan that is replaced, so the caller frees that.  */
  struct gomp_plan *plan;
  /* The run in which the loop first had a plan, since it last had none.  */
  uint64_t planned_in;
  /* The part of the last profile's time that fell in each of a row of equal bins.  */
  unsigned *shape;
  /* How many profiles in a row were uneven and alike.  */
  unsigned streak;
  /* How many plans have lately failed young.  Each doubles the streak needed.  */
  unsigned failures;
};

enum gomp_verdict
{
  /* Nothing is to be gained at present.  */
  GOMP_VERDICT_SETTLED,
  /* The imbalance is not that of the profile before.  */
  GOMP_VERDICT_ERRATIC,
  /* The next run deserves a look too.  */
  GOMP_VERDICT_LEARNING
};

#pragma GCC visibility push(hidden)

/* Add to LESSON the LOGS of the loop's RUNth run, by the threads of GROUPS in TREE.  Store
   the time that each of them should work in *FAIR_NS.  */
extern enum gomp_verdict gomp_lesson_learn (struct gomp_lesson *lesson,
					    const struct gomp_groups *groups,
					    const struct gomp_tree *tree,
					    const struct gomp_log *const *logs,
					    uint64_t run, uint64_t *fair_ns);

/* Take LESSON's plan away in the loop's RUNth run.  */
extern void gomp_lesson_drop_plan (struct gomp_lesson *lesson, uint64_t run);

/* Free what LESSON holds.  */
extern void gomp_lesson_destroy (struct gomp_lesson *lesson);

#pragma GCC visibility pop

#endif /* GOMP_HIER_LESSON_H */
