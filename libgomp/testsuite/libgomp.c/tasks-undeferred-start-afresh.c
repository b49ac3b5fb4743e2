/* An undeferred task, or one of a taskloop, sees nothing of what its elder sibling set
   or left unfinished.  */
/* { dg-do run } */

#include "numa-test.h"

enum
{
  COUNT = 200,
  DEPTH = 5000
};

static int hits[COUNT];

/* Be task I, and leave behind whatever its bits say.  */

static void
sibling (int i, bool final)
{
  CHECK (omp_get_max_threads () == 3 && omp_in_final () == final);
  if (i & 1)
    omp_set_num_threads (5);
  if (i & 2)
#pragma omp task depend(out : hits[i])
    ADD (hits[i], 1);
  else if (i & 4)
#pragma omp task
    ADD (hits[i], 1);
  else
    ADD (hits[i], 1);
  if (i & 8)
    {
#pragma omp taskwait
      CHECK (LOAD (hits[i]) == 1);
    }
}

static int
descend (int depth)
{
  int below = 0;
  if (depth > 0)
#pragma omp task if (0) shared(below)
    below = 1 + descend (depth - 1);
  return below;
}

static void
check_all (void)
{
  omp_set_num_threads (3);
  for (int way = 0; way < 4; way++)
    {
      bool deferred = way & 1, final = way & 2;
#pragma omp taskgroup
      for (int i = 0; i < COUNT; i++)
#pragma omp task if (0) final(final &&i % 3)
	sibling (i, final && i % 3);
      check_hits (hits, COUNT, 1);

#pragma omp taskloop grainsize(1) if (deferred) final(final)
      for (int i = 0; i < COUNT; i++)
	sibling (i, final);
      check_hits (hits, COUNT, 1);
      CHECK (descend (DEPTH) == DEPTH && omp_get_max_threads () == 3);
    }
}

/* The thread gets a team in the midst of a loop, for the sake of an event.  */

static void
check_new_team (void)
{
#pragma omp taskloop grainsize(1)
  for (int i = 0; i < COUNT; i++)
    {
      omp_event_handle_t event = 0;
      sibling (i, false);
      if (i == COUNT / 2)
	{
#pragma omp task detach(event)
	  sched_yield ();
	  omp_fulfill_event (event);
	}
    }
  check_hits (hits, COUNT, 1);
}

int
main (void)
{
  for_each_value ("OMP_STACKSIZE", "8M");
  check_all ();
  check_new_team ();
  check_all ();
  for (int nthreads = 1; nthreads <= 4; nthreads += 3)
#pragma omp parallel num_threads(nthreads)
#pragma omp single
    check_all ();
  return 0;
}
