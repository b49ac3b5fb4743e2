/* The tasks of an inoutset run side by side, taskwait depend nowait does not wait, and
   omp_all_memory does not order tasks that have no dependences.  */

#include "numa-test.h"
#include "dependence-calls.h"

enum
{
  SET = 3
};

static int x, y, met[4], released;

/* Wait until the whole of the set that ARGUMENT numbers is running.  */

static void
meet (void *argument)
{
  long set = *(long *) argument;
  CHECK (set == 0 || LOAD (met[set - 1]) == SET);
  ADD (met[set], 1);
  AWAIT (LOAD (met[set]) == SET);
}

static void
await_release (void *argument)
{
  AWAIT (LOAD (released) == *(long *) argument);
  STORE (x, *(long *) argument);
}

static void
check_x (void *argument)
{
  CHECK (LOAD (x) == *(long *) argument);
}

static void
make (void (*fn) (void *), long argument, void *address, enum kind kind)
{
  void *list[LIST_WORDS];
  struct clause clause = { address, kind };
  make_task (fn, argument, true, make_list (list, &clause, 1, false));
}

int
main (void)
{
#pragma omp parallel num_threads(SET + 1)
#pragma omp single
  {
    for (int set = 0; set < 4; set++)
      for (int i = 0; i < SET; i++)
	make (meet, set, &x, set % 2 ? IN : INOUTSET);
#pragma omp taskwait

    void *list[LIST_WORDS];
    struct clause clauses[] = { { &x, IN }, { &y, OUT } };
    make (await_release, 1, &x, OUT);
    GOMP_taskwait_depend_nowait (make_list (list, clauses, 2, false));
    make (check_x, 1, &y, IN);
    STORE (released, 1);
#pragma omp taskwait

    make (await_release, 2, NULL, OUT);
    make (check_x, 2, &y, IN);
#pragma omp task
    STORE (released, 2);
  }
  CHECK (met[3] == SET && x == 2);
  return 0;
}
