/* Room for tasks that a team lends to whichever queue needs it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* One thread may make all of a team's tasks, so any queue must be able to hold
   enough for the whole team.  If all could at once, memory would grow with the
   square of the team.  So each has a small share of its own, and borrows the rest
   from a pool that grows with the team.  These counts order nothing.  */

#ifndef GOMP_TASK_SCHEDULE_LOAN_H
#define GOMP_TASK_SCHEDULE_LOAN_H 1

#include "libgomp.h"

/* Add AMOUNT to *LOAN and to the total *LENT, unless that would pass CEILING.
   Return whether it was added.  */

static inline bool
gomp_borrow (unsigned *loan, unsigned *lent, unsigned amount, uint64_t ceiling)
{
  if ((uint64_t) __atomic_load_n (lent, __ATOMIC_RELAXED) + amount > ceiling)
    return false;
  __atomic_add_fetch (lent, amount, __ATOMIC_RELAXED);
  __atomic_add_fetch (loan, amount, __ATOMIC_RELAXED);
  return true;
}

static inline unsigned
gomp_loan (const unsigned *loan)
{
  return __atomic_load_n (loan, __ATOMIC_RELAXED);
}

/* Give all of *LOAN back to *LENT.  */

static inline void
gomp_repay (unsigned *loan, unsigned *lent)
{
  if (gomp_unlikely (gomp_loan (loan) != 0))
    __atomic_sub_fetch (lent, __atomic_exchange_n (loan, 0, __ATOMIC_RELAXED),
			__ATOMIC_RELAXED);
}

#endif /* GOMP_TASK_SCHEDULE_LOAN_H */
