/* The routines that report places.  This replaces upstream's affinity.c.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "topology/binding.h"
#include "topology/discover.h"
#include "topology/places.h"
#include <string.h>

/* Return whether there is a place with NUMBER.  */

static bool
is_place (int number)
{
  return number >= 0 && (unsigned) number < gomp_places_list_len;
}

/* Return the CPUs of the place with NUMBER, or none if there is no such.  */

static struct gomp_cpuset
place_cpus (int number)
{
  struct gomp_cpuset cpus = { 0 };
  if (is_place (number))
    gomp_seat_cpus (&cpus, gomp_seat (number, GOMP_NO_PIN));
  return cpus;
}

int
omp_get_place_num_procs (int place_num)
{
  return is_place (place_num) ? gomp_place_at (place_num)->ncpus : 0;
}

void
omp_get_place_proc_ids (int place_num, int *ids)
{
  struct gomp_cpuset cpus = place_cpus (place_num);
  GOMP_FOR_EACH (cpu, &cpus)
    *ids++ = cpu;
  gomp_cpuset_clear (&cpus);
}

/* Likewise, for Fortran's eight-byte integers.  */

void
gomp_get_place_proc_ids_8 (int place_num, int64_t *ids)
{
  struct gomp_cpuset cpus = place_cpus (place_num);
  GOMP_FOR_EACH (cpu, &cpus)
    *ids++ = cpu;
  gomp_cpuset_clear (&cpus);
}

int
omp_get_cpu_node_size (void)
{
  gomp_bind_on_first_use (gomp_thread ());
  return gomp_topology ()->nodes[gomp_current_node ()].ncpus;
}

/* Add a thread's CPUs to BUFFER, as gomp_display_string does with SIZE and RET,
   for the %A of an affinity format.  PLACE is its seat less one.  */

void
gomp_display_affinity_place (char *buffer, size_t size, size_t *ret, int place)
{
  gomp_seat_t seat = (gomp_seat_t) place + 1;
  if (seat == 0)
    {
      /* Either no thread is bound, or this is the caller's first use.  */
      gomp_bind_on_first_use (gomp_thread ());
      seat = gomp_thread ()->place;
    }

  struct gomp_cpuset cpus = { 0 };
  if (seat != 0)
    gomp_seat_cpus (&cpus, seat);
  bool known
    = seat != 0 || (!gomp_simulated () && gomp_cpuset_of_caller (&cpus));
  char *text = gomp_cpuset_format (known ? &cpus : gomp_allowed_cpus (), false);
  gomp_display_string (buffer, size, ret, text, strlen (text));
  free (text);
  gomp_cpuset_clear (&cpus);
}

ialias (omp_get_place_num_procs)
ialias (omp_get_place_proc_ids)
