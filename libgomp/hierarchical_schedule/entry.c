/* The entry points of loops that are, or may be, hierarchical.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each nonmonotonic runtime or dynamic loop comes here first, and goes on to
   upstream's monotonic entry point unless it is ours.  A loop in a team of one
   goes there too, once the partitioner has had its say.  */

#include "hierarchical_schedule/settings.h"
#include "hierarchical_schedule/switches.h"

typedef unsigned long long ull;

/* Return the schedule with which upstream runs REQUEST for a lone thread.  It
   must suit the _next function that the compiler chose, and it is marked
   monotonic so that it does not come back here.  */

static long
schedule_alone (struct gomp_hier_request request)
{
  return (request.dynamic ? GFS_DYNAMIC : GFS_STATIC) | GFS_MONOTONIC;
}

/* Return whether the caller's loop is to be static after all.  */

static inline bool
stays_static (void)
{
  if (gomp_likely (!gomp_keeps_static ()))
    return false;
  gomp_thread ()->ts.member->loops.keeps_static = false;
  return true;
}

/* Begin a loop over SPACE for THR, whose team has other threads.  The other
   arguments are those of GOMP_loop_start.  */

static inline bool
start_in_team (struct gomp_thread *thr, const struct gomp_space *space,
	       struct gomp_hier_request request, void *istart, void *iend,
	       uintptr_t *reductions, void **mem)
{
  gomp_hier_begin (thr, space, &request);
  /* Task reductions live in one of upstream's work shares.  */
  if (reductions || mem)
    GOMP_loop_start (0, 0, 1, GFS_STATIC, 0, NULL, NULL, reductions, mem);
  return istart == NULL || gomp_hier_next (thr->ts.cursor, istart, iend);
}

/* Return the size of the dynamic chunks in which a loop over SPACE runs, whose SCHED is
   ours but monotonic, and whose clause has CHUNK.  */

static uint64_t
monotonic_chunk (const struct gomp_space *space, long sched, uint64_t chunk)
{
  /* Each chunk moves a cache line, and the last one decides the balance.  */
  const unsigned chunks_per_thread = 16;
  const struct gomp_team *team = gomp_thread ()->ts.team;

  /* If it was written as ours, it is the loop that a partitioner was set for.  */
  if (sched == (GFS_HIERARCHICAL | GFS_MONOTONIC))
    {
      gomp_take_switches (gomp_thread ());
      if (chunk > 1)
	return chunk;
    }
  return space->count / chunks_per_thread / (team ? team->nthreads : 1) + 1;
}

/* Return the chunk size of a monotonic runtime loop over SPACE.  */

static uint64_t
runtime_chunk (struct gomp_space space)
{
  const struct gomp_task_icv *icv = gomp_icv (false);
  return icv->hierarchical.run_sched == GOMP_RUN_SCHED_ADAPTIVE
	   ? monotonic_chunk (&space, GFS_RUNTIME | GFS_MONOTONIC, 0)
	   : (uint64_t) icv->run_sched_chunk_size;
}

long
gomp_hier_runtime_chunk (long start, long end, long incr)
{
  return (long) runtime_chunk (gomp_space_of_long (start, end, incr));
}

ull
gomp_hier_ull_runtime_chunk (bool up, ull start, ull end, ull incr)
{
  return runtime_chunk (gomp_space_of_ull (up, start, end, incr));
}

/* Return whether THR, which has no team, may have all of a loop with REQUEST at once, with no work share.
   Making one takes ten times as long as a short static loop.  The other arguments are those of
   GOMP_loop_start.  */

static inline bool
needs_no_share (const struct gomp_thread *thr, struct gomp_hier_request request,
		const void *istart, const void *reductions, const void *mem)
{
  return thr->ts.team == NULL && thr->ts.work_share == NULL && !request.dynamic
	 && istart && !reductions && !mem && !gomp_is_watched ();
}

/* Return whether THR's loop is such a one.  Its body may have given the thread a team of its own, whose
   first work share has the kind that no loop has.  */

static inline bool
has_no_share (const struct gomp_thread *thr)
{
  return gomp_unlikely (thr->ts.level == 0)
	 && (thr->ts.work_share == NULL
	     || thr->ts.work_share->sched == GFS_RUNTIME);
}

/* Store SPAN of SPACE in *ISTART and *IEND, and return whether it has iterations.  */

static inline bool
hand_out_whole (const struct gomp_space *space, struct gomp_span span,
		gomp_bound_t *istart, gomp_bound_t *iend)
{
  *istart = gomp_space_value (space, span.first);
  *iend = gomp_space_value (space, span.last);
  return span.first < span.last;
}

/* Begin a loop over long as REQUEST says.  */

static inline __attribute__ ((always_inline)) bool
start_long (long start, long end, long incr, struct gomp_hier_request request,
	    long *istart, long *iend, uintptr_t *reductions, void **mem)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_space space = gomp_space_of_long (start, end, incr);
  if (!gomp_thread_alone (thr))
    return start_in_team (thr, &space, request, istart, iend, reductions, mem);

  struct gomp_span span = gomp_hier_span_alone (&space);
  if (needs_no_share (thr, request, istart, reductions, mem))
    return hand_out_whole (&space, span, (gomp_bound_t *) istart,
			   (gomp_bound_t *) iend);
  return GOMP_loop_start (
    (long) gomp_space_value (&space, span.first),
    (long) gomp_space_value (&space, span.last), incr, schedule_alone (request),
    request.dynamic ? (long) request.chunk : 0, istart, iend, reductions, mem);
}

bool
gomp_hier_loop_start (long start, long end, long incr, long sched, long chunk,
		      long *istart, long *iend, uintptr_t *reductions,
		      void **mem)
{
  if (stays_static ())
    return GOMP_loop_start (start, end, incr, GFS_STATIC | GFS_MONOTONIC, 0,
			    istart, iend, reductions, mem);
  chunk = chunk > 0 ? chunk : 0;
  if (!(sched & GFS_MONOTONIC))
    return start_long (start, end, incr, gomp_hier_request (sched, chunk),
		       istart, iend, reductions, mem);

  struct gomp_space space = gomp_space_of_long (start, end, incr);
  return GOMP_loop_start (start, end, incr, GFS_DYNAMIC | GFS_MONOTONIC,
			  (long) monotonic_chunk (&space, sched, chunk), istart,
			  iend, reductions, mem);
}

/* Begin a loop over unsigned long long as REQUEST says.  */

static inline __attribute__ ((always_inline)) bool
start_ull (bool up, ull start, ull end, ull incr,
	   struct gomp_hier_request request, ull *istart, ull *iend,
	   uintptr_t *reductions, void **mem)
{
  struct gomp_thread *thr = gomp_thread ();
  struct gomp_space space = gomp_space_of_ull (up, start, end, incr);
  if (!gomp_thread_alone (thr))
    return start_in_team (thr, &space, request, istart, iend, reductions, mem);

  struct gomp_span span = gomp_hier_span_alone (&space);
  if (needs_no_share (thr, request, istart, reductions, mem))
    return hand_out_whole (&space, span, (gomp_bound_t *) istart,
			   (gomp_bound_t *) iend);
  return GOMP_loop_ull_start (
    up, gomp_space_value (&space, span.first),
    gomp_space_value (&space, span.last), incr, schedule_alone (request),
    request.dynamic ? request.chunk : 0, istart, iend, reductions, mem);
}

bool
gomp_hier_loop_ull_start (bool up, ull start, ull end, ull incr, long sched,
			  ull chunk, ull *istart, ull *iend,
			  uintptr_t *reductions, void **mem)
{
  if (stays_static ())
    return GOMP_loop_ull_start (up, start, end, incr,
				GFS_STATIC | GFS_MONOTONIC, 0, istart, iend,
				reductions, mem);
  if (!(sched & GFS_MONOTONIC))
    return start_ull (up, start, end, incr, gomp_hier_request (sched, chunk),
		      istart, iend, reductions, mem);

  struct gomp_space space = gomp_space_of_ull (up, start, end, incr);
  return GOMP_loop_ull_start (up, start, end, incr, GFS_DYNAMIC | GFS_MONOTONIC,
			      monotonic_chunk (&space, sched, chunk), istart,
			      iend, reductions, mem);
}

bool
GOMP_loop_hierarchical_site_start (long start, long end, long incr, long chunk,
				   ull site, long *istart, long *iend)
{
  struct gomp_hier_request request
    = { .chunk = chunk > 0 ? chunk : 0, .site = site, .own_compiler = true };
  if (stays_static ())
    return GOMP_loop_start (start, end, incr, GFS_STATIC | GFS_MONOTONIC, 0,
			    istart, iend, NULL, NULL);
  return start_long (start, end, incr, request, istart, iend, NULL, NULL);
}

bool
GOMP_loop_ull_hierarchical_site_start (bool up, ull start, ull end, ull incr,
				       ull chunk, ull site, ull *istart,
				       ull *iend)
{
  struct gomp_hier_request request
    = { .chunk = chunk, .site = site, .own_compiler = true };
  if (stays_static ())
    return GOMP_loop_ull_start (up, start, end, incr,
				GFS_STATIC | GFS_MONOTONIC, 0, istart, iend,
				NULL, NULL);
  return start_ull (up, start, end, incr, request, istart, iend, NULL, NULL);
}

bool
GOMP_loop_hierarchical_start (long start, long end, long incr, long chunk,
			      long *istart, long *iend)
{
  return gomp_hier_loop_start (start, end, incr, GFS_HIERARCHICAL, chunk,
			       istart, iend, NULL, NULL);
}

bool
GOMP_loop_ull_hierarchical_start (bool up, ull start, ull end, ull incr,
				  ull chunk, ull *istart, ull *iend)
{
  return gomp_hier_loop_ull_start (up, start, end, incr, GFS_HIERARCHICAL,
				   chunk, istart, iend, NULL, NULL);
}

bool
GOMP_loop_nonmonotonic_dynamic_start (long start, long end, long incr,
				      long chunk, long *istart, long *iend)
{
  if (gomp_dynamic_is_hierarchical)
    return gomp_hier_loop_start (start, end, incr, GFS_DYNAMIC, chunk, istart,
				 iend, NULL, NULL);
  return GOMP_loop_dynamic_start (start, end, incr, chunk, istart, iend);
}

bool
GOMP_loop_ull_nonmonotonic_dynamic_start (bool up, ull start, ull end, ull incr,
					  ull chunk, ull *istart, ull *iend)
{
  if (gomp_dynamic_is_hierarchical)
    return gomp_hier_loop_ull_start (up, start, end, incr, GFS_DYNAMIC, chunk,
				     istart, iend, NULL, NULL);
  return GOMP_loop_ull_dynamic_start (up, start, end, incr, chunk, istart,
				      iend);
}

bool
GOMP_loop_nonmonotonic_runtime_start (long start, long end, long incr,
				      long *istart, long *iend)
{
  if (gomp_hier_serves (GFS_RUNTIME))
    return gomp_hier_loop_start (start, end, incr, GFS_RUNTIME, 0, istart, iend,
				 NULL, NULL);
  return GOMP_loop_runtime_start (start, end, incr, istart, iend);
}

bool
GOMP_loop_ull_nonmonotonic_runtime_start (bool up, ull start, ull end, ull incr,
					  ull *istart, ull *iend)
{
  if (gomp_hier_serves (GFS_RUNTIME))
    return gomp_hier_loop_ull_start (up, start, end, incr, GFS_RUNTIME, 0,
				     istart, iend, NULL, NULL);
  return GOMP_loop_ull_runtime_start (up, start, end, incr, istart, iend);
}

/* Define NAME, which hands out the next piece as TYPE, and leaves loops that
   are not ours, which have CLAUSE, to UPSTREAM.  */

#define DEFINE_NEXT(NAME, TYPE, UPSTREAM, CLAUSE)                             \
  static inline bool announced_##NAME (__typeof (TYPE) *istart,               \
				       __typeof (TYPE) *iend)                 \
  {                                                                           \
    gomp_listener->chunk_request (GOMP_CLAUSE_##CLAUSE);                      \
    return UPSTREAM (istart, iend);                                           \
  }                                                                           \
  GOMP_DEFINE_OBSERVED_NEXT (observed_##NAME, announced_##NAME, TYPE)         \
  bool NAME (__typeof (TYPE) *istart, __typeof (TYPE) *iend)                  \
  {                                                                           \
    struct gomp_cursor *cursor = gomp_thread ()->ts.cursor;                   \
    if (cursor == NULL)                                                       \
      return gomp_observing () ? observed_##NAME (istart, iend)               \
			       : (GOMP_CLAUSE_##CLAUSE == GOMP_CLAUSE_DYNAMIC \
				  || !has_no_share (gomp_thread ()))          \
				   && UPSTREAM (istart, iend);                \
    return gomp_hier_next (cursor, (gomp_bound_t *) istart,                   \
			   (gomp_bound_t *) iend);                            \
  }

DEFINE_NEXT (GOMP_loop_hierarchical_next, long, GOMP_loop_runtime_next, RUNTIME)
DEFINE_NEXT (GOMP_loop_ull_hierarchical_next, ull, GOMP_loop_ull_runtime_next,
	     RUNTIME)
DEFINE_NEXT (GOMP_loop_nonmonotonic_dynamic_next, long, gomp_iter_dynamic_next,
	     DYNAMIC)
DEFINE_NEXT (GOMP_loop_ull_nonmonotonic_dynamic_next, ull,
	     gomp_iter_ull_dynamic_next, DYNAMIC)

/* A combined parallel loop, whose threads each call only the _next function. */

struct combined_loop
{
  void (*fn) (void *);
  void *data;
  long start, end, incr;
  struct gomp_hier_request request;
};

static void
run_combined_loop (void *data)
{
  const struct combined_loop *loop = data;
  struct gomp_hier_request request = loop->request;
  request.site = (uint64_t) (uintptr_t) loop->fn << GOMP_SITE_FLAG_BITS;
  request.first_decides = false;
  start_long (loop->start, loop->end, loop->incr, request, NULL, NULL, NULL,
	      NULL);
  loop->fn (loop->data);
}

void
GOMP_parallel_loop_nonmonotonic_dynamic (void (*fn) (void *), void *data,
					 unsigned num_threads, long start,
					 long end, long incr, long chunk,
					 unsigned flags)
{
  if (gomp_dynamic_is_hierarchical)
    {
      struct combined_loop loop = {
	fn, data, start, end, incr, gomp_hier_request (GFS_DYNAMIC, chunk)
      };
      GOMP_parallel (run_combined_loop, &loop, num_threads, flags);
    }
  else
    GOMP_parallel_loop_dynamic (fn, data, num_threads, start, end, incr, chunk,
				flags);
}

void
GOMP_parallel_loop_nonmonotonic_runtime (void (*fn) (void *), void *data,
					 unsigned num_threads, long start,
					 long end, long incr, unsigned flags)
{
  if (gomp_runtime_is_hierarchical (gomp_icv (false)))
    {
      struct combined_loop loop
	= { fn, data, start, end, incr, gomp_hier_request (GFS_RUNTIME, 0) };
      GOMP_parallel (run_combined_loop, &loop, num_threads, flags);
    }
  else
    GOMP_parallel_loop_runtime (fn, data, num_threads, start, end, incr, flags);
}

strong_alias (GOMP_loop_hierarchical_next, GOMP_loop_nonmonotonic_runtime_next)
strong_alias (GOMP_loop_hierarchical_next,
	      GOMP_loop_maybe_nonmonotonic_runtime_next)
strong_alias (GOMP_loop_ull_hierarchical_next,
	      GOMP_loop_ull_nonmonotonic_runtime_next)
strong_alias (GOMP_loop_ull_hierarchical_next,
	      GOMP_loop_ull_maybe_nonmonotonic_runtime_next)
gomp_entry_alias (GOMP_loop_nonmonotonic_runtime_start,
		  GOMP_loop_maybe_nonmonotonic_runtime_start)
gomp_entry_alias (GOMP_loop_ull_nonmonotonic_runtime_start,
		  GOMP_loop_ull_maybe_nonmonotonic_runtime_start)
gomp_entry_alias (GOMP_parallel_loop_nonmonotonic_runtime,
		  GOMP_parallel_loop_maybe_nonmonotonic_runtime)
