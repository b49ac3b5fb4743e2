/* What threads remember of their earlier runs of a loop.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Small pieces insure against heavy iterations that hide among cheap ones.  The
   premium is highest where iterations miss the cache, as each piece's end stops
   the processor from running ahead: 5% to 12% on graphs.  Most loops run again and
   again, so a thread pays it in full only until it has seen that a loop holds no
   such surprise.

   Heavy iterations may move, or be stolen.  So a thread that meets some also raises
   the team's caution about the loop, which fades as the loop runs calmly.  That is
   only a hint, and orders nothing.  */

#ifndef GOMP_HIER_HISTORY_H
#define GOMP_HIER_HISTORY_H 1

#include <stdbool.h>
#include <stdint.h>

/* One thread's run of a loop.  */

struct gomp_experience
{
  /* How many times longer than the smallest its pieces might be.  */
  float scale;
  /* In nanoseconds: how long it worked, and the most by which a stretch of iterations
     outlasted what the one before had promised.  */
  float busy, surprise;
};

struct gomp_history
{
  const void *site;
  /* The team's caution about the site.  */
  unsigned *caution;
  /* Sums in which older runs fade, so that a brief run counts for little.  RISK is
     the surprise that each would have had with the smallest pieces.  */
  float busy, risk;
};

enum
{
  /* Loops that share an entry displace each other, and so keep small pieces.  */
  GOMP_HISTORY_BITS = 7,
  GOMP_HISTORIES = 1 << GOMP_HISTORY_BITS
};

#pragma GCC visibility push(hidden)

/* Return the history of the loop at SITE, which is empty if it is new.  The caller
   has the table HISTORIES, and its team the table CAUTIONS; both start as zero.  */
extern struct gomp_history *gomp_history_of (struct gomp_history *histories,
					     unsigned *cautions,
					     const void *site);

/* Return how many times longer than the smallest the loop's pieces may be.  */
extern float gomp_history_scale (const struct gomp_history *history);

/* Return for how many nanoseconds a run usually works.  */
extern float gomp_history_usual_ns (const struct gomp_history *history);

/* Add RUN to HISTORY.  One thread of the team, for which FADES is true, lets the
   caution fade.  */
extern void gomp_history_add (struct gomp_history *history,
			      struct gomp_experience run, bool fades);

#pragma GCC visibility pop

#endif /* GOMP_HIER_HISTORY_H */
