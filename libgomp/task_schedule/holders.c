/* Finding out whether the holder of a lock is itself waiting.  See holders.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "task_schedule/holders.h"

struct gomp_holders gomp_holders;

bool
gomp_holder_has_waited (unsigned *question)
{
  unsigned seen = __atomic_load_n (&gomp_holders.question, __ATOMIC_RELAXED);
  if (*question == 0)
    {
      if (seen % 2 == 0)
	seen = __atomic_or_fetch (&gomp_holders.question, 1, __ATOMIC_RELAXED);
      *question = seen;
    }
  return seen != *question;
}

void
gomp_answer_if_holder (const struct gomp_thread *thr, unsigned question)
{
  for (const struct gomp_team_state *state = &thr->ts; state->member;
       state = &state->team->prev_ts)
    {
      const struct gomp_parking *parking = &state->member->tasks.parking;
      if (parking->locks != 0 || parking->holders != 0)
	{
	  __atomic_compare_exchange_n (&gomp_holders.question, &question,
				       question + 1, false, __ATOMIC_RELAXED,
				       __ATOMIC_RELAXED);
	  return;
	}
      /* Beyond this, the state is another thread's.  */
      if (state->level == 0 || state->team_id != 0)
	return;
    }
}
