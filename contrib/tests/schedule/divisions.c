/* Give a loop random plans, and check that it runs each iteration once under them, at any length
   and chunk size, while threads are late or stuck.  The arguments are the team's size, the rounds
   and a seed.  */

#include "hierarchical_schedule/hierarchy.h"
#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum
{
  MAX_COUNT = 1 << 15,
  SITE = 1 << 8,
  FREE_END = 1
};

static int hits[MAX_COUNT], announced[MAX_COUNT];
static uint64_t state;
static long planned_runs;

static uint64_t
random_below (uint64_t limit)
{
  return (gomp_hash (++state) >> 16) % limit;
}

static void
announce (int owner, long start, long end)
{
  assert (owner != omp_get_thread_group_num () && start < end);
  for (long i = start; i < end; i++)
    announced[i] = 1 + omp_get_thread_group_num ();
}

/* Check that a thief can halve what lies between any two ends of segments of PLAN.  */

static void
check_middles (const struct gomp_plan *plan)
{
  const struct gomp_segment *end = plan->segments + plan->nsegments;
  for (const struct gomp_segment *from = plan->segments; from < end; from++)
    for (const struct gomp_segment *to = from + 1; to <= end && to < from + 5;
	 to++)
      {
	struct gomp_span span = { from->position, to->position };
	uint64_t middle = gomp_plan_middle (plan, span);
	assert (middle < span.last
		&& (middle > span.first || gomp_span_size (span) == 1));
      }
}

/* Return a plan for HIERARCHY and a loop with CUT, whose costs are made up.  */

static struct gomp_plan *
random_plan (const struct gomp_hierarchy *hierarchy, struct gomp_cut cut)
{
  unsigned nthreads = hierarchy->groups.nthreads;
  struct gomp_log *logs = calloc (nthreads, sizeof *logs);
  const struct gomp_log **list = calloc (nthreads, sizeof (struct gomp_log *));
  for (unsigned thread = 0; thread < nthreads; thread++)
    {
      struct gomp_span rest = gomp_block (&hierarchy->groups, &cut, thread);
      list[thread] = &logs[thread];
      logs[thread].cut = cut;
      gomp_log_begin (&logs[thread], 0);
      while (rest.first < rest.last)
	{
	  uint64_t left = gomp_span_size (rest);
	  uint64_t size
	    = gomp_round_to_chunks (1 + random_below (left), cut.chunk, left);
	  gomp_log_add (&logs[thread],
			(struct gomp_timing){
			  { rest.first, rest.first + size },
			  random_below (4) ? size << random_below (14) : 0 });
	  rest.first += size;
	}
    }

  struct gomp_profile profile;
  gomp_profile_init (&profile, &hierarchy->groups, list);
  struct gomp_plan *plan = gomp_plan_make (&profile, &hierarchy->tree);
  check_middles (plan);
  gomp_profile_destroy (&profile);
  free (list);
  free (logs);
  return plan;
}

struct loop
{
  long count, chunk, stuck_at;
  int late, flags;
  bool tells;
};

/* Run LOOP in the caller's team, and return the caller's cursor.  */

static struct gomp_cursor *
run (const struct loop *loop)
{
  struct gomp_cursor *cursor = gomp_cursor_of (gomp_thread ());
  bool ran_final = false;
  long start, end;
  if (omp_get_thread_num () == loop->late)
    usleep (300);
  for (bool more = GOMP_loop_hierarchical_site_start (
	 0, loop->count, 1, loop->chunk, SITE | loop->flags, &start, &end);
       more; more = GOMP_loop_nonmonotonic_runtime_next (&start, &end))
    {
      int owner = omp_get_gws_owner_thread_group_num ();
      struct gomp_span share
	= gomp_share (&cursor->hierarchy->groups, &cursor->cut, owner);
      assert ((long) share.first <= start && start < end
	      && end <= (long) share.last);
      assert (loop->chunk == 0 || end - start <= loop->chunk);
      assert (!ran_final || (loop->flags & FREE_END));
      ran_final |= end == loop->count;
      for (long i = start; i < end; i++)
	{
	  assert (!loop->tells || owner == (int) cursor->group
		  || announced[i] == 1 + (int) cursor->group);
	  if (i == loop->stuck_at)
	    usleep (300);
	  __atomic_add_fetch (&hits[i], 1, __ATOMIC_RELAXED);
	}
    }
  GOMP_loop_end_nowait ();
  return cursor;
}

/* Between phases, give the kind that CURSOR has just run a plan for a loop of another COUNT.  */

static void
impose_plan (struct gomp_cursor *cursor, uint64_t count, uint64_t chunk)
{
  struct gomp_kind *kind = cursor->kind;
  gomp_plan_free (kind->lesson.plan);
  kind->lesson.plan
    = random_plan (cursor->hierarchy, (struct gomp_cut){ count, chunk, false });
  kind->plan = (struct gomp_phased){ 0 };
  kind->plan.slots[0].value = kind->plan.slots[1].value
    = (uintptr_t) kind->lesson.plan;
}

int
main (int argc, char **argv)
{
  assert (argc == 4);
  int nthreads = atoi (argv[1]), rounds = atoi (argv[2]);
  state = gomp_hash (atoi (argv[3]));
  /* Parts that took no time, after an odd time.  */
  check_middles (&(struct gomp_plan){
    .segments
    = (struct gomp_segment[]){ { .position = 0, .before = 7, .cost = 1 },
			       { .position = 5, .before = 7, .cost = 1 },
			       { .position = 9, .before = 7 } },
    .nsegments = 2 });
  static const long chunks[] = { 0, 0, 0, 1, 3, 50 };

  for (int round = 0; round < rounds; round++)
    {
      long count
	= 1 + (long) random_below (random_below (2) ? MAX_COUNT : 4 * nthreads);
      long chunk = chunks[random_below (6)];
      for (int again = 0; again < 6; again++)
	{
	  struct loop loop = { count,
			       chunk,
			       (long) random_below (2 * count),
			       (int) random_below (3L * nthreads),
			       round % 2,
			       random_below (2) };
	  struct gomp_cursor *first = NULL;
	  omp_set_after_stealing_fun (loop.tells ? announce : NULL);
#pragma omp parallel num_threads(nthreads)
	  {
	    struct gomp_cursor *cursor = run (&loop);
	    if (cursor->thread == 0)
	      first = cursor;
	  }
	  for (long i = 0; i < MAX_COUNT; i++)
	    assert (hits[i] == (i < count));
	  memset (hits, 0, sizeof hits);
	  memset (announced, 0, sizeof announced);

	  planned_runs += first->terms.plan != NULL;
	  impose_plan (first,
		       random_below (2) ? (uint64_t) count
					: 1 + random_below (MAX_COUNT),
		       gomp_max (chunk, 1));
	}
    }
  printf ("%ld\n", planned_runs);
  return 0;
}
