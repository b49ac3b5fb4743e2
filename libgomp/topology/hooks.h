/* What upstream's files know of places and binding.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* libgomp.h includes this before it defines its own structures.  The functions
   that take these structures are in binding.h.  */

#ifndef GOMP_TOPOLOGY_HOOKS_H
#define GOMP_TOPOLOGY_HOOKS_H 1

/* Leaves upstream's parsers of the binding variables out of env.c.  */
#define GOMP_OWN_BINDING 1

/* A seat is where a thread may run: a place, and perhaps a pin, which is one of
   that place's CPUs.  The low half holds the place's number plus one, and the
   high half the pin's index in the place plus one.  So zero is not bound.  The
   PLACE of struct gomp_thread holds a seat.  */

typedef unsigned gomp_seat_t;

enum
{
  GOMP_SEAT_BITS = 16,
  GOMP_MAX_PLACES = (1 << GOMP_SEAT_BITS) - 1,
  GOMP_NO_PIN = -1
};

/* Return the seat in PLACE with PIN, which may be GOMP_NO_PIN.  */

static inline gomp_seat_t
gomp_seat (unsigned place, int pin)
{
  return (place + 1) | (unsigned) (pin + 1) << GOMP_SEAT_BITS;
}

/* Return the number of SEAT's place, or -1.  */

static inline int
gomp_seat_place (gomp_seat_t seat)
{
  return (int) (seat & GOMP_MAX_PLACES) - 1;
}

/* Return SEAT's pin, or GOMP_NO_PIN.  */

static inline int
gomp_seat_pin (gomp_seat_t seat)
{
  return (int) (seat >> GOMP_SEAT_BITS) - 1;
}

/* A thread's seat and its place-partition-var.  All zero is not bound.  */

struct gomp_placement
{
  gomp_seat_t seat;
  unsigned partition_off, partition_len;
};

/* All that decides where a team's threads go.  All zero is not bound.  */

struct gomp_binding
{
  /* Where the primary thread was when it met the region.  */
  struct gomp_placement parent;
  unsigned nthreads;
  /* The omp_proc_bind_t that chooses places, and the one that chooses pins.
     INNER is false for no pins.  */
  unsigned char outer, inner;
};

/* Read OMP_PROC_BIND, OMP_PLACES and GOMP_CPU_AFFINITY, and bind nothing.  */
extern void gomp_binding_read_environment (void);

/* Return whether upstream is to leave ENTRY, a string of the environment that sets
   binding policies, to that function.  */
extern bool gomp_binding_takes_policies (const char *entry);

/* Print what came of them, for OMP_DISPLAY_ENV.  */
extern void gomp_binding_display_policies (void);
extern void gomp_binding_display_places (void);

#endif /* GOMP_TOPOLOGY_HOOKS_H */
