/* Two breaches of OpenMP's rules that stock libgomp forgives do no harm here either: a nowait loop
   that only some threads meet, and a bound that the loop's body raises.  */
/* Needs our compiler.  */
/* { dg-set-target-env-var OMP_SCHEDULE "hierarchical" } */
/* { dg-set-target-env-var GOMP_DYNAMIC_SCHEDULE "hierarchical" } */

#include "numa-test.h"
#include <sys/syscall.h>

enum
{
  N = 60,
  THREADS = 6
};

static int hits[4 * N], tail, done;

static void
plain_loop (int late)
{
  if (omp_get_thread_num () == late)
    AWAIT (LOAD (done) == N);
#pragma omp for schedule(dynamic) nowait
  for (int i = 0; i < N; i++)
    {
      ADD (hits[i], 1);
      ADD (done, 1);
    }
}

/* After the threads below MEETING alone have met a loop, the next are shared as ever.  */

static void
extra_loop (int meeting)
{
#pragma omp parallel
  if (omp_get_thread_num () < meeting)
    plain_loop (-1);
  check_hits (hits, N, 1);
  for (int late = 0; late < THREADS; late++)
    {
      done = 0;
#pragma omp parallel
      plain_loop (late);
      check_hits (hits, N, 1);
    }
}

static void
runtime_loop (void)
{
#pragma omp for schedule(runtime) nowait
  for (int i = 0; i < N; i++)
    hits[i]++;
}

static void
clause_loop (void)
{
#pragma omp for schedule(hierarchical) nowait
  for (int i = 0; i < N; i++)
    hits[i]++;
}

/* Thread LONE of NTHREADS runs all of LOOP, which the whole team has run often before.  */

static void
familiar_loop (void (*loop) (void), int nthreads, int lone)
{
  for (int run = 0; run < 100; run++)
    {
#pragma omp parallel num_threads(nthreads)
      loop ();
      check_hits (hits, N, 1);
    }
#pragma omp parallel num_threads(nthreads)
  if (omp_get_thread_num () == lone)
    loop ();
  check_hits (hits, N, 1);
}

/* One thread of a team with several cells runs all of a loop, time after time.  */

static void
always_alone (int nthreads)
{
  for (int run = 0; run < 300; run++)
    {
#pragma omp parallel num_threads(nthreads)
#pragma omp masked
      runtime_loop ();
      check_hits (hits, N, 1);
    }
}

static __thread int stalls;

/* The library's waits call this.  */

int
sched_yield (void)
{
  if (stalls > 0 && hits[N / 2] && stalls--)
    usleep (1100000);
  return (int) syscall (SYS_sched_yield);
}

/* It does so even if it loses its CPU, while it looks for work, for longer than it would wait.  */

static void
alone_and_stalled (int nthreads)
{
#pragma omp parallel num_threads(nthreads)
  if (omp_get_thread_num () == 0)
    {
      stalls = 2;
      runtime_loop ();
      stalls = 0;
    }
  check_hits (hits, N, 1);
}

static void
visit (int i, int growth)
{
  ADD (hits[i], 1);
  ADD (tail, growth);
  STORE (done, 1);
  if (growth)
    usleep (20);
}

/* The bound is the one that thread FIRST read, after STEADY runs in which it stayed.  */

static void
growing_bound (bool dynamic, int first, int steady)
{
  for (int run = 0; run <= steady; run++)
    {
      int growth = run == steady;
      tail = N;
      done = 0;
#pragma omp parallel
      {
	if (growth && omp_get_thread_num () != first)
	  AWAIT (LOAD (done));
	int bound = LOAD (tail);
	if (dynamic)
#pragma omp for schedule(dynamic, 2)
	  for (int i = 0; i < bound; i++)
	    visit (i, growth);
	else
#pragma omp for schedule(runtime)
	  for (int i = 0; i < bound; i++)
	    visit (i, growth);
      }
      check_hits (hits, N, 1);
      check_hits (hits + N, 3 * N, 0);
    }
}

static __attribute__ ((noinline)) void
loop_to_tail (int growth)
{
  int bound = LOAD (tail);
#pragma omp for schedule(runtime) nowait
  for (int i = 0; i < bound; i++)
    visit (i, growth);
}

/* The bound grows after a chain of runs in which thread 0 lagged, or, if it LEAVES, before
   thread 1 comes to a loop that thread 0 has finished and left.  */

static void
growing_after_chain (bool leaves)
{
  int ahead = 0, left = 0;
  tail = N;
#pragma omp parallel num_threads(2)
  {
    bool first = omp_get_thread_num () == 0;
    if (first && !leaves)
      AWAIT (LOAD (ahead));
    for (int run = 0; run < 5; run++)
      {
	loop_to_tail (0);
	if (leaves)
	  {
#pragma omp barrier
	  }
      }
    STORE (ahead, 1);
#pragma omp barrier
#pragma omp single
    {
      check_hits (hits, N, 5);
      done = 0;
    }

    omp_set_hierarchical_stealing (!leaves);
    if (!first)
      AWAIT (leaves ? LOAD (left) : LOAD (done));
    loop_to_tail (1);
#pragma omp for schedule(runtime) nowait
    for (int i = 0; i < LOAD (tail) - 4 * N; i++)
      CHECK (false);
    STORE (left, 1);
  }
  omp_set_hierarchical_stealing (true);
  check_hits (hits, N, 1);
  check_hits (hits + N, 3 * N, 0);
}

int
main (void)
{
  for_each_value ("OMP_MAX_THREAD_GROUP_SIZE", "1 4");
  omp_set_num_threads (THREADS);
  for (int meeting = 1; meeting < THREADS; meeting++)
    extra_loop (meeting);
  for (int nthreads = 2; nthreads < 20; nthreads += 17)
    for (int lone = 0; lone < nthreads; lone += nthreads / 2)
      {
	familiar_loop (runtime_loop, nthreads, lone);
	familiar_loop (clause_loop, nthreads, lone);
      }
  always_alone (9);
  always_alone (32);
  alone_and_stalled (60);
  growing_after_chain (false);
  growing_after_chain (true);
  for (int steady = 0; steady < 8; steady++)
    for (int first = 0; first < THREADS; first++)
      {
	growing_bound (true, first, steady);
	growing_bound (false, first, steady);
      }
  return 0;
}
