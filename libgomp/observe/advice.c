/* Choosing the advice that GOMP_STATS gives.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "observe/advice.h"

enum
{
  /* The cost of observing is known to no better than this part of itself, so at least so
     much of the run is taken to be the program's.  */
  DOUBT_PART = 10
};

static bool
is_worthwhile (const struct gomp_counsel *counsel, uint64_t saving)
{
  return saving > 0 && saving >= counsel->run / 100 * GOMP_WORTHWHILE_PERCENT;
}

/* Put ADVICE in its place in COUNSEL, if it has one.  */

static void
offer (struct gomp_counsel *counsel, struct gomp_advice advice)
{
  if (!is_worthwhile (counsel, advice.saving))
    return;
  advice.saving = gomp_min (advice.saving, counsel->run);
  unsigned place = counsel->count;
  for (; place > 0 && counsel->advice[place - 1].saving < advice.saving;
       place--)
    if (place < GOMP_MOST_ADVICE)
      counsel->advice[place] = counsel->advice[place - 1];
  if (place < GOMP_MOST_ADVICE)
    counsel->advice[place] = advice;
  counsel->count += counsel->count < GOMP_MOST_ADVICE;
}

/* Return the row among ROWS of the region that ROW ran in, or NULL.  */

static const struct gomp_row *
region_of (const struct gomp_row *rows, const struct gomp_row *row)
{
  if (row->subject.activity == GOMP_REGION || row->region.address == NULL)
    return NULL;
  while (rows && !gomp_same_subject (rows->subject, row->region))
    rows = rows->next;
  return rows;
}

/* Offer to COUNSEL what the remedy for CAUSE would save in ROWS.  The rows that are not
   worth advice by themselves may be so together.  */

static void
consider (struct gomp_counsel *counsel, const struct gomp_row *rows,
	  enum gomp_cause cause)
{
  /* One setting mends these at every site.  */
  bool together = cause == GOMP_CROWDED || cause == GOMP_CROWDED_BY_NESTING;
  struct gomp_advice rest = { .cause = cause };
  uint64_t largest = 0;

  for (const struct gomp_row *row = rows; row; row = row->next)
    {
      uint64_t saving
	= gomp_estimate (cause, row, region_of (rows, row), &counsel->setting);
      if (!together && is_worthwhile (counsel, saving))
	offer (counsel, (struct gomp_advice){ cause, saving, row, 0 });
      else if (saving > 0)
	{
	  rest.others += rest.row != NULL;
	  rest.saving += saving;
	  rest.row = saving > largest ? row : rest.row;
	  largest = gomp_max (largest, saving);
	}
    }
  offer (counsel, rest);
}

/* Likewise for the time before the regions of ROWS, and the TAIL after them.  */

static void
consider_outside (struct gomp_counsel *counsel, const struct gomp_row *rows,
		  uint64_t tail)
{
  struct gomp_advice advice = { .cause = GOMP_OUTSIDE };
  uint64_t time = tail, longest = tail, cost = 0;
  bool any_region = false;
  for (const struct gomp_row *row = rows; row; row = row->next)
    if (row->subject.activity == GOMP_REGION)
      {
	/* Some of a region's reports fall just before it, and some just after.  */
	cost += row->figures.calls * counsel->setting.costs.activity;
	any_region = true;
	time += row->evidence.gap;
	advice.row = row->evidence.gap > longest ? row : advice.row;
	longest = gomp_max (longest, row->evidence.gap);
      }
    else
      cost += row->evidence.cost;
  advice.saving
    = gomp_estimate_outside (gomp_less (time, cost), &counsel->setting);
  if (any_region)
    offer (counsel, advice);
}

void
gomp_choose_advice (const struct gomp_row *rows,
		    const struct gomp_setting *setting, uint64_t time,
		    uint64_t tail, struct gomp_counsel *counsel)
{
  uint64_t cost = 0, hidden = 0, delay = 0;
  for (const struct gomp_row *row = rows; row; row = row->next)
    {
      cost += row->evidence.is_inner ? 0 : row->evidence.cost;
      delay += row->evidence.is_inner ? 0 : row->evidence.phases.delay;
      hidden += gomp_hidden_cost (row, setting);
    }
  cost = gomp_less (cost, hidden);
  *counsel = (struct gomp_counsel){ .setting = *setting,
				    .run = gomp_max (gomp_less (time, cost),
						     time / DOUBT_PART) };
  if (is_worthwhile (counsel, delay))
    counsel->delay = gomp_min (delay, counsel->run);

  for (enum gomp_cause cause = 0; cause < GOMP_OUTSIDE; cause++)
    consider (counsel, rows, cause);
  consider_outside (counsel, rows, tail);
}
