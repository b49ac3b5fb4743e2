/* A thread runs its newest task first, and those with priority before all.
   taskyield runs another task, but a tied task only its own descendants.  */
/* { dg-do run } */

#include "numa-test.h"

enum
{
  TASKS = 40
};

static void
check_newest_first (void)
{
  int next = TASKS;
#pragma omp parallel num_threads(1)
  for (int i = 0; i < TASKS; i++)
#pragma omp task
    CHECK (--next == i);
  CHECK (next == 0);
}

static void
check_priority (void)
{
  int last = TASKS, ran = 0;
#pragma omp parallel num_threads(1)
  for (int i = 0; i < TASKS; i++)
#pragma omp task priority(i * 7 % 10)
    {
      CHECK (i * 7 % 10 <= last);
      last = i * 7 % 10;
      ran++;
    }
  CHECK (ran == TASKS);
}

/* Each of a long backlog of tasks finds its own child at the far end.  */

static void
check_children_behind_backlog (int priority)
{
  int ran = 0;
#pragma omp parallel num_threads(1)
  {
    omp_set_task_placement (omp_task_placement_this_thread, 0);
    for (int i = 0; i < TASKS; i++)
#pragma omp task priority(priority)
      {
	omp_set_task_placement (omp_task_placement_this_thread, 0);
#pragma omp task priority(priority)
	ran++;
#pragma omp taskwait
	CHECK (ran == i + 1);
      }
  }
  CHECK (ran == TASKS);
}

static void
check_yield (void)
{
  bool child = false, stranger = false;
#pragma omp parallel num_threads(1)
  {
#pragma omp task
    stranger = true;
#pragma omp task
    {
#pragma omp task
      child = true;
      CHECK (!LOAD (child));
#pragma omp taskyield
      CHECK (LOAD (child));
#pragma omp taskyield
      CHECK (!LOAD (stranger));
    }
  }
  CHECK (LOAD (stranger));

  stranger = false;
#pragma omp parallel num_threads(1)
  {
#pragma omp task
    stranger = true;
#pragma omp task untied
    {
      CHECK (!LOAD (stranger));
#pragma omp taskyield
      CHECK (LOAD (stranger));
    }
  }
}

/* An untied task finds its children although the yields of one of them take
   older tasks from beneath them.  */

static void
check_nested_yields (void)
{
  int ran = 0, strangers = 0;
#pragma omp parallel num_threads(1)
  {
    for (int i = 0; i < 2; i++)
#pragma omp task
      strangers++;
#pragma omp task untied
    {
      omp_set_task_placement (omp_task_placement_this_thread, 0);
#pragma omp task depend(out : ran)
      ran++;
      omp_set_task_placement (omp_task_placement_anywhere, 0);
      for (int i = 0; i < 4; i++)
#pragma omp task depend(in : ran)
	ran++;
#pragma omp task untied
      while (LOAD (strangers) < 2)
	{
#pragma omp taskyield
	}
#pragma omp taskyield
#pragma omp taskwait
      CHECK (ran == 5 && strangers == 2);
    }
  }
}

/* However a tied task waits, its thread starts none of its siblings.  */

static void
check_tied_constraint (int nthreads)
{
  static __thread bool inside;
  int ran = 0;
#pragma omp parallel num_threads(nthreads)
  for (int i = 0; i < 200 / nthreads; i++)
#pragma omp task
    {
      CHECK (!inside);
      inside = true;
#pragma omp taskgroup
      {
	for (int j = 0; j < 3; j++)
#pragma omp task depend(inout : inside)
	  usleep (j * 10);
#pragma omp taskyield
#pragma omp taskwait depend(in : inside)
#pragma omp task
	usleep (10);
#pragma omp taskwait
#pragma omp task
	ADD (ran, 1);
      }
      inside = false;
    }
  CHECK (ran == 200);
}

int
main (void)
{
  for_each_value ("OMP_MAX_TASK_PRIORITY", "9");
  alarm (60);
  check_newest_first ();
  check_priority ();
  check_children_behind_backlog (0);
  check_children_behind_backlog (1);
  check_yield ();
  check_nested_yields ();
  for (int nthreads = 1; nthreads <= 8; nthreads *= 2)
    check_tied_constraint (nthreads);
  return 0;
}
