/* Every task runs once, and in an order that its clauses allow.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#include "torture.h"

enum
{
  ROUNDS = 4,
  CELLS = 4,
  DEPTH = 3,
  LOOP = 200
};

static long made, run;

static void family (int depth, uint64_t seed);

/* Be a task that makes others down to DEPTH, by SEED.  */

static void
body (int depth, uint64_t seed)
{
  dawdle (seed);
  if (depth > 0 && draw (&seed, 3) == 0)
    family (depth - 1, seed);
  ADD (run, 1);
}

/* Make tasks that each add one to some cells or read them, and check their order.  */

static void
graph (int depth, uint64_t seed)
{
  int cells[CELLS] = { 0 }, expected[CELLS] = { 0 };
  for (unsigned left = 1 + draw (&seed, 16); left > 0; left--)
    {
      int *to = &cells[draw (&seed, CELLS)],
	  *from = &cells[draw (&seed, CELLS)];
      int before = expected[from - cells];
      expected[to - cells]++;
      ADD (made, 1);
#pragma omp task depend(in                     \
			: *from) depend(inout  \
					: *to) \
  priority(left % 3) if (left % 7)
      {
	CHECK (*from == before);
	body (depth, seed);
	++*to;
      }
      if (draw (&seed, 6) == 0)
	{
#pragma omp taskwait depend(in : *to)
	  CHECK (*to == expected[to - cells]);
	}
    }
#pragma omp taskwait
  for (int i = 0; i < CELLS; i++)
    CHECK (cells[i] == expected[i]);
}

static void
loop (uint64_t seed)
{
  int count = 1 + (int) draw (&seed, LOOP), sum = 0;
  if (draw (&seed, 2))
    {
#pragma omp taskloop grainsize(1 + seed % 4) reduction(+ : sum)
      for (int i = 1; i <= count; i++)
	sum += i;
    }
  else
    {
#pragma omp taskloop grainsize(1 + seed % 4) nogroup shared(sum)
      for (int i = 1; i <= count; i++)
	{
	  dawdle (seed + i / 8);
	  ADD (sum, i);
	}
#pragma omp taskwait
    }
  CHECK (sum == count * (count + 1) / 2);
}

/* Make a task, deferred or not, whose event a later one fulfils.  */

static void
detached (uint64_t seed)
{
  omp_event_handle_t event = 0;
  int fulfilled = 0, seen = 0;
#pragma omp task detach(event) depend(out : fulfilled) if (seed % 2)
  dawdle (seed);
#pragma omp task shared(fulfilled) firstprivate(event)
  {
    fulfilled = 1;
    omp_fulfill_event (event);
  }
#pragma omp task depend(in : fulfilled) shared(fulfilled, seen)
  seen = fulfilled;
#pragma omp taskwait
  CHECK (seen == 1);
}

static void
siblings (int depth, uint64_t seed)
{
  for (unsigned left = 1 + draw (&seed, 12); left > 0; left--)
    {
      ADD (made, 1);
#pragma omp task final(left == 11)
      body (left == 11 ? 0 : depth, seed + left);
      if (left % 4 == 0)
	{
	  ADD (made, 1);
#pragma omp task untied
	  {
#pragma omp taskyield
	    body (depth, seed - left);
	  }
	}
    }
}

/* Make a family of tasks down to DEPTH, by SEED.  */

static void
family (int depth, uint64_t seed)
{
  unsigned kind = draw (&seed, 8);
  if (kind < 2)
    graph (depth, seed);
  else if (kind == 2)
    loop (seed);
  else if (kind == 3)
    detached (seed);
  else if (kind == 4)
    /* NOLINTNEXTLINE(bugprone-branch-clone): the directives differ.  */
    {
#pragma omp taskgroup
      siblings (depth, seed);
    }
  else
    siblings (depth, seed);
}

void
torture_tasks (int threads, uint64_t seed)
{
#pragma omp parallel num_threads(threads)
  for (int round = 0; round < ROUNDS; round++)
    {
      uint64_t state
	= (seed * ROUNDS + round) * MAX_THREADS + omp_get_thread_num ();
      if (omp_get_thread_num () == round % threads
	  || draw (&state, threads) == 0)
	family (DEPTH, state);
#pragma omp barrier
      CHECK (ADD (made, 0) == ADD (run, 0));
#pragma omp barrier
    }
}
