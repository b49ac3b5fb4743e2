/* Agreeing on how a loop is divided.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Threads that divide a loop differently would lose iterations.  Mostly each can work the
   terms out in silence: the bounds are the program's, and a plan changes only at a
   barrier.  A thread speaks, by writing a ticket that the others follow, in three cases:

   - The loop is known only by its caller's address, and some loop like it has a plan.
     The compiler may have copied the call, so threads may know it by different keys.
     All threads then speak.
   - Stock libgomp would take the bounds from the first thread, and they are not those of
     the site's last runs.  The loop's body may be changing them.
   - The loop has a plan, which this thread's switches forbid.

   The first to speak writes the ticket.  If another thread may have begun in silence, the
   writer locks each range in turn, and takes over that thread's terms.  A silent thread
   reads the ticket with its range locked, so one of the two sees the other.

   The Nth loop of each phase has the Nth ticket.  Loops beyond the last have no plan.  */

#include "hierarchical_schedule/terms.h"

enum
{
  /* Only those that are used take memory.  */
  TICKETS = 1024,
  /* Bounds that have come again this often are taken on trust.  */
  STEADY_REPEATS = 2,
  /* In a larger team than this, all trying to write at once would take longer than
     waiting for the thread that leads.  The rest then try one after another.  */
  SMALL_TEAM = 4,
  LEAD_NS = 500,
  STAGGER_NS = 32
};

struct ticket
{
  /* Twice the phase while it is being written, and then one more.  */
  uint64_t state GOMP_OWN_LINE;
  struct gomp_terms terms;
};

/* What a thread that has come to a loop would do.  */

struct proposal
{
  /* The plan that it would follow, and the one that a silent thread does.  */
  const struct gomp_plan *plan, *silent_plan;
  /* The bounds that a silent thread has, if those are not the program's.  */
  const struct gomp_space *silent_space;
  /* Whether it must speak, whether others may have been silent all the same, and whether
     they may have spoken though it need not.  */
  bool speaks, checks, listens;
};

void *
gomp_tickets_make (void)
{
  return gomp_malloc_cleared ((TICKETS + 1) * sizeof (struct ticket));
}

static struct ticket *
ticket_of (const struct gomp_cursor *cursor)
{
  char *memory = cursor->hierarchy->tickets;
  return (struct ticket *) (memory + -(uintptr_t) memory % GOMP_CACHE_LINE)
	 + cursor->turn.index;
}

/* Return the state of CURSOR's ticket.  Pairs with the release in speak.  */

static uint64_t
ticket_state (const struct gomp_cursor *cursor)
{
  return __atomic_load_n (&ticket_of (cursor)->state, __ATOMIC_ACQUIRE);
}

static bool
is_taken (const struct gomp_cursor *cursor, uint64_t state)
{
  return state / 2 == cursor->turn.phase;
}

/* Return the terms in CURSOR's ticket, which somebody has taken.  */

static struct gomp_terms
hear (const struct gomp_cursor *cursor)
{
  for (struct gomp_wait wait = { 0 }; ticket_state (cursor) % 2 == 0;)
    gomp_wait_poll (&wait);
  return ticket_of (cursor)->terms;
}

/* Change TERMS to those of any thread that has begun CURSOR's loop.  PROPOSAL has those of one
   that has left it.  */

static void
defer_to_silent (const struct gomp_cursor *cursor, struct gomp_terms *terms,
		 const struct proposal *proposal)
{
  const struct gomp_hierarchy *hierarchy = cursor->hierarchy;
  bool found = false;
  for (unsigned thread = 0; thread < hierarchy->groups.nthreads && !found;
       thread++)
    {
      struct gomp_cursor *other = hierarchy->cursors[thread];
      gomp_range_lock (&other->range);
      found = gomp_turn_equal (other->range.entered, cursor->turn);
      if (found)
	*terms = other->terms;
      else if (gomp_turn_before (cursor->turn, other->range.entered))
	{
	  terms->plan = proposal->silent_plan;
	  if (proposal->silent_space)
	    terms->space = *proposal->silent_space;
	}
      gomp_spin_unlock (&other->range.lock);
    }
}

/* Write TERMS in CURSOR's ticket as PROPOSAL says, unless another thread is sooner, and
   return the ticket's terms.  The caller LEADS if it is likely to be the first.  */

static struct gomp_terms
speak (const struct gomp_cursor *cursor, struct gomp_terms terms,
       struct proposal proposal, bool leads)
{
  struct ticket *ticket = ticket_of (cursor);
  uint64_t state = ticket_state (cursor);
  if (!leads && cursor->hierarchy->groups.nthreads > SMALL_TEAM)
    for (int64_t since = gomp_rough_clock ();
	 !is_taken (cursor, state)
	 && (uint64_t) (gomp_rough_clock () - since)
	      < LEAD_NS + STAGGER_NS * gomp_min (cursor->thread, 128);
	 state = ticket_state (cursor))
      gomp_pause ();

  /* The last barrier has ordered the ticket's earlier readers.  */
  if (is_taken (cursor, state)
      || !__atomic_compare_exchange_n (&ticket->state, &state,
				       2 * cursor->turn.phase, false,
				       __ATOMIC_RELAXED, __ATOMIC_RELAXED))
    return hear (cursor);

  if (proposal.checks)
    defer_to_silent (cursor, &terms, &proposal);
  ticket->terms = terms;
  __atomic_store_n (&ticket->state, 2 * cursor->turn.phase + 1,
		    __ATOMIC_RELEASE);
  return terms;
}

static struct gomp_cut
cut_of (uint64_t count, uint64_t chunk, const struct gomp_hier_request *request)
{
  return (struct gomp_cut){ count, gomp_max (chunk, 1), request->dynamic };
}

static bool
same_bounds (const struct gomp_space *a, const struct gomp_space *b)
{
  return a->start == b->start && a->end == b->end && a->count == b->count;
}

/* Return the count of the plans that may be mistaken for that of CURSOR's loop, with
   LOOPS, REQUEST and COUNT iterations, or null if there is no such danger.  */

static struct gomp_phased *
lookalikes_of (const struct gomp_cursor *cursor,
	       const struct gomp_member_loops *loops,
	       const struct gomp_hier_request *request, uint64_t count)
{
  return request->site
	   ? NULL
	   : gomp_kind_lookalikes (&cursor->hierarchy->kinds,
				   (uintptr_t) loops->region, count);
}

/* Find CURSOR's kind, for a loop of COUNT iterations.  Return the history of its site,
   or null unless all threads have kept that from the same run on.  */

static inline struct gomp_history *
find_kind (struct gomp_cursor *cursor, uint64_t count)
{
  struct gomp_kind *sibling;
  cursor->kind
    = gomp_kind_find (&cursor->hierarchy->kinds, cursor->key, count, &sibling);
  if (count == 0)
    cursor->kind = NULL;
  return sibling && sibling->eldest->born < cursor->turn.phase
	   ? &sibling->eldest->histories[cursor->thread]
	   : NULL;
}

/* Return the proposal of CURSOR, whose loop has a ticket and the site history SITE.  The
   rest is as for gomp_agree_on_terms.  */

static inline struct proposal
propose (const struct gomp_cursor *cursor, const struct gomp_history *site,
	 const struct gomp_member_loops *loops, const struct gomp_space *space,
	 const struct gomp_hier_request *request)
{
  struct proposal proposal = { 0 };
  const struct gomp_plan *plan
    = cursor->kind ? gomp_kind_plan (cursor->kind, cursor->turn.phase) : NULL;
  if (plan)
    {
      struct gomp_cut cut = cut_of (space->count, request->chunk, request);
      plan = gomp_plan_fits (plan, &cut) ? plan : NULL;
    }

  if (request->site)
    {
      proposal.silent_plan = plan;
      proposal.listens = plan != NULL;
      proposal.speaks = proposal.checks = plan && !cursor->plannable;
    }
  else
    proposal.speaks
      = gomp_phased_read (lookalikes_of (cursor, loops, request, space->count),
			  cursor->turn.phase)
	  ->value;
  if (cursor->plannable && (request->site || proposal.speaks))
    proposal.plan = plan;

  if (request->first_decides)
    {
      bool steady = site && site->repeats >= STEADY_REPEATS;
      bool same = steady && same_bounds (&site->bounds, space);
      proposal.listens = true;
      proposal.speaks |= !same;
      proposal.checks |= steady && !same;
      proposal.silent_space = steady ? &site->bounds : NULL;
    }
  return proposal;
}

/* Lock CURSOR's range and give it the terms in its ticket.  It would have had SPACE, CHUNK
   and PROPOSAL.  It LEADS if it is likely to be the first.  */

static __attribute__ ((noinline)) void
follow_ticket (struct gomp_cursor *cursor, const struct gomp_space *space,
	       uint64_t chunk, struct proposal proposal, bool leads)
{
  struct gomp_terms terms = { *space, chunk, proposal.plan };
  terms
    = proposal.speaks ? speak (cursor, terms, proposal, leads) : hear (cursor);
  gomp_range_lock (&cursor->range);
  cursor->terms = terms;
}

void
gomp_agree_on_terms (struct gomp_cursor *cursor,
		     const struct gomp_member_loops *loops,
		     const struct gomp_space *space,
		     const struct gomp_hier_request *request)
{
  /* One function serves different data when different regions call it.  */
  uint64_t name = request->site ? request->site : ~(uintptr_t) loops->caller;
  cursor->key = gomp_hash (name ^ gomp_hash ((uintptr_t) loops->region));
  struct gomp_history *site = find_kind (cursor, space->count);

  struct proposal proposal = { 0 };
  if (gomp_likely (cursor->turn.index < TICKETS))
    proposal = propose (cursor, site, loops, space, request);

  bool silent = !proposal.speaks;
  if (silent)
    {
      gomp_range_lock (&cursor->range);
      silent = !proposal.listens || !is_taken (cursor, ticket_state (cursor));
      if (!silent)
	gomp_spin_unlock (&cursor->range.lock);
    }
  if (silent)
    {
      cursor->terms.space = *space;
      cursor->terms.chunk = request->chunk;
      cursor->terms.plan = proposal.plan;
    }
  else
    follow_ticket (cursor, space, request->chunk, proposal, loops->leads);
  cursor->range.entered = cursor->turn;
  cursor->cut
    = cut_of (cursor->terms.space.count, cursor->terms.chunk, request);

  uint64_t count = cursor->cut.count;
  if (gomp_unlikely (count != space->count))
    site = find_kind (cursor, count);
  if (gomp_unlikely (cursor->kind == NULL) && cursor->thread == 0 && count > 0)
    cursor->kind
      = gomp_kind_add (&cursor->hierarchy->kinds, cursor->key, count,
		       cursor->hierarchy->groups.nthreads, cursor->turn.phase,
		       lookalikes_of (cursor, loops, request, count));
  if (site && request->first_decides)
    {
      const struct gomp_space *bounds = &cursor->terms.space;
      site->repeats
	= same_bounds (bounds, &site->bounds) ? site->repeats + 1 : 0;
      site->bounds = *bounds;
    }
}
