/* The settings that a program makes with our routines.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A thread that sets a switch also posts a notice, which the others read as they leave
   the next barrier.  That barrier orders it, and the one after lets its place be used
   again.  A thread that has set the same switch in that phase keeps its own value,
   unless a loop has come between.  */

#include "hierarchical_schedule/switches.h"
#include "hierarchical_schedule/settings.h"

/* Give ICV's switch WHICH the VALUE, at the nesting LEVEL.  */

static void
apply (struct gomp_hier_icv *icv, enum gomp_switch which, uintptr_t value,
       unsigned level)
{
  switch (which)
    {
    case GOMP_SWITCH_PARTITIONER:
      icv->partitioner = (gomp_partitioner_t) value;
      icv->partitioner_level = level;
      break;
    case GOMP_SWITCH_STATIC:
      icv->next_static = value;
      icv->static_level = level;
      break;
    case GOMP_SWITCH_CALLBACK:
      icv->on_steal = (gomp_steal_callback_t) value;
      break;
    default:
      icv->no_stealing = value;
    }
}

/* Return whether NOTICE says VALUE at TURN.  */

static bool
says (const struct gomp_notice *notice, struct gomp_turn turn, uintptr_t value)
{
  return __atomic_load_n (&notice->turn.phase, __ATOMIC_RELAXED) == turn.phase
	 && __atomic_load_n (&notice->turn.index, __ATOMIC_RELAXED)
	      == turn.index
	 && __atomic_load_n (&notice->value, __ATOMIC_RELAXED) == value;
}

/* Tell the team of THR, if it has others, that the switch WHICH has VALUE.  */

static void
post (struct gomp_thread *thr, enum gomp_switch which, uintptr_t value)
{
  if (gomp_thread_alone (thr))
    return;
  struct gomp_team *team = thr->ts.team;
  struct gomp_member *member = thr->ts.member;
  struct gomp_turn turn = { member->loops.next.phase, member->loops.uses };
  struct gomp_notice *notice = &team->notices[turn.phase % 2][which];

  if (thr->task == &member->implicit_task)
    {
      member->loops.switched |= 1U << which;
      member->loops.switched_at[which] = turn.index;
    }
  else
    /* No loop of this phase sees what an explicit task sets.  */
    turn.index = UINT64_MAX;
  /* Where all threads set a switch, few need to write.  */
  if (says (notice, turn, value))
    return;

  gomp_mutex_lock (&team->notices_lock);
  /* A thread that lags by some nowait loops has old news.  */
  if (!gomp_turn_before (turn, notice->turn))
    {
      __atomic_store_n (&notice->value, value, __ATOMIC_RELAXED);
      __atomic_store_n (&notice->turn.index, turn.index, __ATOMIC_RELAXED);
      __atomic_store_n (&notice->turn.phase, turn.phase, __ATOMIC_RELAXED);
      __atomic_store_n (&team->noticed, turn.phase, __ATOMIC_RELAXED);
    }
  gomp_mutex_unlock (&team->notices_lock);
}

void
gomp_set_switch (enum gomp_switch which, uintptr_t value)
{
  struct gomp_thread *thr = gomp_thread ();
  apply (&gomp_icv (true)->hierarchical, which, value, thr->ts.level);
  post (thr, which, value);
}

/* Return whether MEMBER should take on NOTICE of the switch WHICH.  */

static bool
concerns (const struct gomp_member *member, enum gomp_switch which,
	  const struct gomp_notice *notice)
{
  const struct gomp_member_loops *loops = &member->loops;
  if (notice->turn.phase != loops->next.phase
      || (which <= GOMP_SWITCH_STATIC && loops->uses > notice->turn.index))
    return false;
  if (!(loops->switched & 1U << which)
      || loops->switched_at[which] < notice->turn.index)
    return true;
  /* Partitioners may differ, but a loop has them in all threads or in none.  */
  return which == GOMP_SWITCH_PARTITIONER
	 && !notice->value
	      != !member->implicit_task.icv.hierarchical.partitioner;
}

void
gomp_hier_read_notices (struct gomp_member *member)
{
  const struct gomp_notice *notices
    = member->team->notices[member->loops.next.phase % 2];
  for (enum gomp_switch which = 0; which < GOMP_SWITCHES; which++)
    if (concerns (member, which, &notices[which]))
      apply (&member->implicit_task.icv.hierarchical, which,
	     notices[which].value, gomp_thread ()->ts.level);
  member->loops.switched = 0;
}

/* Return whether THR's loop is one for which a switch set at LEVEL is meant.  A region
   nested in the one that it was set for must leave it, or the threads of the outer team
   would disagree about their next loop.  */

static bool
reaches (const struct gomp_thread *thr, unsigned level)
{
  return thr->ts.level <= level + 1;
}

bool
gomp_next_is_static (void)
{
  const struct gomp_hier_icv *icv = &gomp_icv (false)->hierarchical;
  return icv->next_static && reaches (gomp_thread (), icv->static_level)
	   ? icv->next_static == GOMP_NEXT_STATIC
	   : gomp_static_by_default;
}

struct gomp_switches
gomp_take_switches (struct gomp_thread *thr)
{
  const struct gomp_hier_icv *icv = &gomp_icv (false)->hierarchical;
  struct gomp_switches switches = { .on_steal = icv->on_steal,
				    .no_stealing = icv->no_stealing,
				    .is_static = gomp_next_is_static () };
  if (thr->ts.member)
    thr->ts.member->loops.uses++;
  if (gomp_unlikely (icv->next_static) && reaches (thr, icv->static_level))
    gomp_icv (true)->hierarchical.next_static = GOMP_NEXT_AS_USUAL;
  if (gomp_unlikely (icv->partitioner) && reaches (thr, icv->partitioner_level))
    {
      switches.partitioner = icv->partitioner;
      gomp_icv (true)->hierarchical.partitioner = NULL;
    }
  return switches;
}

void
gomp_keep_switches (const struct gomp_team *team)
{
  struct gomp_thread *thr = gomp_thread ();
  const struct gomp_hier_icv *inner
    = &team->members[0]->implicit_task.icv.hierarchical;
  const struct gomp_hier_icv *outer = &gomp_icv (false)->hierarchical;
  if (gomp_likely (inner->partitioner == outer->partitioner
		   && inner->next_static == outer->next_static
		   && inner->on_steal == outer->on_steal
		   && inner->no_stealing == outer->no_stealing))
    return;

  /* What was set for the nested team and used up there is not for this one.  */
  unsigned level = thr->ts.level;
  if (outer->partitioner && !inner->partitioner)
    post (thr, GOMP_SWITCH_PARTITIONER, 0);
  if (outer->next_static && !inner->next_static)
    post (thr, GOMP_SWITCH_STATIC, GOMP_NEXT_AS_USUAL);

  struct gomp_hier_icv *kept = &gomp_icv (true)->hierarchical;
  kept->partitioner = inner->partitioner;
  kept->partitioner_level = gomp_min (inner->partitioner_level, level);
  kept->next_static = inner->next_static;
  kept->static_level = gomp_min (inner->static_level, level);
  kept->on_steal = inner->on_steal;
  kept->no_stealing = inner->no_stealing;
}

/* For -fopenmp-schedule.  A loop that follows a static one with nowait, with no barrier between, may rely on being divided
   alike.  Where the compiler cannot see whether it does, it asks here.  Each thread meets the same
   loops, so all decide alike.  */

void
GOMP_NUMA_static_nowait (void)
{
  struct gomp_member *member = gomp_thread ()->ts.member;
  if (member)
    member->loops.static_nowait_in = member->loops.next.phase;
}

void
GOMP_NUMA_follow_nowait (void)
{
  struct gomp_member *member = gomp_thread ()->ts.member;
  if (member && member->loops.static_nowait_in == member->loops.next.phase)
    member->loops.keeps_static = true;
}
