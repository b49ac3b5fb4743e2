/* Deciding whether a loop gets, keeps or loses a plan.  See lesson.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "hierarchical_schedule/lesson.h"
#include "hierarchical_schedule/balance.h"

enum
{
  /* A new plan moves data again, so it must gain this part.  */
  GAIN_PART = 32,
  /* With so many bins, two delays by chance seldom fall in the same.  */
  LEAST_BINS = 64,
  WHOLE_SHAPE = 1 << 24,
  /* The streak that earns a plan.  An imbalance that lies in one or two bins looks like
     an interrupt, and needs one more.  */
  STREAK = 2,
  NARROW_BINS = 2,
  /* A plan that lasts this many runs has paid for the one in which it failed.  */
  LONG_LIFE = 8,
  MOST_FAILURES = 5
};

/* How a profile's shape compares with the last.  */

struct likeness
{
  bool alike, narrow;
};

/* Make PROFILE's shape that of LESSON, and return how it compares with the last.  Shapes
   are alike if they differ from each other by less than half as much as from an even
   loop.  */

static struct likeness
change_shape (struct gomp_lesson *lesson, const struct gomp_profile *profile)
{
  unsigned nbins = gomp_max (profile->nthreads, LEAST_BINS);
  if (lesson->shape == NULL)
    lesson->shape = gomp_malloc_cleared (nbins * sizeof *lesson->shape);

  uint64_t count = profile->cut.count, first = 0, before = 0;
  uint64_t change = 0, unevenness = 0, highest = 0;
  for (unsigned bin = 0; bin < nbins; bin++)
    {
      uint64_t last = gomp_scale (count, bin + 1, nbins);
      uint64_t after = gomp_profile_before (profile, last);
      unsigned part = gomp_scale (WHOLE_SHAPE, after - before, profile->total);
      unsigned even = gomp_scale (WHOLE_SHAPE, last - first, count);
      change += gomp_difference (part, lesson->shape[bin]);
      unevenness += gomp_difference (part, even);
      highest = gomp_max (highest, part - gomp_min (part, even));
      lesson->shape[bin] = part;
      first = last;
      before = after;
    }
  /* Half of the unevenness lies above the even line.  */
  return (struct likeness){ 2 * change < unevenness,
			    highest * NARROW_BINS >= unevenness / 2 };
}

void
gomp_lesson_drop_plan (struct gomp_lesson *lesson, uint64_t run)
{
  lesson->plan = NULL;
  lesson->failures = run - lesson->planned_in < LONG_LIFE
		       ? gomp_min (lesson->failures + 1, MOST_FAILURES)
		       : 0;
}

/* Give LESSON a plan for PROFILE, if that beats the time LONGEST.  Return whether it
   does.  */

static bool
improve (struct gomp_lesson *lesson, const struct gomp_groups *groups,
	 const struct gomp_tree *tree, const struct gomp_profile *profile,
	 uint64_t longest)
{
  uint64_t goal = longest - longest / GAIN_PART;
  if (gomp_profile_fair (profile) >= goal)
    return false;
  struct gomp_plan *plan = gomp_plan_make (profile, tree);
  bool better = gomp_plan_longest (plan, groups, profile) < goal;
  if (better)
    lesson->plan = plan;
  else
    gomp_plan_free (plan);
  return better;
}

/* Do as gomp_lesson_learn does, with the PROFILE of LOGS.  */

static enum gomp_verdict
learn (struct gomp_lesson *lesson, const struct gomp_groups *groups,
       const struct gomp_tree *tree, const struct gomp_log *const *logs,
       const struct gomp_profile *profile, uint64_t run)
{
  uint64_t fair = gomp_profile_fair (profile);
  uint64_t unplanned = gomp_plan_longest (NULL, groups, profile);
  enum gomp_balance balance
    = gomp_balance_of (profile, logs, fair, unplanned, lesson->plan != NULL);
  if (balance == GOMP_BALANCE_UNKNOWN)
    return GOMP_VERDICT_ERRATIC;
  bool uneven = balance == GOMP_BALANCE_UNEVEN;
  struct likeness likeness = change_shape (lesson, profile);
  bool erratic = lesson->streak > 0 && !likeness.alike;
  lesson->streak = !uneven ? 0 : erratic ? 1 : lesson->streak + 1;

  uint64_t longest = unplanned;
  if (lesson->plan)
    {
      bool fits = gomp_plan_fits (lesson->plan, &profile->cut);
      if (fits)
	longest = gomp_plan_longest (lesson->plan, groups, profile);
      if (!uneven || !fits || longest > unplanned + unplanned / GAIN_PART)
	{
	  gomp_lesson_drop_plan (lesson, run);
	  longest = unplanned;
	}
    }
  if (!uneven)
    return GOMP_VERDICT_SETTLED;
  if (erratic)
    return GOMP_VERDICT_ERRATIC;

  if (lesson->plan == NULL)
    {
      if (lesson->streak < (STREAK << lesson->failures) + 0U + likeness.narrow)
	return GOMP_VERDICT_LEARNING;
      lesson->planned_in = run;
    }
  return improve (lesson, groups, tree, profile, longest)
	   ? GOMP_VERDICT_LEARNING
	   : GOMP_VERDICT_SETTLED;
}

enum gomp_verdict
gomp_lesson_learn (struct gomp_lesson *lesson, const struct gomp_groups *groups,
		   const struct gomp_tree *tree,
		   const struct gomp_log *const *logs, uint64_t run,
		   uint64_t *fair_ns)
{
  struct gomp_profile profile;
  gomp_profile_init (&profile, groups, logs);
  *fair_ns = gomp_profile_fair (&profile);
  enum gomp_verdict verdict
    = profile.total == 0 ? GOMP_VERDICT_SETTLED
			 : learn (lesson, groups, tree, logs, &profile, run);
  gomp_profile_destroy (&profile);
  return verdict;
}

void
gomp_lesson_destroy (struct gomp_lesson *lesson)
{
  gomp_plan_free (lesson->plan);
  free (lesson->shape);
}
