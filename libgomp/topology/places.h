/* Lists of places, and the variables that describe them.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TOPOLOGY_PLACES_H
#define GOMP_TOPOLOGY_PLACES_H 1

#include "libgomp.h"
#include "topology/cpuset.h"
#include "topology/topology.h"

/* A set of allowed CPUs, which is never empty.  */

struct gomp_place
{
  /* The domains that hold all of it.  */
  struct gomp_location at;
  unsigned ncpus, ncores;
  /* Where each core begins in CPUS, and then NCPUS.  */
  unsigned *cores;
  /* Indexes into the topology's CPUs, rising.  */
  unsigned cpus[];
};

/* All zero is the empty list.  */

struct gomp_place_list
{
  /* Each is a struct gomp_place.  The type is that of gomp_places_list.  */
  void **places;
  unsigned count;
  /* How many more were named, but have no allowed CPU.  */
  unsigned dropped;
};

/* What is wrong with a variable: the first character at fault, and what should
   have been there.  */

struct gomp_mistake
{
  const char *at;
  const char *expected;
};

#pragma GCC visibility push(hidden)

/* Add to LIST the place that has those of the COUNT distinct CPU NUMBERS that
   TOPOLOGY allows.  If that is none, count it as dropped.  */
extern void gomp_places_add (struct gomp_place_list *list,
			     const struct gomp_topology *topology,
			     const unsigned *numbers, unsigned count);

/* Add to LIST a place for each domain at LEVEL of TOPOLOGY that has allowed
   CPUs, until it has LIMIT places.  */
extern void gomp_places_add_level (struct gomp_place_list *list,
				   const struct gomp_topology *topology,
				   enum gomp_level level, unsigned limit);

/* Make LIST empty, and free its memory.  */
extern void gomp_places_clear (struct gomp_place_list *list);

/* Fill the empty LIST from TEXT, a value of OMP_PLACES or GOMP_CPU_AFFINITY,
   for TOPOLOGY.  If TEXT is wrong, leave LIST empty, fill *MISTAKE and return
   false.  */
extern bool gomp_parse_places (struct gomp_place_list *list,
			       const struct gomp_topology *topology,
			       const char *text, struct gomp_mistake *mistake);
extern bool gomp_parse_cpu_affinity (struct gomp_place_list *list,
				     const struct gomp_topology *topology,
				     const char *text,
				     struct gomp_mistake *mistake);

/* Add the numbers of the CPUs of SEAT, which is not zero, to SET.  */
extern void gomp_seat_cpus (struct gomp_cpuset *set, gomp_seat_t seat);

#pragma GCC visibility pop

/* Return the place with NUMBER in the process's list.  */

static inline const struct gomp_place *
gomp_place_at (unsigned number)
{
  return gomp_places_list[number];
}

/* Note in *MISTAKE that EXPECTED is not AT, and return false.  */

static inline bool
gomp_expected (struct gomp_mistake *mistake, const char *at,
	       const char *expected)
{
  *mistake = (struct gomp_mistake){ at, expected };
  return false;
}

#endif /* GOMP_TOPOLOGY_PLACES_H */
