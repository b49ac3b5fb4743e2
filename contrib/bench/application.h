/* What an application benchmark defines, and what it may use.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* One binary holds each loop under every schedule clause, so that a peer's
   static is the one that the compiler expands inline.  Memory is first touched
   under schedule(static), whatever the schedule being timed.  */

#ifndef GOMP_BENCH_APPLICATION_H
#define GOMP_BENCH_APPLICATION_H 1

#include "support.h"
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

struct application
{
  /* Make the problem.  SIZE is the number of threads, times --scale.  */
  void (*prepare) (double size);
  /* Restore the input and wipe the output.  This is not timed.  */
  void (*reset) (void);
  void (*compute) (void);
  /* Call application_expect on the result, and print any figures about it as
     NAME=VALUE words.  */
  void (*check) (void);
  bool reads_graph;
  /* Whether it can divide its loop by hand, as SCHEDULE_BY_HAND asks.  */
  bool divides_by_hand;
};

enum schedule
{
  SCHEDULE_RUNTIME,
  SCHEDULE_STATIC,
  SCHEDULE_STATIC_CHUNKS,
  SCHEDULE_DYNAMIC,
  SCHEDULE_GUIDED,
  SCHEDULE_BY_HAND
};

/* Each program defines this.  */
extern const struct application application;

/* From the command line.  The graph's file is null if none is named.  */
extern enum schedule application_schedule;
extern long application_chunk;
extern const char *application_graph;

extern _Noreturn void application_fail (const char *what, long index,
					double value, double expected);

/* Exit unless VALUE, which is WHAT at INDEX, is within TOLERANCE of EXPECTED.
   A NaN never is.  */

static inline void
application_expect (const char *what, long index, double value, double expected,
		    double tolerance)
{
  if (!(fabs (value - expected) <= tolerance))
    application_fail (what, index, value, expected);
}

#define PRAGMA(...) _Pragma (#__VA_ARGS__)

#define LOOP_UNDER(DIRECTIVE, I, COUNT, BODY, ...) \
  {                                                \
    PRAGMA (omp DIRECTIVE schedule (__VA_ARGS__))  \
    for (long I = 0; I < (COUNT); I++)             \
      (BODY);                                      \
  }

/* Evaluate BODY for each I below COUNT, under the OpenMP DIRECTIVE and the
   schedule that the command line chose.  */

#define SCHEDULED(DIRECTIVE, I, COUNT, BODY)                              \
  do                                                                      \
    {                                                                     \
      if (application_schedule == SCHEDULE_RUNTIME)                       \
	LOOP_UNDER (DIRECTIVE, I, COUNT, BODY, runtime)                   \
      else if (application_schedule == SCHEDULE_STATIC_CHUNKS)            \
	LOOP_UNDER (DIRECTIVE, I, COUNT, BODY, static, application_chunk) \
      else if (application_schedule == SCHEDULE_DYNAMIC)                  \
	LOOP_UNDER (DIRECTIVE, I, COUNT, BODY, nonmonotonic               \
		    : dynamic, application_chunk)                         \
      else if (application_schedule == SCHEDULE_GUIDED)                   \
	LOOP_UNDER (DIRECTIVE, I, COUNT, BODY, guided, application_chunk) \
      else                                                                \
	LOOP_UNDER (DIRECTIVE, I, COUNT, BODY, static)                    \
    }                                                                     \
  while (0)

#define PARALLEL_FOR(I, COUNT, BODY) SCHEDULED (parallel for, I, COUNT, BODY)

/* Add TERM to the variable SUM for each I below COUNT.  */

#define PARALLEL_SUM(SUM, I, COUNT, TERM)                                   \
  /* NOLINTNEXTLINE(bugprone-macro-parentheses): a clause needs a name.  */ \
  SCHEDULED (parallel for reduction (+ : SUM), I, COUNT, (SUM) += (TERM))

#endif /* GOMP_BENCH_APPLICATION_H */
