/* Workers take on the primary thread's floating-point modes when those change, and
   otherwise keep their own.  The library raises no flag.  */
/* { dg-do run } */

#include "numa-test.h"
#include "child-process.h"
#include <fenv.h>
#include <signal.h>
#include <sys/resource.h>

static volatile float small = 1e-20F;

/* Check that all of a new team rounds by MODE, in both of x86's units.  */

static void
check_team (int mode)
{
#pragma omp parallel num_threads(3)
  {
    float sum = 1 + small;
    CHECK (fegetround () == mode && (sum > 1) == (mode == FE_UPWARD));
  }
}

/* Under a limit of four threads, nested workers move to the outermost team.  */

static void
move_nested_workers (void)
{
#pragma omp parallel num_threads(2)
#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    fesetround (FE_DOWNWARD);
#pragma omp parallel num_threads(4)
  CHECK (fegetround () == FE_TONEAREST);
}

static void
keep_flags (void)
{
#pragma omp parallel num_threads(2)
  {
    static volatile long double zero, quotients[2];
    quotients[omp_get_thread_num ()] = 1 / zero;
  }
  fesetround (FE_UPWARD);
#pragma omp parallel num_threads(2)
  CHECK (fetestexcept (FE_DIVBYZERO));
}

static void
trap (void)
{
  check_team (FE_TONEAREST);
  /* Not every processor can trap.  */
  if (feenableexcept (FE_DIVBYZERO) == -1)
    raise (SIGFPE);
#pragma omp parallel num_threads(3)
  if (omp_get_thread_num () == 2)
    small /= small - small;
}

#ifdef __x86_64__
static void
flush_to_zero (void)
{
  check_team (FE_TONEAREST);
  __builtin_ia32_ldmxcsr (__builtin_ia32_stmxcsr () | 0x8000);
#pragma omp parallel num_threads(3)
  CHECK (small * small == 0);
}
#endif

int
main (void)
{
  static int hits[5000];
  for_each_value ("OMP_THREAD_LIMIT", "4 100");
  omp_set_max_active_levels (2);
  CHECK (setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 }) == 0);
  CHECK (run_in_child (move_nested_workers).status == 0);
  CHECK (run_in_child (keep_flags).status == 0);
  /* A sanitizer would catch the signal.  */
  signal (SIGFPE, SIG_DFL);
  CHECK (WTERMSIG (run_in_child (trap).status) == SIGFPE);
#ifdef __x86_64__
  CHECK (run_in_child (flush_to_zero).status == 0);
#endif
  if (omp_get_thread_limit () == 4)
    return 0;

  omp_set_schedule (omp_sched_hierarchical, 0);
  feclearexcept (FE_ALL_EXCEPT);
#pragma omp parallel num_threads(3)
  {
    for (int run = 0; run < 100; run++)
#pragma omp for schedule(runtime)
      for (int i = 0; i < 5000; i++)
	for (int step = 0; step < i / 100; step++)
	  ADD (hits[i], 1);
#pragma omp taskloop
    for (int i = 0; i < 5000; i++)
#pragma omp critical
      hits[i]++;
    CHECK (fetestexcept (FE_ALL_EXCEPT) == 0);
  }

  fesetround (FE_UPWARD);
  check_team (FE_UPWARD);
  fesetround (FE_TONEAREST);
  check_team (FE_TONEAREST);

#pragma omp parallel num_threads(2)
  if (omp_get_thread_num () == 1)
    fesetround (FE_UPWARD);
  for (int round = 0; round < 2; round++)
#pragma omp parallel num_threads(2)
    {
      check_team (omp_get_thread_num () ? FE_UPWARD : FE_TONEAREST);
      /* Nested workers start afresh each time, as stock libgomp's new threads do.  */
#pragma omp parallel num_threads(3)
      if (omp_get_thread_num () > 0)
	fesetround (FE_DOWNWARD);
    }
  return 0;
}
