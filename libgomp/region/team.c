/* Making, keeping and freeing teams.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "region/team.h"
#include "task_schedule/setup.h"
#include "team/roster.h"
#include "team/worker.h"
#include "topology/binding.h"
#include "topology/node_memory.h"
#include <sched.h>
#include <string.h>

enum
{
  /* Libraries that choose a size for each call use a handful, and a team costs
     about 2 KiB a thread.  */
  TEAMS_KEPT = 8
};

struct gomp_team *
gomp_make_team (struct gomp_crew *crew, unsigned nthreads)
{
  struct gomp_team *team = gomp_aligned_alloc (GOMP_CACHE_LINE, sizeof *team);
  memset (team, 0, sizeof *team);
  team->nthreads = nthreads;
  team->crew = crew;
  return team;
}

/* Return where thread ID of TEAM, whose primary thread is the caller, was last found. */

static struct gomp_location
noted_location (const struct gomp_team *team, unsigned id)
{
  int cpu = id ? gomp_worker_cpu (team->crew->workers[id]) : sched_getcpu ();
  return gomp_cpu_location (gomp_topology (), cpu);
}

void
gomp_seat_team (struct gomp_team *team, const struct gomp_binding *binding)
{
  unsigned nthreads = team->nthreads;
  struct gomp_location *locations = gomp_malloc (nthreads * sizeof *locations);
  team->binding = *binding;
  team->follows_threads = gomp_follows_threads (nthreads);
  team->strayed = 0;
  team->noticed = 0;
  memset (team->notices, 0, sizeof team->notices);
  team->members = gomp_malloc (nthreads * sizeof (struct gomp_member *));
  team->ordered_release = gomp_malloc (nthreads * sizeof (gomp_sem_t *));

  for (unsigned id = 0; id < nthreads; id++)
    {
      struct gomp_placement placement = gomp_binding_placement (binding, id);
      locations[id] = team->follows_threads
			? noted_location (team, id)
			: gomp_seat_location (placement.seat);
      struct gomp_member *member
	= gomp_node_alloc (sizeof *member, locations[id].in[GOMP_LEVEL_NODE]);
      memset (member, 0, sizeof *member);
      member->team = team;
      member->id = id;
      member->loops.next.phase = 1;
      member->placement = placement;
      member->location = locations[id];
      team->members[id] = member;
      team->ordered_release[id] = &member->ordered_turn;
    }

  gomp_barrier_init (&team->barrier, nthreads, locations);
  for (unsigned id = 0; id < nthreads; id++)
    gomp_barrier_find_path (&team->barrier, id, &team->members[id]->path);
  team->ended_at = team->members[0]->path.passed;
  gomp_tasks_setup (team);
  free (locations);
}

void
gomp_unseat_team (struct gomp_team *team)
{
  if (team->members == NULL)
    return;

  gomp_tasks_teardown (team);
  gomp_hier_free (team);
  gomp_barrier_destroy (&team->barrier);
  for (unsigned id = 0; id < team->nthreads; id++)
    {
      gomp_partial_destroy (&team->members[id]->partial);
      gomp_node_free (team->members[id], sizeof (struct gomp_member),
		      team->members[id]->location.in[GOMP_LEVEL_NODE]);
    }
  free (team->ordered_release);
  free (team->members);
  team->members = NULL;
  if (team->crew && team->crew->last_started == team)
    team->crew->last_started = NULL;
}

void
gomp_free_teams (struct gomp_team *team)
{
  while (team)
    {
      struct gomp_team *next = team->next_kept;
      gomp_unseat_team (team);
      if (team->observed)
	gomp_listener->team_freed (team->observed);
      gomp_aligned_free (team);
      team = next;
    }
}

/* Return CREW's team of NTHREADS, and make it the most recently used.  */

static struct gomp_team *
kept_team (struct gomp_crew *crew, unsigned nthreads)
{
  struct gomp_team **link = &crew->kept;
  for (unsigned seen = 1; *link && (*link)->nthreads != nthreads; seen++)
    if (seen < TEAMS_KEPT)
      link = &(*link)->next_kept;
    else
      {
	gomp_crew_settle (crew);
	gomp_free_teams (*link);
	*link = NULL;
      }

  struct gomp_team *team = *link ? *link : gomp_make_team (crew, nthreads);
  *link = team->next_kept;
  team->next_kept = crew->kept;
  crew->kept = team;
  return team;
}

void
gomp_begin_work_shares (struct gomp_team *team)
{
  struct gomp_work_share *shares = team->work_shares;
  unsigned count = sizeof team->work_shares / sizeof *shares;

  gomp_init_work_share (&shares[0], 0, team->nthreads);
  shares[0].next_alloc = NULL;
  for (unsigned i = 1; i < count; i++)
    shares[i].next_free = i + 1 < count ? &shares[i + 1] : NULL;
  team->work_share_chunk = count;
  team->work_shares_to_free = &shares[0];
  team->work_share_list_alloc = &shares[1];
  team->work_share_list_free = NULL;
}

void
gomp_end_work_shares (struct gomp_team *team, struct gomp_work_share *last)
{
  /* In a cancelled region, threads may have left at different constructs.  */
  if (gomp_unlikely (team->team_cancelled))
    for (struct gomp_work_share *share = team->work_shares_to_free; share;
	 share = share->next_ws)
      gomp_fini_work_share (share);
  else if (last)
    gomp_fini_work_share (last);

  for (struct gomp_work_share *block = team->work_shares[0].next_alloc; block;)
    {
      struct gomp_work_share *next = block->next_alloc;
      gomp_aligned_free (block);
      block = next;
    }
}

struct gomp_team *
gomp_new_team (unsigned nthreads)
{
  struct gomp_team *team
    = kept_team (gomp_crew_of (gomp_thread (), &gomp_region_duties), nthreads);
  gomp_begin_work_shares (team);
  return team;
}
