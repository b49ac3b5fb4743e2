/* Moving threads to their seats, and finding where they are.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "topology/binding.h"
#include "support/process.h"
#include "topology/node_memory.h"
#include "topology/places.h"
#include <sched.h>
#include <string.h>
#include <unistd.h>

enum
{
  /* Up to this many threads meet, and steal, as one group wherever they are.  */
  FEW_THREADS = 8
};

/* The CPUs that the program had left itself when we first bound a thread.  */
static struct gomp_cpuset own_mask;
/* Where we bound the process's first thread, whose mask its later threads inherit.  */
static gomp_seat_t inherited_seat;

/* Return the CPU with INDEX in the place of SEAT.  */

static const struct gomp_cpu *
cpu_in_place (gomp_seat_t seat, unsigned index)
{
  const struct gomp_place *place = gomp_place_at (gomp_seat_place (seat));
  return &gomp_topology ()->cpus[place->cpus[index]];
}

void
gomp_seat_cpus (struct gomp_cpuset *set, gomp_seat_t seat)
{
  if (gomp_seat_pin (seat) != GOMP_NO_PIN)
    gomp_cpuset_add (set, cpu_in_place (seat, gomp_seat_pin (seat))->number);
  else
    for (unsigned i = 0; i < gomp_place_at (gomp_seat_place (seat))->ncpus; i++)
      gomp_cpuset_add (set, cpu_in_place (seat, i)->number);
}

struct gomp_location
gomp_seat_location (gomp_seat_t seat)
{
  if (seat == 0)
    return GOMP_NOWHERE;
  if (gomp_seat_pin (seat) != GOMP_NO_PIN)
    return cpu_in_place (seat, gomp_seat_pin (seat))->at;
  return gomp_place_at (gomp_seat_place (seat))->at;
}

/* Warn that binding a thread to CPUS failed with ERROR, unless some thread
   already has.  */

static void
warn_not_bound (const struct gomp_cpuset *cpus, int error)
{
  static bool warned;
  if (__atomic_exchange_n (&warned, true, __ATOMIC_RELAXED))
    return;
  char *text = gomp_cpuset_format (cpus, false);
  gomp_error ("Cannot bind a thread to CPUs %s: %s; it runs where it was", text,
	      strerror (error));
  free (text);
}

void
gomp_seat_apply (pthread_t handle, gomp_seat_t seat)
{
  if (seat == 0 || gomp_simulated ())
    return;
  struct gomp_cpuset cpus = { 0 };
  gomp_seat_cpus (&cpus, seat);
  int error = pthread_setaffinity_np (handle, gomp_cpuset_bytes (&cpus),
				      (cpu_set_t *) cpus.bits);
  if (error)
    warn_not_bound (&cpus, error);
  gomp_cpuset_clear (&cpus);
}

void
gomp_place_self (struct gomp_placement placement)
{
  if (gomp_placement_record (gomp_thread (), placement))
    gomp_seat_apply (pthread_self (), placement.seat);
}

/* Return the first place with a CPU on which the caller may run, or else 0.  The
   program, or its MPI library, may have narrowed the mask since we loaded.  */

static unsigned
first_reachable_place (void)
{
  struct gomp_cpuset mask = { 0 };
  unsigned found = gomp_places_list_len;
  if (!gomp_simulated () && gomp_cpuset_of_caller (&mask))
    for (unsigned place = 0; place < found; place++)
      for (unsigned i = 0; i < gomp_place_at (place)->ncpus; i++)
	if (gomp_cpuset_has (
	      &mask, cpu_in_place (gomp_seat (place, GOMP_NO_PIN), i)->number))
	  found = place;
  gomp_cpuset_clear (&mask);
  return found < gomp_places_list_len ? found : 0;
}

static void
note_own_mask (void)
{
  gomp_cpuset_of_program (&own_mask);
}

/* Bind the caller, an initial thread.  Upstream's place routines call this too. */

void
gomp_init_affinity (void)
{
  /* It takes now the pin that its teams would give it, and so never moves.  */
  int pin = gomp_inner_policy (0) == omp_proc_bind_false ? GOMP_NO_PIN : 0;

  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, note_own_mask);

  /* libnuma notes the mask of the thread that loads it as the process's.  */
  gomp_node_memory_prepare ();
  gomp_place_self ((struct gomp_placement){
    gomp_seat (first_reachable_place (), pin), 0, gomp_places_list_len });
  /* Releases OWN_MASK to a thread that forks.  */
  if (gomp_is_main_thread ())
    __atomic_store_n (&inherited_seat, gomp_thread ()->place, __ATOMIC_RELEASE);
}

void
gomp_binding_init (struct gomp_binding *binding, unsigned nthreads,
		   unsigned flags)
{
  if (gomp_binding_is_off ())
    {
      *binding = (struct gomp_binding){ 0 };
      return;
    }

  struct gomp_thread *thr = gomp_thread ();
  gomp_bind_on_first_use (thr);
  *binding = (struct gomp_binding){
    .parent
    = { thr->place, thr->ts.place_partition_off, thr->ts.place_partition_len },
    .nthreads = nthreads,
    .outer = gomp_region_policy (thr, gomp_icv (false)->bind_var, flags),
    .inner = gomp_inner_policy (thr->ts.level)
  };
}

/* Return whether the caller's mask is still that of SEAT.  */

static bool
is_in_seat (gomp_seat_t seat)
{
  struct gomp_cpuset now = { 0 }, seated = { 0 };
  bool within = gomp_cpuset_of_caller (&now);
  gomp_seat_cpus (&seated, seat);
  GOMP_FOR_EACH (cpu, &now)
    within &= gomp_cpuset_has (&seated, cpu);
  gomp_cpuset_clear (&now);
  gomp_cpuset_clear (&seated);
  return within;
}

void
gomp_binding_after_fork (void)
{
  struct gomp_thread *thr = gomp_thread ();
  gomp_seat_t seat = thr->place
		       ? thr->place
		       : __atomic_load_n (&inherited_seat, __ATOMIC_ACQUIRE);
  inherited_seat = 0;
  if (seat == 0 || gomp_simulated () || !is_in_seat (seat))
    return;
  sched_setaffinity (0, gomp_cpuset_bytes (&own_mask),
		     (cpu_set_t *) own_mask.bits);
  thr->place = 0;
}

bool
gomp_follows_threads (unsigned nthreads)
{
  /* Threads that take turns on the CPUs are nowhere for long.  */
  return gomp_binding_is_off () && nthreads > FEW_THREADS
	 && nthreads <= gomp_real_cpu_count () && !gomp_simulated ()
	 && gomp_largest_domain (gomp_topology (), GOMP_LEVEL_CACHE)
	      < gomp_allowed_cpu_count ();
}

int
gomp_current_node (void)
{
  gomp_seat_t seat = gomp_thread ()->place;
  int node = gomp_seat_location (seat).in[GOMP_LEVEL_NODE];
  if (node != GOMP_UNKNOWN)
    return node;

  const struct gomp_topology *topology = gomp_topology ();
  const struct gomp_cpu *cpu = NULL;
  if (gomp_node_count (topology) > 1 && !gomp_simulated ())
    cpu = gomp_find_cpu (topology, sched_getcpu ());
  if (cpu == NULL)
    cpu = seat ? cpu_in_place (seat, 0) : &topology->cpus[0];
  return cpu->at.in[GOMP_LEVEL_NODE];
}
