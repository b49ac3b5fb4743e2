/* Count what leaves the nodes of a machine: between_nodes barrier|lock
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

/* The places must be the nodes.  */

#include "../../manycore/guest.h"
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The program is linked against stock libgomp, which lacks this.  */
#pragma weak omp_init_lock_with_hint

enum
{
  /* The first barriers fill the caches.  */
  WARM_UP = 3,
  /* The simulator has no noise, so a few are enough.  */
  BARRIERS = 8,
  /* Ten times as many as a cohort lock may make within a node.  */
  HAND_OVERS = 640
};

/* Print FIGURE, and exit without the cost of ending the team.  */

static void
finish (double figure)
{
  printf ("figure=%f\n", figure);
  fflush (stdout);
  _Exit (0);
}

/* Finish with the transfers between nodes, for each node and barrier.  */

static void
count_barriers (void)
{
#pragma omp parallel
  {
    long start = 0;
    for (int i = -WARM_UP;; i++)
      {
	if (i == 0)
	  start = manycore_count (MANYCORE_NODE_TRANSFERS);
	if (i == BARRIERS && omp_get_thread_num () == 0)
	  {
	    long transfers = manycore_count (MANYCORE_NODE_TRANSFERS) - start;
	    finish ((double) transfers / BARRIERS / omp_get_num_places ());
	  }
#pragma omp barrier
      }
  }
}

/* Finish with the share of a contended lock's hand-overs that leave a node.  */

static void
count_hand_overs (void)
{
  omp_lock_t lock;
  int holder = -1, node = -1, hand_overs = 0, departures = 0, begun = 0;
  omp_init_lock_with_hint (&lock, omp_sync_hint_contended);
  /* The first use builds the lock, and threads that race to do so would queue
     for that instead.  */
  omp_set_lock (&lock);
  omp_unset_lock (&lock);
#pragma omp parallel
  {
    int self = omp_get_thread_num (), own_node = omp_get_place_num ();
    __atomic_add_fetch (&begun, 1, __ATOMIC_RELAXED);
    for (;;)
      {
	omp_set_lock (&lock);
	/* The count is for a lock that every thread wants.  */
	do
	  sched_yield ();
	while (__atomic_load_n (&begun, __ATOMIC_RELAXED)
	       < omp_get_num_threads ());
	if (holder >= 0 && holder != self)
	  {
	    departures += node != own_node;
	    if (++hand_overs == HAND_OVERS)
	      finish ((double) departures / hand_overs);
	  }
	holder = self;
	node = own_node;
	omp_unset_lock (&lock);
      }
  }
}

int
main (int argc, char **argv)
{
  if (argc == 2 && strcmp (argv[1], "barrier") == 0)
    count_barriers ();
  else if (argc == 2 && strcmp (argv[1], "lock") == 0)
    count_hand_overs ();
  fputs ("usage: between_nodes barrier|lock\n", stderr);
  return 2;
}
