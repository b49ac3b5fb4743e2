/* The figures of each site.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "observe/recorder.h"

/* Return the link in TALLY to the row for SUBJECT, or the null one at which it
   belongs.  */

static struct gomp_row **
find (struct gomp_tally *tally, struct gomp_subject subject)
{
  struct gomp_row **link = &tally->buckets[gomp_hash_address (subject.address)
					   >> (64 - GOMP_TALLY_BITS)];
  while (*link && !gomp_same_subject ((*link)->subject, subject))
    link = &(*link)->next;
  return link;
}

void
gomp_add_figures (struct gomp_figures *sum, const struct gomp_figures *part)
{
  sum->calls += part->calls;
  sum->time += part->time;
  sum->most_busy += part->most_busy;
  sum->mean_busy += part->mean_busy;
  sum->iterations += part->iterations;
  sum->at_home += part->at_home;
  sum->near_steals += part->near_steals;
  sum->far_steals += part->far_steals;
  sum->threads = gomp_max (sum->threads, part->threads);
}

static void
add_evidence (struct gomp_evidence *sum, const struct gomp_evidence *part)
{
  sum->cost += part->cost;
  sum->phases.uneven += part->phases.uneven;
  sum->phases.alone += part->phases.alone;
  sum->phases.locked += part->phases.locked;
  sum->phases.uncrowded += part->phases.uncrowded;
  sum->phases.work += part->phases.work;
  sum->phases.delay += part->phases.delay;
  sum->phases.loop_delay += part->phases.loop_delay;
  for (unsigned reason = 0; reason <= GOMP_WAIT_WORK; reason++)
    sum->waits[reason] += part->waits[reason];
  sum->in_tasks += part->in_tasks;
  sum->gap += part->gap;
  sum->teams = gomp_max (sum->teams, part->teams);
  sum->is_inner |= part->is_inner;
  sum->has_inner |= part->has_inner;
  sum->requests += part->requests;
  sum->samples += part->samples;
  sum->sampled += part->sampled;
  sum->within += part->within;
  sum->clause = gomp_max (sum->clause, part->clause);
}

struct gomp_row *
gomp_tally_row (struct gomp_tally *tally, struct gomp_subject subject,
		const void *caller)
{
  struct gomp_row **link = find (tally, subject);
  if (*link == NULL)
    {
      int64_t begin = gomp_observe_now ();
      *link = gomp_malloc_cleared (sizeof **link);
      (*link)->subject = subject;
      if (subject.activity != GOMP_WAIT)
	(*link)->site = gomp_site_at (subject.address, caller);
      tally->cost += gomp_observe_now () - begin;
    }
  return *link;
}

void
gomp_tally_merge (struct gomp_tally *tally, struct gomp_tally *part)
{
  for (unsigned i = 0; i < GOMP_TALLY_BUCKETS; i++)
    for (struct gomp_row **from = &part->buckets[i], *row; (row = *from);)
      {
	struct gomp_row **to = find (tally, row->subject);
	if (*to)
	  {
	    gomp_add_figures (&(*to)->figures, &row->figures);
	    add_evidence (&(*to)->evidence, &row->evidence);
	    gomp_note_region (*to, row->region);
	    from = &row->next;
	  }
	else
	  {
	    *from = row->next;
	    row->next = NULL;
	    *to = row;
	  }
      }
}

void
gomp_tally_free (struct gomp_tally *tally)
{
  for (unsigned i = 0; i < GOMP_TALLY_BUCKETS; i++)
    for (struct gomp_row *row; (row = tally->buckets[i]); free (row))
      tally->buckets[i] = row->next;
}

const char *
gomp_detail_name (enum gomp_activity activity, int detail)
{
  static const char *const reasons[] = { [GOMP_WAIT_BARRIER] = "barrier",
					 [GOMP_WAIT_LOCK] = "lock",
					 [GOMP_WAIT_TASKS] = "taskwait",
					 [GOMP_WAIT_ORDERED] = "ordered",
					 [GOMP_WAIT_WORK] = "stealing" };
  if (activity == GOMP_WAIT)
    return reasons[detail];
  return detail == GFS_HIERARCHICAL ? "hierarchical"
	 : detail == GFS_DYNAMIC    ? "dynamic"
	 : detail == GFS_GUIDED	    ? "guided"
				    : "static";
}
