/* Threads that disagree about schedule(runtime).
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* OpenMP wants run-sched-var to be the same in a whole team, but programs call
   omp_set_schedule in a single construct, and stock libgomp lets the first
   thread at a loop decide.  Our loops share no set-up, so each side would run
   every iteration.  Therefore, once a thread has changed the variable in a way
   that involves our schedule, the team's runtime loops begin with a work share
   in which the first thread decides.

   All must take that step or none.  So it holds for a thread whose own variable
   has changed, as each one's has in a program that keeps the rule, and for the
   others from the next barrier.  */

#include "hierarchical_schedule/agreement.h"
#include "hierarchical_schedule/settings.h"

/* Return whether THR's schedule is not its region's, and either is ours.  */

static bool
has_changed (const struct gomp_thread *thr)
{
  const struct gomp_task_icv *own = &thr->task->icv,
			     *usual = &thr->ts.team->region.icv;
  return (own->run_sched_var != usual->run_sched_var
	  || own->run_sched_chunk_size != usual->run_sched_chunk_size
	  || own->hierarchical.run_sched != usual->hierarchical.run_sched)
	 && (gomp_runtime_is_hierarchical (own)
	     || gomp_runtime_is_hierarchical (usual));
}

void
gomp_hier_schedule_changed (void)
{
  struct gomp_thread *thr = gomp_thread ();
  uint64_t none = 0;
  /* The next barrier orders this.  */
  if (!gomp_thread_alone (thr) && has_changed (thr))
    __atomic_compare_exchange_n (&thr->ts.team->schedule_changed, &none,
				 thr->ts.member->loops.next.phase, false,
				 __ATOMIC_RELAXED, __ATOMIC_RELAXED);
}

void
gomp_agree_on_schedule (struct gomp_thread *thr)
{
  if (gomp_thread_alone (thr))
    return;
  uint64_t changed
    = __atomic_load_n (&thr->ts.team->schedule_changed, __ATOMIC_RELAXED);
  if (gomp_likely (changed == 0)
      || (changed == thr->ts.member->loops.next.phase && !has_changed (thr)))
    return;

  struct gomp_task_icv *icv = &thr->task->icv;
  bool first = gomp_work_share_start (0);
  struct gomp_work_share *vote = thr->ts.work_share;
  if (first)
    {
      vote->sched = icv->run_sched_var;
      vote->chunk_size = icv->run_sched_chunk_size;
      vote->mode = icv->hierarchical.run_sched;
      gomp_work_share_init_done ();
    }
  icv->run_sched_var = vote->sched;
  icv->run_sched_chunk_size = (int) vote->chunk_size;
  icv->hierarchical.run_sched = vote->mode;
  gomp_work_share_end_nowait ();
}
