/* Leaving one stack for another.  See switch.h.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "context/switch.h"

struct gomp_landing
gomp_context_enter (void *data)
{
  const struct gomp_launch *launch = data;
  gomp_context_arrive (launch->carrier, launch->stack, 0,
		       (struct gomp_exceptions){ 0 });
  struct gomp_exit exit = launch->fn (launch->carrier, launch->data);
  gomp_change_modes (gomp_float_modes (), exit.to->modes);
  return (struct gomp_landing){ exit.to->place, exit.carrier };
}

void
gomp_context_abandon (struct gomp_carrier *carrier,
		      const struct gomp_context *to)
{
  gomp_change_modes (gomp_float_modes (), to->modes);
#if GOMP_HAS_JUMP
  void *unused;
  if (!gomp_switches_slowly)
    gomp_jump (&unused, to->place, carrier);
#endif
  gomp_switch_slowly (carrier, NULL, to->place, NULL);
  __builtin_unreachable ();
}
