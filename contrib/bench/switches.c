/* What it costs to switch between light threads or tasks, and to make them.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* fibers.cc has the first cases for Boost.Fiber.  */

#include "common.h"
#include <mthreads.h>
#include <pthread.h>
#include <unistd.h>

enum
{
  YIELDS = 10000,
  CREATIONS = 10000,
  PAIRS = 2048,
  /* Each thread of a pair has the mutex this often.  */
  TURNS = 50,
  PAIR_STACK = 64 << 10,
  UNSTARTED = 100000
};

static uint64_t count;

static void
yield_often (void *unused)
{
  (void) unused;
  for (int i = 0; i < YIELDS / 2; i++, count++)
    mthr_yield ();
}

static uint64_t
thread_yield (void)
{
  count = 0;
  mthr_t first = mthr_create (0, MTHR_CPU_LOCAL, yield_often, NULL);
  mthr_t second = mthr_create (0, MTHR_CPU_LOCAL, yield_often, NULL);
  mthr_join (first, NULL);
  mthr_join (second, NULL);
  return count;
}

static uint64_t
task_yield (void)
{
  /* How often the other task ran between two turns.  */
  volatile int last = -1, changes = 0;
#pragma omp parallel num_threads(1)
  for (int task = 0; task < 2; task++)
#pragma omp task untied
    for (int i = 0; i < YIELDS / 2; i++)
      {
	changes += last != task;
	last = task;
#pragma omp taskyield
      }
  return changes;
}

static void
count_one (void *unused)
{
  (void) unused;
  count++;
}

static uint64_t
create (void)
{
  count = 0;
  for (int i = 0; i < CREATIONS; i++)
    mthr_join (mthr_create (0, MTHR_CPU_LOCAL, count_one, NULL), NULL);
  return count;
}

static struct pair
{
  mthr_mutex_t mutex;
  mthr_cond_t cond;
  pthread_mutex_t posix_mutex;
  pthread_cond_t posix_cond;
  int turn;
} __attribute__ ((aligned (128))) pairs[PAIRS];

static void
hand_over (void *data)
{
  struct pair *pair = &pairs[(intptr_t) data / 2];
  for (int i = 0; i < TURNS; i++)
    {
      mthr_mutex_lock (pair->mutex);
      while (pair->turn % 2 != (intptr_t) data % 2)
	mthr_cond_wait (pair->cond, pair->mutex);
      pair->turn++;
      mthr_cond_signal (pair->cond);
      mthr_mutex_unlock (pair->mutex);
    }
}

static void *
hand_over_posix (void *data)
{
  struct pair *pair = &pairs[(intptr_t) data / 2];
  for (int i = 0; i < TURNS; i++)
    {
      pthread_mutex_lock (&pair->posix_mutex);
      while (pair->turn % 2 != (intptr_t) data % 2)
	pthread_cond_wait (&pair->posix_cond, &pair->posix_mutex);
      pair->turn++;
      pthread_cond_signal (&pair->posix_cond);
      pthread_mutex_unlock (&pair->posix_mutex);
    }
  return NULL;
}

/* Return how many turns the pairs have had since this was last called.  */

static uint64_t
collect_turns (void)
{
  uint64_t sum = 0;
  for (int i = 0; i < PAIRS; i++)
    {
      sum += pairs[i].turn;
      pairs[i].turn = 0;
    }
  return sum;
}

static uint64_t
light_pairs (void)
{
  static mthr_t threads[2 * PAIRS];
  for (intptr_t i = 0; i < 2L * PAIRS; i++)
    {
      struct pair *pair = &pairs[i / 2];
      pair->mutex = pair->mutex ?: mthr_new_mutex ();
      pair->cond = pair->cond ?: mthr_new_cond ();
      threads[i]
	= mthr_create (PAIR_STACK, MTHR_CPU_LOCAL, hand_over, (void *) i);
    }
  for (int i = 0; i < 2 * PAIRS; i++)
    mthr_join (threads[i], NULL);
  return collect_turns ();
}

static uint64_t
posix_pairs (void)
{
  static pthread_t threads[2 * PAIRS];
  pthread_attr_t attributes;
  pthread_attr_init (&attributes);
  pthread_attr_setstacksize (&attributes, PAIR_STACK);
  for (intptr_t i = 0; i < 2L * PAIRS; i++)
    if (pthread_create (&threads[i], &attributes, hand_over_posix, (void *) i))
      exit (2);
  for (int i = 0; i < 2 * PAIRS; i++)
    pthread_join (threads[i], NULL);
  return collect_turns ();
}

static void
start (int cpus)
{
  if (mthr_config (MTHR_CPUS, cpus) != 0 || mthr_startup () != 0)
    {
      merror ("switches");
      exit (2);
    }
}

static double
resident_bytes (void)
{
  char text[100] = "", *rest;
  FILE *file = fopen ("/proc/self/statm", "r");
  if (file == NULL || fgets (text, sizeof text, file) == NULL)
    exit (2);
  fclose (file);
  strtol (text, &rest, 10);
  return strtod (rest, NULL) * (double) sysconf (_SC_PAGESIZE);
}

static void
report_unstarted (void)
{
  start (1);
  double before = resident_bytes ();
  for (int i = 0; i < UNSTARTED; i++)
    mthr_create (0, MTHR_DETACHED, count_one, NULL);
  printf ("bytes=%g\n", (resident_bytes () - before) / UNSTARTED);
}

int
main (int argc, char **argv)
{
  static const struct bench_case cases[] = { { "thread_yield", thread_yield },
					     { "task_yield", task_yield },
					     { "create", create },
					     { "pairs", light_pairs },
					     { "posix_pairs", posix_pairs },
					     { NULL, NULL } };
  if (argc > 1 && strcmp (argv[1], "unstarted") == 0)
    {
      report_unstarted ();
      return 0;
    }

  uint64_t (*run) (void) = bench_choose (cases, argc, argv);
  if (run != task_yield && run != posix_pairs)
    start (run == thread_yield ? 1 : 0);
  bench_report (run, run == create ? CREATIONS
		     : run == light_pairs || run == posix_pairs
		       ? 2 * PAIRS * TURNS
		       : YIELDS);
  return 0;
}
