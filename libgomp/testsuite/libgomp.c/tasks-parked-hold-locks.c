/* A task may be parked with a lock.  Whatever then waits for it lets the holder run.  */
/* { dg-do run } */

#include "numa-test.h"
#include "torture.h"

enum
{
  TASKS = 40
};

static omp_lock_t lock;
static omp_nest_lock_t nest;
static int inside, entries;

/* Be alone here over YIELDS yields.  */

static void
section (int yields)
{
  CHECK (inside++ == 0);
  for (int i = 0; i < yields; i++)
    {
#pragma omp taskyield
    }
  entries++;
  inside--;
}

static void
with_lock (int yields)
{
  omp_set_lock (&lock);
  section (yields);
  omp_unset_lock (&lock);
}

static void
with_nest_lock (int yields)
{
  omp_set_nest_lock (&nest);
  CHECK (omp_test_nest_lock (&nest) == 2);
  section (yields);
  omp_unset_nest_lock (&nest);
  omp_unset_nest_lock (&nest);
}

static void
with_critical (int yields)
{
#pragma omp critical
  section (yields);
}

/* The waiter is in a region of its own, or is a further thread of that.  */

static void
in_region (int yields)
{
  if (yields % 2)
    with_lock (yields);
  else
#pragma omp parallel num_threads(1 + yields / 2 % 2)
    if (omp_get_thread_num () == omp_get_num_threads () - 1)
    with_lock (yields);
}

static void
check_tasks (int nthreads, void (*enter) (int))
{
  entries = 0;
#pragma omp parallel num_threads(nthreads)
#pragma omp single
  for (int t = 0; t < TASKS; t++)
#pragma omp task untied
    enter (1 + t * 7 % 30);
  CHECK (entries == TASKS);
}

/* A thread waits for its turn behind one that waits for its parked task.  */

static void
check_ordered (void)
{
  int taken = 0, waits = 0;
  entries = 0;
#pragma omp parallel num_threads(2)
  {
    if (omp_get_thread_num () == 0)
      AWAIT (LOAD (taken));
    else
      {
#pragma omp task
	{
	  omp_set_lock (&lock);
	  STORE (taken, 1);
	  while (!LOAD (waits))
	    {
#pragma omp taskyield
	    }
	  omp_unset_lock (&lock);
	}
	while (!LOAD (taken))
	  {
#pragma omp taskyield
	  }
	STORE (waits, 1);
      }
#pragma omp for ordered schedule(static, 1)
    for (int i = 0; i < 4; i++)
#pragma omp ordered
      with_lock (0);
  }
  CHECK (entries == 4);
}

/* Untied tasks that wait long for a lock let their thread start the one that it needs.  */

static void
check_waiters_make_way (void)
{
  int ran = 0;
  entries = 0;
  omp_set_lock (&lock);
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 0)
    {
      AWAIT (LOAD (ran));
      omp_unset_lock (&lock);
    }
  else
    {
#pragma omp task
      STORE (ran, 1);
      for (int t = 0; t < 4; t++)
#pragma omp task untied
	with_lock (0);
    }
  CHECK (entries == 4);
}

/* An untied holder needs a tied child, while a tied stranger waits for its lock.  */

static void
check_holder_has_child (void)
{
  int waits = 0, ran = 0;
#pragma omp parallel num_threads(1)
  {
#pragma omp task
    {
      STORE (waits, 1);
      with_lock (0);
    }
#pragma omp task untied
    {
      omp_set_lock (&lock);
      while (!LOAD (waits))
	{
#pragma omp taskyield
	}
#pragma omp task
      ADD (ran, 1);
#pragma omp taskwait
      omp_unset_lock (&lock);
    }
  }
  CHECK (ran == 1);
}

/* More tasks poll for the lock than there are stacks, and none starts on the holder's.  */

static void
check_holder_is_not_buried (void)
{
  enum
  {
    GROUP = 200
  };
  int started = 0;
  entries = 0;
#pragma omp parallel num_threads(1)
#pragma omp task untied
  {
    omp_set_lock (&lock);
    for (int t = 0; t < 2 * GROUP; t++)
      {
#pragma omp task untied
	{
	  for (ADD (started, 1); !omp_test_lock (&lock);)
	    {
#pragma omp taskyield
	    }
	  section (0);
	  omp_unset_lock (&lock);
	}
	/* The queue has room for them all once the first have started.  */
	while ((t + 1) % GROUP == 0 && LOAD (started) <= t)
	  {
#pragma omp taskyield
	  }
      }
    omp_unset_lock (&lock);
  }
  CHECK (entries == 2 * GROUP);
}

int
main (void)
{
  for_each_value ("GOMP_LOCK_TYPE", "futex spin ticket mcs cohort");
  for_each_wait_policy ();
  alarm (280);
  omp_set_max_active_levels (2);
  omp_init_lock (&lock);
  omp_init_nest_lock (&nest);
  for (int nthreads = 1; nthreads <= 4; nthreads *= 2)
    {
      check_tasks (nthreads, with_lock);
      check_tasks (nthreads, with_nest_lock);
      check_tasks (nthreads, with_critical);
      check_tasks (nthreads, in_region);
    }
  check_ordered ();
  check_holder_has_child ();
  check_holder_is_not_buried ();
  if (strcmp (test_variable ("GOMP_LOCK_TYPE"), "futex") == 0)
    check_waiters_make_way ();
  return 0;
}
