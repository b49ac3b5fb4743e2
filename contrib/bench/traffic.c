/* Print the traffic between simulated nodes: traffic barrier|lock
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The places must be the nodes.  */

#include "line_model.h"
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

enum
{
  /* The first barriers fill the caches.  */
  WARM_UP = 3,
  BARRIERS = 100,
  HAND_OVERS = 2000
};

static void
count_barriers (void)
{
  unsigned long before = 0, after = 0;
#pragma omp parallel
  {
    line_model_join (omp_get_place_num ());
    unsigned long start = 0, end = 0;
    for (int i = -WARM_UP; i <= BARRIERS + 1; i++)
      {
	if (i == 0)
	  start = line_model_transfers ();
	else if (i == BARRIERS)
	  end = line_model_transfers ();
#pragma omp barrier
      }
#pragma omp masked
    before = start, after = end;
  }
  printf ("%f\n", (double) (after - before) / BARRIERS / omp_get_num_places ());
}

static void
count_hand_overs (void)
{
  omp_lock_t lock;
  int holder = -1, node = -1, hand_overs = 0, departures = 0, begun = 0;
  omp_init_lock_with_hint (&lock, omp_sync_hint_contended);
#pragma omp parallel
  {
    __atomic_add_fetch (&begun, 1, __ATOMIC_RELAXED);
    for (int done = 0; !done;)
      {
	omp_set_lock (&lock);
	/* With a CPU each, the others would all queue while the lock is held.
	   Here they need to be given the time.  */
	do
	  sched_yield ();
	while (__atomic_load_n (&begun, __ATOMIC_RELAXED)
	       < omp_get_num_threads ());
	done = hand_overs == HAND_OVERS;
	if (!done && holder != omp_get_thread_num ())
	  {
	    hand_overs++;
	    departures += node != omp_get_place_num ();
	  }
	holder = omp_get_thread_num ();
	node = omp_get_place_num ();
	omp_unset_lock (&lock);
      }
  }
  omp_destroy_lock (&lock);
  printf ("%f\n", (double) departures / hand_overs);
}

int
main (int argc, char **argv)
{
  if (argc == 2 && strcmp (argv[1], "barrier") == 0)
    count_barriers ();
  else if (argc == 2 && strcmp (argv[1], "lock") == 0)
    count_hand_overs ();
  else
    {
      fputs ("usage: traffic barrier|lock\n", stderr);
      return 2;
    }
  return 0;
}
