/* Making lists of places.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "topology/places.h"

/* Compare the unsigned numbers at A and B, for qsort.  */

static int
compare_indexes (const void *a, const void *b)
{
  unsigned left = *(const unsigned *) a, right = *(const unsigned *) b;
  return (left > right) - (left < right);
}

/* Work out the rest of PLACE from its CPUs, which are TOPOLOGY's.  */

static void
describe (struct gomp_place *place, const struct gomp_topology *topology)
{
  qsort (place->cpus, place->ncpus, sizeof *place->cpus, compare_indexes);
  place->cores = place->cpus + place->ncpus;
  place->at = topology->cpus[place->cpus[0]].at;

  int core = GOMP_UNKNOWN;
  for (unsigned i = 0; i < place->ncpus; i++)
    {
      const struct gomp_location *at = &topology->cpus[place->cpus[i]].at;
      gomp_location_join (&place->at, at);
      if (at->in[GOMP_LEVEL_CORE] != core)
	place->cores[place->ncores++] = i;
      core = at->in[GOMP_LEVEL_CORE];
    }
  place->cores[place->ncores] = place->ncpus;
}

/* Return whether TOPOLOGY allows the CPU with NUMBER.  */

static bool
is_allowed (const struct gomp_topology *topology, unsigned number)
{
  const struct gomp_cpu *cpu = gomp_find_cpu (topology, number);
  return cpu && cpu->allowed;
}

void
gomp_places_add (struct gomp_place_list *list,
		 const struct gomp_topology *topology, const unsigned *numbers,
		 unsigned count)
{
  unsigned ncpus = 0;
  for (unsigned i = 0; i < count; i++)
    ncpus += is_allowed (topology, numbers[i]);
  if (ncpus == 0)
    {
      list->dropped++;
      return;
    }

  struct gomp_place *place
    = gomp_malloc_cleared (sizeof *place + (2 * ncpus + 1) * sizeof (unsigned));
  for (unsigned i = 0; i < count; i++)
    if (is_allowed (topology, numbers[i]))
      place->cpus[place->ncpus++] = topology->index_of[numbers[i]];
  describe (place, topology);

  /* The array is full whenever the count is zero or a power of two.  */
  if ((list->count & (list->count - 1)) == 0)
    list->places
      = gomp_realloc (list->places, (2 * list->count + 1) * sizeof (void *));
  list->places[list->count++] = place;
}

void
gomp_places_add_level (struct gomp_place_list *list,
		       const struct gomp_topology *topology,
		       enum gomp_level level, unsigned limit)
{
  unsigned ncpus = topology->count[GOMP_LEVEL_THREAD];
  if (ncpus == 0)
    return;

  /* Firmware can describe domains that overlap, and then those of one level are
     not runs.  So chain each allowed CPU to the next in its domain.  */
  int *first = gomp_malloc (topology->count[level] * sizeof *first);
  int *next = gomp_malloc (ncpus * sizeof *next);
  unsigned *numbers = gomp_malloc (ncpus * sizeof *numbers);

  for (unsigned domain = 0; domain < topology->count[level]; domain++)
    first[domain] = GOMP_UNKNOWN;
  for (int i = ncpus - 1; i >= 0; i--)
    if (topology->cpus[i].allowed)
      {
	next[i] = first[topology->cpus[i].at.in[level]];
	first[topology->cpus[i].at.in[level]] = i;
      }

  for (int i = 0; i < (int) ncpus && list->count < limit; i++)
    if (first[topology->cpus[i].at.in[level]] == i)
      {
	unsigned count = 0;
	for (int member = i; member != GOMP_UNKNOWN; member = next[member])
	  numbers[count++] = topology->cpus[member].number;
	gomp_places_add (list, topology, numbers, count);
      }
  free (numbers);
  free (next);
  free (first);
}

void
gomp_places_clear (struct gomp_place_list *list)
{
  for (unsigned i = 0; i < list->count; i++)
    free (list->places[i]);
  free (list->places);
  *list = (struct gomp_place_list){ 0 };
}
