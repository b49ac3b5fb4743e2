/* Bringing a thread into a hierarchical loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "hierarchical_schedule/claim.h"
#include "hierarchical_schedule/report.h"
#include "hierarchical_schedule/review.h"
#include "hierarchical_schedule/steal.h"
#include "hierarchical_schedule/switches.h"
#include "hierarchical_schedule/terms.h"

enum
{
  /* A loop is tested for a cost of each piece in this many runs.  */
  PROBED_RUNS = 2
};

/* Return the part of SPACE that PARTITIONER chooses, when offered SPAN.  */

static struct gomp_span
call_partitioner (gomp_partitioner_t partitioner,
		  const struct gomp_space *space, struct gomp_span span)
{
  long start = (long) gomp_space_value (space, span.first);
  long end = (long) gomp_space_value (space, span.last);
  partitioner ((long) space->start, (long) space->end, &start, &end);
  return gomp_space_clamp (space, start, end);
}

struct gomp_span
gomp_hier_span_alone (const struct gomp_space *space)
{
  gomp_partitioner_t partitioner
    = gomp_take_switches (gomp_thread ()).partitioner;
  struct gomp_span all = { 0, space->count };
  if (gomp_observing ())
    gomp_listener->hierarchical (NULL);
  return partitioner ? call_partitioner (partitioner, space, all) : all;
}

/* Return CURSOR's block of its group's part, which is PART if it is the master.  The parts
   pass through one of upstream's work shares, which lasts until all have left it.  */

static struct gomp_span
share_out_part (const struct gomp_cursor *cursor, struct gomp_span part)
{
  const struct gomp_groups *groups = &cursor->hierarchy->groups;
  struct post
  {
    struct gomp_span part;
    bool ready;
  } * post;
  void *memory = (void *) (groups->ngroups * sizeof *post);
  GOMP_loop_start (0, 0, 1, GFS_STATIC, 0, NULL, NULL, NULL, &memory);
  post = (struct post *) memory + cursor->group;

  if (cursor->thread == gomp_cursor_master (cursor))
    {
      post->part = part;
      __atomic_store_n (&post->ready, true, __ATOMIC_RELEASE);
    }
  for (struct gomp_wait wait = { 0 }; !gomp_cursor_cancelled (cursor);
       gomp_wait_poll (&wait))
    if (__atomic_load_n (&post->ready, __ATOMIC_ACQUIRE))
      {
	part = post->part;
	break;
      }
  gomp_work_share_end_nowait ();
  return gomp_block_of_share (groups, &cursor->cut, part, cursor->thread);
}

/* Return what CURSOR starts with in a loop whose SWITCHES have a partitioner.  A master
   has all of its group's part, and the others take from it, unless the loop is static.
   The lock of its range is given up meanwhile.  */

static struct gomp_span
partition (struct gomp_cursor *cursor, const struct gomp_switches *switches)
{
  const struct gomp_groups *groups = &cursor->hierarchy->groups;
  struct gomp_span part = { 0, 0 };
  gomp_spin_unlock (&cursor->range.lock);
  if (cursor->thread == gomp_cursor_master (cursor))
    part = call_partitioner (switches->partitioner, &cursor->terms.space,
			     gomp_share (groups, &cursor->cut, cursor->group));
  if (switches->is_static && groups->ngroups < groups->nthreads)
    part = share_out_part (cursor, part);
  gomp_range_lock (&cursor->range);
  return part;
}

/* Give CURSOR the SWITCHES of a loop with REQUEST.  */

static void
obey (struct gomp_cursor *cursor, const struct gomp_switches *switches,
      const struct gomp_hier_request *request)
{
  cursor->on_steal = switches->on_steal;
  cursor->partitioned = switches->partitioner != NULL;
  if (switches->is_static)
    cursor->reach = GOMP_REACH_NOBODY;
  else if (switches->no_stealing)
    cursor->reach
      = gomp_cursor_members (cursor) > 1 ? GOMP_REACH_GROUP : GOMP_REACH_NOBODY;
  else
    cursor->reach = GOMP_REACH_TEAM;
  cursor->plannable = cursor->reach == GOMP_REACH_TEAM && !cursor->partitioned;
  /* The compiler cannot see whether a callback relies on the final chunk coming last.  */
  cursor->free_end = (request->site & GOMP_SITE_FREE_END) && !cursor->on_steal;
}

/* Choose the mood in which CURSOR runs a loop with REQUEST.  */

static void
recall (struct gomp_cursor *cursor, const struct gomp_hier_request *request)
{
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  struct gomp_history *history = NULL;
  enum gomp_mood mood = GOMP_WARY;

  if (cursor->cut.count == 0)
    cursor->reach = GOMP_REACH_NOBODY;
  cursor->logged
    = cursor->cut.count > 0
      && gomp_review_is_due (cursor, request->site & GOMP_SITE_PLAIN);
  if (cursor->kind && cursor->reach != GOMP_REACH_NOBODY)
    {
      history = &cursor->kind->histories[cursor->thread];
      mood = gomp_history_begin (
	history, &cursor->kind->signals, cursor->cut.count,
	(uintptr_t) cursor->terms.plan, hierarchy->look_ns);
    }
  if (mood == GOMP_TRUSTING
      && (cursor->logged || cursor->partitioned || request->dynamic))
    mood = GOMP_CALM;
  /* Only a nowait loop can be met by some threads alone.  In a chain of them the check would
     keep threads in step, so there it is made only where stock libgomp forgives that.  */
  cursor->watchful = mood == GOMP_TRUSTING && !history->waits
		     && (request->first_decides || cursor->turn.index == 0);
  cursor->history = history;
  cursor->run
    = (struct gomp_experience){ .mood = mood,
				.planned = cursor->terms.plan != NULL };
}

/* Set up the grain and the log in which CURSOR runs a loop with REQUEST.  */

static void
prepare (struct gomp_cursor *cursor, const struct gomp_hier_request *request)
{
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  const struct gomp_history *history = cursor->history;
  struct gomp_grain *grain = &cursor->grain;
  enum gomp_mood mood = cursor->run.mood;

  cursor->segment = cursor->last_segment = NULL;
  cursor->planned_ns = 0;
  grain->hurried
    = history && gomp_history_hurried (history, hierarchy->look_ns);
  grain->mean_cost = history ? history->cost : 0;
  gomp_grain_restart (grain);
  grain->chunk = cursor->terms.chunk;
  grain->share = cursor->cut.count / hierarchy->groups.nthreads;
  grain->usual_ns = history ? history->usual_ns : 0;
  grain->calm = mood != GOMP_WARY;
  grain->plain = request->site & GOMP_SITE_PLAIN;
  /* A first run is reviewed only if it is long, and then its batches are many anyway.  */
  grain->fine = cursor->logged && history && history->runs > 1;
  grain->overhead_ns = history ? history->overhead_ns : 0;
  grain->probe.attempts = 0;
  if (mood == GOMP_CALM && !cursor->terms.plan && history->cost)
    gomp_grain_expect (grain, history->cost);
  /* Only other compilers make loops that cost much for each piece.  */
  if ((history == NULL || history->runs <= PROBED_RUNS)
      && !request->own_compiler)
    gomp_grain_probe (grain);

  if (gomp_unlikely (cursor->logged))
    {
      cursor->log.turn = cursor->turn;
      cursor->log.key = cursor->key;
      cursor->log.cut = cursor->cut;
      gomp_log_begin (&cursor->log, grain->usual_ns);
    }
}

/* Give CURSOR, whose range is locked, its first batch of a loop with REQUEST and SWITCHES.  */

static __attribute__ ((noinline)) void
enter (struct gomp_cursor *cursor, const struct gomp_hier_request *request,
       const struct gomp_switches *switches)
{
  struct gomp_range *range = &cursor->range;
  struct gomp_span block = { 0, 0 };
  prepare (cursor, request);
  if (gomp_unlikely (cursor->partitioned))
    block = partition (cursor, switches);
  /* Another thread may have opened the range, and in a faulty program for another loop.  */
  if (gomp_turn_before (range->turn, cursor->turn)
      || (gomp_turn_equal (range->turn, cursor->turn)
	  && gomp_unlikely (range->digest != cursor->digest)
	  && gomp_range_state (range) != GOMP_OFFER_NOTHING))
    gomp_open_range (cursor, cursor->thread, block);

  if (gomp_turn_equal (range->turn, cursor->turn) && range->unannounced)
    {
      range->unannounced = false;
      if (gomp_has_audience (cursor))
	gomp_announce_plan (cursor);
    }

  cursor->began_at = gomp_rough_clock ();
  /* Others may have stopped waiting for a thread that lagged.  */
  if (gomp_claim (cursor, cursor->began_at, 0) && cursor->turn.index > 0
      && !cursor->drained && cursor->reach != GOMP_REACH_NOBODY)
    gomp_advertise (cursor);
}

void
gomp_hier_begin (struct gomp_thread *thr, const struct gomp_space *space,
		 const struct gomp_hier_request *request)
{
  struct gomp_cursor *cursor = gomp_cursor_of (thr);
  struct gomp_member_loops *loops = &thr->ts.member->loops;
  struct gomp_switches switches = gomp_take_switches (thr);

  cursor->turn = loops->next;
  loops->next.index++;
  obey (cursor, &switches, request);
  gomp_agree_on_terms (cursor, loops, space, request);
  if (gomp_observing ())
    gomp_listener->hierarchical (&cursor->terms.space);
  cursor->digest = gomp_hash (cursor->cut.count + gomp_hash (cursor->cut.chunk))
		   + (uintptr_t) cursor->terms.plan;
  cursor->on_stolen = cursor->on_final = cursor->ran_own_part = false;
  cursor->finished = false;
  thr->ts.cursor = cursor;
  recall (cursor, request);

  cursor->in_one_go = cursor->run.mood == GOMP_TRUSTING && !cursor->terms.plan
		      && !cursor->watchful && cursor->history->anchor_ns != 0
		      && !gomp_observing ()
		      && gomp_turn_before (cursor->range.turn, cursor->turn);
  if (cursor->in_one_go)
    gomp_claim_block (cursor);
  else
    enter (cursor, request, &switches);
}
