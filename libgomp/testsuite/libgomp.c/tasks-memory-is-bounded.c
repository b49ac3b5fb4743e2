/* Programs that make tasks much faster than they run stay under 64 MiB.  */
/* { dg-do run } */

#include "numa-test.h"
#include <sys/resource.h>

/* A sanitizer's own memory hides the library's, and it is slow.  */
#if defined __SANITIZE_THREAD__ || defined __SANITIZE_ADDRESS__
#define MEASURES false
#else
#define MEASURES true
#endif

enum
{
  TASKS = MEASURES ? 500000 : 10000,
  LEVELS = MEASURES ? 18 : 13,
  LIMIT_KIB = 64 * 1024
};

static long done;

static long
dependent_chain (void)
{
  for (long i = 0; i < 4 * TASKS; i++)
#pragma omp task depend(inout : done)
    CHECK (done++ == i);
  return 4 * TASKS;
}

/* Each names an address of its own, which the parent must not remember.  */

static long
distinct_addresses (void)
{
  static char cells[TASKS + 1] __attribute__ ((unused));
  for (long i = 0; i < TASKS; i++)
#pragma omp task depend(in : cells[i], done) depend(out : cells[i + 1])
    ADD (done, 1);
  return TASKS;
}

static long
producer (void)
{
  omp_set_task_placement (omp_task_placement_thread,
			  omp_get_num_threads () - 1);
  for (long i = 0; i < TASKS; i++)
#pragma omp task
    ADD (done, 1);
  omp_set_task_placement (omp_task_placement_anywhere, 0);
  for (long i = 0; i < TASKS; i++)
#pragma omp task
    ADD (done, 1);
  return 2 * TASKS;
}

static long
targets (void)
{
  long *counter = &done;
  for (long i = 0; i < TASKS / 2; i++)
#pragma omp target nowait map(tofrom : counter[:1])
    ADD (*counter, 1);
  return TASKS / 2;
}

/* Make the next of LEFT tasks, after one on the side if there is to be a LEAF. */

static void
relay (long left, bool leaf)
{
  if (left == 0)
    return;
  if (leaf)
    {
#pragma omp task
      for (volatile int i = 0; i < 100; i++)
	;
    }
  ADD (done, 1);
#pragma omp task
  relay (left - 1, leaf);
}

static long
bare_relay (void)
{
  relay (TASKS, false);
  return TASKS;
}

static long
leafy_relay (void)
{
#pragma omp taskgroup
  relay (TASKS, true);
  return TASKS;
}

/* Make a tree of LEVELS in which no task waits, PLACED or with a priority.  */

static void
branch (int levels, bool placed)
{
  if (levels == 0)
    {
      ADD (done, 1);
      return;
    }
  if (placed)
    omp_set_task_placement (omp_task_placement_this_thread, 0);
  for (int i = 0; i < 2; i++)
#pragma omp task priority(!placed)
    branch (levels - 1, placed);
}

static long
placed_tree (void)
{
  branch (LEVELS, true);
  return 1L << LEVELS;
}

static long
urgent_tree (void)
{
  branch (LEVELS, false);
  return 1L << LEVELS;
}

int
main (void)
{
  static long (*const cases[]) (void)
    = { dependent_chain, distinct_addresses, producer,	  targets,
	bare_relay,	 leafy_relay,	     placed_tree, urgent_tree };
  struct rusage usage;
  long expected = 0;

  for_each_value ("OMP_MAX_TASK_PRIORITY", "1");
  for_each_value ("OMP_NUM_THREADS", "1 2");
  for_each_value ("TEST_CASE", "0 1 2 3 4 5 6 7");
#pragma omp parallel
#pragma omp single
  expected = cases[atoi (test_variable ("TEST_CASE"))]();

  CHECK (done == expected);
  CHECK (getrusage (RUSAGE_SELF, &usage) == 0);
  printf ("%ld KiB\n", usage.ru_maxrss);
  CHECK (!MEASURES || usage.ru_maxrss < LIMIT_KIB);
  return 0;
}
