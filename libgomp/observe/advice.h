/* Choosing the advice that GOMP_STATS gives.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_OBSERVE_ADVICE_H
#define GOMP_OBSERVE_ADVICE_H 1

#include "observe/estimate.h"
#include "observe/writer.h"

enum
{
  /* Advice must save this many hundredths of the run.  */
  GOMP_WORTHWHILE_PERCENT = 3,
  /* Few will read more, and each may take a search of the debug information.  */
  GOMP_MOST_ADVICE = 10
};

struct gomp_advice
{
  enum gomp_cause cause;
  uint64_t saving;
  /* Where the most is lost, and at how many other rows.  For time outside regions it is
     the region that follows, or NULL if that is the end of the run.  */
  const struct gomp_row *row;
  unsigned others;
};

struct gomp_counsel
{
  struct gomp_setting setting;
  /* How long the run would have been, had nothing observed it.  */
  uint64_t run;
  /* How much of that other work took from it, or zero if that is not worth telling.  */
  uint64_t delay;
  /* The largest saving is first.  */
  unsigned count;
  struct gomp_advice advice[GOMP_MOST_ADVICE];
};

#pragma GCC visibility push(hidden)

/* Store in *COUNSEL the advice on the list ROWS in SETTING.  The run took TIME, of which
   TAIL came after the last region.  This is pure.  */
extern void gomp_choose_advice (const struct gomp_row *rows,
				const struct gomp_setting *setting,
				uint64_t time, uint64_t tail,
				struct gomp_counsel *counsel);

/* Print COUNSEL to OUT.  */
extern void gomp_print_advice (struct gomp_writer *out,
			       const struct gomp_counsel *counsel);

#pragma GCC visibility pop

#endif /* GOMP_OBSERVE_ADVICE_H */
