/* A task that yields is parked, so tasks that wait for each other all get on.  */
/* { dg-do run } */

#include "numa-test.h"
#include "process-threads.h"
#include "torture.h"

enum
{
  MOST_STAGES = 200,
  ITEMS = 30
};

#define YIELD_UNTIL(condition) \
  while (!(condition))         \
  yield ()

static void
yield (void)
{
#pragma omp taskyield
}

/* Each stage needs the one before to be ahead, and the one after not to be far behind.  */

static void
check_pipeline (int nthreads, int stages, bool waits)
{
  int done[MOST_STAGES] = { 0 };
#pragma omp parallel num_threads(nthreads)
#pragma omp single
  {
    for (int s = 0; s < stages; s++)
#pragma omp task untied
      {
	static __thread int local;
	int *volatile home = &local;
	for (int i = 0; i < ITEMS; i++)
	  {
	    YIELD_UNTIL ((s == 0 || LOAD (done[s - 1]) > i)
			 && (s == stages - 1 || LOAD (done[s + 1]) >= i - 1));
	    CHECK (home == &local);
	    STORE (done[s], i + 1);
	  }
      }
    if (waits)
      {
#pragma omp taskwait
	CHECK (done[stages - 1] == ITEMS);
      }
  }
  check_hits (done, stages, ITEMS);
}

/* Once all have started, each has one turn between two of any other's.  */

static void
check_fair_turns (void)
{
  enum
  {
    TASKS = 7
  };
  int started = 0, turns = 0;
#pragma omp parallel num_threads(1)
  for (int t = 0; t < TASKS; t++)
#pragma omp task untied
    {
      started++;
      YIELD_UNTIL (LOAD (started) == TASKS);
      for (int i = 0, first = turns; i < 100; i++)
	{
	  CHECK (turns++ == first + i * TASKS);
	  yield ();
	}
    }
  CHECK (turns == 100 * TASKS);
}

static void
check_producer_and_child (int nthreads)
{
  int made = 0, taken = 0;
#pragma omp parallel num_threads(nthreads)
#pragma omp single
  {
#pragma omp task
    for (int i = 0; i < ITEMS; i++)
      {
	YIELD_UNTIL (LOAD (made) > i);
	STORE (taken, i + 1);
      }
    for (int i = 0; i < ITEMS; i++)
      {
	YIELD_UNTIL (i - LOAD (taken) < 2);
	STORE (made, i + 1);
      }
  }
  CHECK (taken == ITEMS);
}

/* A task that yields starts no other, as there is an idle thread for each.  Their maker
   is not among those: it is not idle while it makes them.  */

static void
check_idle_threads_go_first (int idle)
{
  int left = 0, started = 0, hits[16] = { 0 };
  struct watched_thread others[16];
#pragma omp parallel num_threads(idle + 1)
  if (omp_get_thread_num () < idle)
    {
      others[omp_get_thread_num ()] = watch_self ();
      ADD (left, 1);
    }
  else
    {
      AWAIT (LOAD (left) == idle);
      usleep (100000);
      for (int i = 0; i < idle; i++)
	AWAIT (has_come_to_rest (&others[i]));
      for (int t = 0; t < idle; t++)
#pragma omp task untied
	{
	  ADD (hits[omp_get_thread_num ()], 1);
	  ADD (started, 1);
	  YIELD_UNTIL (LOAD (started) == idle);
	}
      AWAIT (LOAD (started) == idle);
    }
  check_hits (hits, idle, 1);
}

/* An untied task that waits for an event lets the task start that fulfils it.  */

static void
check_event (int nthreads)
{
  enum
  {
    TASKS = 12
  };
  omp_event_handle_t events[TASKS];
  int published = 0, ended = 0;
#pragma omp parallel num_threads(nthreads)
#pragma omp single
  {
#pragma omp task untied
    {
      YIELD_UNTIL (LOAD (published) == TASKS);
      for (int t = 0; t < TASKS; t++)
	omp_fulfill_event (events[t]);
    }
    for (int t = 0; t < TASKS; t++)
#pragma omp task untied
      {
	omp_event_handle_t event = 0;
#pragma omp task detach(event)
	ADD (ended, 0);
	events[t] = event;
	ADD (published, 1);
#pragma omp taskwait
	CHECK (LOAD (published) == TASKS);
	ADD (ended, 1);
      }
  }
  CHECK (ended == TASKS);
}

/* While a tied task is parked, its thread starts no tied task but its descendants, not
   even for an untied one that is resumed.  */

static void
check_tied_constraint (int nthreads)
{
  static __thread int inside;
  int ran = 0;
#pragma omp parallel num_threads(nthreads)
#pragma omp single
  for (int t = 0; t < 40; t++)
#pragma omp task untied
    for (int round = 0; round < 3; round++)
      {
	yield ();
	for (int child = 0; child < 3; child++)
#pragma omp task
	  {
	    CHECK (inside++ == 0);
#pragma omp task
	    ADD (ran, 1);
	    for (int i = 0; i < 20; i++)
	      yield ();
#pragma omp taskwait
	    inside--;
	  }
	yield ();
#pragma omp taskwait
      }
  CHECK (ran == 40 * 3 * 3);
}

/* Wait for a child, by a taskwait or else by YIELDS.  */

static void
await_child (bool yields)
{
  int ran = 0;
#pragma omp task shared(ran)
  STORE (ran, 1);
  if (yields)
    YIELD_UNTIL (LOAD (ran));
#pragma omp taskwait
  CHECK (ran);
}

/* An undeferred task starts beside a parked tied one that is no kin.  Neither keeps the other's
   child from starting.  */

static void
check_undeferred_stranger (bool yields)
{
  int parked = 0, begun = 0;
#pragma omp parallel num_threads(1)
  {
#pragma omp task
    {
      STORE (parked, 1);
      YIELD_UNTIL (LOAD (begun));
      await_child (yields);
    }
#pragma omp task untied
    {
      YIELD_UNTIL (LOAD (parked));
#pragma omp task if (0)
      {
	STORE (begun, 1);
	await_child (yields);
      }
    }
  }
}

/* Brief untied tasks come to run at once.  One that does can start its child at a yield,
   although its tied parent has none queued.  */

static void
check_child_of_brief_task (void)
{
  enum
  {
    PARENTS = 50
  };
  int polled = 0, ended = 0;
#pragma omp parallel num_threads(1)
#pragma omp task
  for (int i = 0; i < PARENTS; i++)
#pragma omp task
    {
      int made = 0;
#pragma omp task untied shared(made)
      {
	if (!LOAD (made) && polled++ == 0)
	  await_child (true);
	ended++;
      }
      STORE (made, 1);
#pragma omp taskwait
    }
  CHECK (ended == PARENTS);
}

int
main (void)
{
  for_each_wait_policy ();
  alarm (280);
  check_fair_turns ();
  check_child_of_brief_task ();
  check_undeferred_stranger (false);
  check_undeferred_stranger (true);
  for (int nthreads = 1; nthreads <= 9; nthreads += nthreads < 3 ? 1 : 6)
    {
      check_pipeline (nthreads, 2, false);
      check_pipeline (nthreads, 11, true);
      check_pipeline (nthreads, MOST_STAGES, nthreads % 2);
      check_producer_and_child (nthreads);
      check_idle_threads_go_first (nthreads);
      check_event (nthreads);
      check_tied_constraint (nthreads);
    }
  return 0;
}
