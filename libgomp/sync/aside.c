/* Waiting on a thread that has others to run.  See aside.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "support/carrier.h"
#include "sync/aside.h"

enum
{
  /* Most critical sections are over by now.  Another task could keep the waiter from
     its lock for much longer.  */
  PATIENCE_NS = 20000
};

struct gomp_turn_givers gomp_turn_givers;

bool
gomp_make_way (struct gomp_aside *aside)
{
  const struct gomp_carrier *carrier = gomp_thread ()->carrier;
  if (gomp_likely (!gomp_carries_others (carrier, 0)))
    return false;

  int64_t now = gomp_rough_clock ();
  aside->began = aside->began ?: now;
  aside->waited_ns = now - aside->began;
  if (!aside->urgent && aside->waited_ns < PATIENCE_NS)
    {
      gomp_pause ();
      return true;
    }
  bool has_tasks = carrier->parked && gomp_turn_givers.parked_tasks (aside);
  aside->begun = true;
  return (gomp_carries_light_threads (carrier)
	  && gomp_turn_givers.light_threads (aside))
	 || has_tasks;
}
