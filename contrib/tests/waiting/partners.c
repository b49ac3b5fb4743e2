/* Where light threads run that work in twos, on a simulated machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The argument chooses what the two of a pair do.  The program prints the share of turns that
   follow the partner's on the same CPU, and the turns of the busiest CPU, over the mean.  */

#define _GNU_SOURCE
#include "../../manycore/guest.h"
#include <mthreads.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum
{
  MOST_PAIRS = 96,
  MOST_CPUS = 64,
  STACK = 32 << 10,
  LONG_TURN_NS = 20000
};

static struct pair
{
  mthr_mutex_t mutex;
  mthr_cond_t cond;
  int turn, last_cpu, together;
} __attribute__ ((aligned (128))) pairs[MOST_PAIRS];
static struct
{
  int turns;
} __attribute__ ((aligned (128))) cpus[MOST_CPUS];
static mthr_barrier_t barrier;
static int npairs = MOST_PAIRS, turns = 600, overlap_ns, done;
static int (*wake) (mthr_cond_t) = mthr_cond_signal;

/* End before idle CPUs have spun for long.  */

static void
report (void)
{
  int together = 0, most = 0;
  double all = 2.0 * npairs * turns;
  for (int i = 0; i < npairs; i++)
    together += pairs[i].together;
  for (int i = 0; i < MOST_CPUS; i++)
    most = cpus[i].turns > most ? cpus[i].turns : most;
  printf ("together=%g busiest=%g\n", together / all,
	  most / all * mthr_no_cpus ());
  fflush (stdout);
  _Exit (0);
}

static void
take_turns (void *data)
{
  struct pair *pair = &pairs[(intptr_t) data % npairs];
  int side = (int) ((intptr_t) data / npairs);
  mthr_barrier_check (barrier);
  for (int i = 0; i < turns; i++)
    {
      mthr_mutex_lock (pair->mutex);
      while (pair->turn % 2 != side)
	mthr_cond_wait (pair->cond, pair->mutex);
      int cpu = sched_getcpu ();
      cpus[cpu].turns++;
      pair->together += pair->last_cpu == cpu;
      pair->last_cpu = cpu;
      pair->turn++;
      wake (pair->cond);
      mthr_mutex_unlock (pair->mutex);
      if (overlap_ns)
	manycore_work (overlap_ns);
    }
  if (__atomic_add_fetch (&done, 1, __ATOMIC_ACQ_REL) == 2 * npairs)
    report ();
}

int
main (int argc, char **argv)
{
  const char *kind = argc > 1 ? argv[1] : "";
  if (strcmp (kind, "broadcast") == 0)
    wake = mthr_cond_broadcast;
  else if (strcmp (kind, "overlapping") == 0)
    {
      npairs = 2;
      turns = 100;
      overlap_ns = LONG_TURN_NS;
    }
  barrier = mthr_new_barrier (2 * npairs);
  for (int i = 0; i < npairs; i++)
    pairs[i]
      = (struct pair){ .mutex = mthr_new_mutex (), .cond = mthr_new_cond () };
  if (mthr_startup () != 0)
    return 2;
  /* Partners are made far apart, so that few begin on one CPU.  */
  for (intptr_t i = 0; i < 2L * npairs; i++)
    mthr_create (STACK, MTHR_DETACHED, take_turns, (void *) i);
  mthr_exit (1);
}
