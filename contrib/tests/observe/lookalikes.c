/* Programs that might be given the wrong advice.  The argument names one.  */

#include "../../bench/common.h"
#include <mthreads.h>
#include <omp.h>
#include <unistd.h>
#ifdef __x86_64__
#include "../../manycore/guest.h"
#else
#define manycore_work(ns) ((void) (ns))
#endif

#define CASE(NAME) static uint64_t NAME (void)
#define PRAGMA(TEXT) _Pragma (#TEXT)

/* A loop with CLAUSES, whose iteration i of COUNT takes US.  */
#define LOOP(CLAUSES, COUNT, US)    \
  PRAGMA (omp CLAUSES)              \
  for (int i = 0; i < (COUNT); i++) \
    manycore_work (1000L * (US));

CASE (one_heavy_iteration)
{
  LOOP (parallel for schedule (dynamic), 100, i == 50 ? 5000 : 20)
  return 0;
}

CASE (one_heavy_at_runtime)
{
  LOOP (parallel for schedule (runtime), 100, i == 50 ? 5000 : 20)
  return 0;
}

CASE (few_iterations)
{
  LOOP (parallel for schedule (runtime), 5, 1000)
  return 0;
}

CASE (monotonic)
{
  LOOP (parallel for schedule (monotonic : dynamic), 2000, 0)
  return 0;
}

CASE (ordered)
{
#pragma omp parallel for ordered schedule(guided)
  for (int i = 0; i < 100; i++)
    {
#pragma omp ordered
      manycore_work (1000L * i);
    }
  return 0;
}

CASE (nowait_pair)
{
#pragma omp parallel
  {
    LOOP (for schedule (runtime) nowait, 100, i)
    LOOP (for schedule (runtime) nowait, 100, 100 - i)
  }
  return 0;
}

CASE (sections)
{
#pragma omp parallel sections
  {
    manycore_work (3000000);
#pragma omp section
    manycore_work (1000000);
  }
  return 0;
}

CASE (large_tasks)
{
#pragma omp parallel
#pragma omp master
  for (int i = 0; i < 40; i++)
    {
      manycore_work (20000);
#pragma omp task
      manycore_work (100000);
    }
  return 0;
}

CASE (three_faults)
{
  LOOP (parallel for, 100, 4 * i)
#pragma omp parallel
#pragma omp critical
  manycore_work (4000000);
  manycore_work (10000000);
  return 0;
}

CASE (many_sites)
{
  LOOP (parallel for, 100, 1000)
  LOOP (parallel for, 100, i / 2)
  LOOP (parallel for, 100, i / 2)
  LOOP (parallel for, 100, i / 2)
  LOOP (parallel for, 100, i / 2)
  return 0;
}

CASE (only_barriers)
{
#pragma omp parallel
  for (int i = 0; i < 2000; i++)
    {
#pragma omp barrier
    }
  return 0;
}

CASE (nested_barriers)
{
#pragma omp parallel
  only_barriers ();
  return 0;
}

CASE (computes)
{
#pragma omp parallel
  {
    volatile uint64_t result = bench_churn (1, 50000000);
    (void) result;
  }
  return 0;
}

CASE (team_size)
{
  printf ("%d\n", omp_get_max_threads ());
  return 0;
}

CASE (sleepers)
{
#pragma omp parallel
  usleep (300000);
  return 0;
}

static __attribute__ ((noinline)) void
step (int threads, int us)
{
#pragma omp parallel num_threads(threads)
  usleep (us);
}

CASE (mostly_serial)
{
  step (2, 1000);
  for (int i = 0; i < 3; i++)
    step (1, 30000);
  return 0;
}

static void
work_lightly (void *unused)
{
  (void) unused;
  LOOP (parallel for, 10, 300)
  manycore_work (3000000);
}

CASE (light_threads)
{
  mthr_t threads[8];
  mthr_startup ();
  for (int i = 0; i < 8; i++)
    threads[i] = mthr_create (0, MTHR_CPU_LOCAL, work_lightly, NULL);
  for (int i = 0; i < 8; i++)
    mthr_join (threads[i], NULL);
  return 0;
}

int
main (int argc, char **argv)
{
  static const struct bench_case cases[]
    = { { "one_heavy_iteration", one_heavy_iteration },
	{ "one_heavy_at_runtime", one_heavy_at_runtime },
	{ "few_iterations", few_iterations },
	{ "monotonic", monotonic },
	{ "ordered", ordered },
	{ "nowait_pair", nowait_pair },
	{ "sections", sections },
	{ "large_tasks", large_tasks },
	{ "three_faults", three_faults },
	{ "many_sites", many_sites },
	{ "only_barriers", only_barriers },
	{ "nested_barriers", nested_barriers },
	{ "computes", computes },
	{ "team_size", team_size },
	{ "sleepers", sleepers },
	{ "mostly_serial", mostly_serial },
	{ "light_threads", light_threads },
	{ NULL, NULL } };
  return (int) bench_choose (cases, argc, argv) ();
}
