/* Light threads in pairs that hand a mutex over, on a simulated machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The threads are spread by stealing, and meet at a barrier before the timed part.  The
   argument is how many turns each takes.  */

#include <mthreads.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum
{
  PAIRS = 2048,
  STACK = 32 << 10
};

static struct pair
{
  mthr_mutex_t mutex;
  mthr_cond_t cond;
  int turn, turns, done;
  double began, ended;
} __attribute__ ((aligned (128))) pairs[PAIRS];
static mthr_barrier_t barrier;
static int turns, pairs_done __attribute__ ((aligned (128)));

/* Print the hand-overs in a second, and end before idle CPUs have spun for long.  */

static void
report (void)
{
  double began = pairs[0].began, ended = 0;
  for (int i = 0; i < PAIRS; i++)
    {
      if (pairs[i].turn != 2 * turns)
	_Exit (1);
      began = pairs[i].began < began ? pairs[i].began : began;
      ended = pairs[i].ended > ended ? pairs[i].ended : ended;
    }
  printf ("rate=%g\n", 2.0 * PAIRS * turns / (ended - began));
  fflush (stdout);
  _Exit (0);
}

static void
hand_over (void *data)
{
  struct pair *pair = &pairs[(intptr_t) data / 2];
  mthr_barrier_check (barrier);
  if (pair->began == 0)
    pair->began = omp_get_wtime ();
  for (int i = 0; i < pair->turns; i++)
    {
      mthr_mutex_lock (pair->mutex);
      while (pair->turn % 2 != (intptr_t) data % 2)
	mthr_cond_wait (pair->cond, pair->mutex);
      pair->turn++;
      mthr_cond_signal (pair->cond);
      mthr_mutex_unlock (pair->mutex);
    }
  pair->ended = omp_get_wtime ();
  if (__atomic_add_fetch (&pair->done, 1, __ATOMIC_ACQ_REL) == 2
      && __atomic_add_fetch (&pairs_done, 1, __ATOMIC_ACQ_REL) == PAIRS)
    report ();
  /* Giving its stack back is not what is timed.  */
  mthr_suspend (mthr_self (), 1);
}

int
main (int argc, char **argv)
{
  turns = argc > 1 ? atoi (argv[1]) : 1;
  barrier = mthr_new_barrier (2 * PAIRS);
  for (int i = 0; i < PAIRS; i++)
    pairs[i] = (struct pair){ .turns = turns,
			      .mutex = mthr_new_mutex (),
			      .cond = mthr_new_cond () };
  if (mthr_startup () != 0)
    return 2;
  for (intptr_t i = 0; i < 2L * PAIRS; i++)
    mthr_create (STACK, MTHR_DETACHED, hand_over, (void *) i);
  mthr_exit (1);
}
