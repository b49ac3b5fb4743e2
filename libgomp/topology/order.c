/* Putting CPUs in topological order.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The levels nest differently from one machine to the next, and even within
   one.  So each CPU gets a path: the domains that hold it, from the largest to
   itself.  Sorting by path keeps the CPUs of every domain together, as long as
   any two domains are nested or apart, and is a total order in any case.  Of
   two domains side by side, the one with the faster cores comes first, and then
   the one with the lower CPU number.  */

#include "libgomp.h"
#include "support/machine.h"
#include "topology/discover.h"

struct domain
{
  unsigned size;
  /* The least rank of its CPUs.  */
  uint64_t rank;
};

struct entry
{
  struct domain path[GOMP_LEVELS];
  struct gomp_cpu cpu;
};

/* Return what orders CPU among those beside it.  */

static uint64_t
cpu_rank (const struct gomp_cpu *cpu)
{
  return (uint64_t) cpu->kind << 32 | cpu->number;
}

/* Return a bound on the names of TOPOLOGY's domains at any level.  */

static unsigned
name_limit (const struct gomp_topology *topology)
{
  return gomp_max (topology->count[GOMP_LEVEL_THREAD],
		   gomp_node_count (topology));
}

/* Add the domains at LEVEL of TOPOLOGY to the paths of ENTRIES, which have
   those of the levels before.  */

static void
extend_paths (const struct gomp_topology *topology, enum gomp_level level,
	      struct entry *entries)
{
  unsigned ncpus = topology->count[GOMP_LEVEL_THREAD];
  struct domain *domains
    = gomp_malloc_cleared (name_limit (topology) * sizeof *domains);

  for (unsigned i = 0; i < ncpus; i++)
    {
      const struct gomp_cpu *cpu = &topology->cpus[i];
      struct domain *domain = &domains[cpu->at.in[level]];
      if (domain->size++ == 0 || cpu_rank (cpu) < domain->rank)
	domain->rank = cpu_rank (cpu);
    }
  for (unsigned i = 0; i < ncpus; i++)
    {
      struct domain domain = domains[topology->cpus[i].at.in[level]];
      struct domain *path = entries[i].path;
      unsigned step = level;
      for (; step > 0 && path[step - 1].size < domain.size; step--)
	path[step] = path[step - 1];
      path[step] = domain;
    }
  free (domains);
}

/* Compare the entries A and B, for qsort.  */

static int
compare_entries (const void *a, const void *b)
{
  const struct entry *left = a, *right = b;
  for (unsigned step = 0; step < GOMP_LEVELS; step++)
    if (left->path[step].rank != right->path[step].rank)
      return left->path[step].rank < right->path[step].rank ? -1 : 1;
  return 0;
}

/* Number the domains at LEVEL of TOPOLOGY in the order of its CPUs.  */

static void
renumber (struct gomp_topology *topology, enum gomp_level level)
{
  /* For each old name, the new index plus one.  */
  unsigned *seen = gomp_malloc_cleared (name_limit (topology) * sizeof *seen);
  unsigned count = 0;
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    {
      int *in = &topology->cpus[i].at.in[level];
      if (seen[*in] == 0)
	seen[*in] = ++count;
      *in = seen[*in] - 1;
    }
  topology->count[level] = count;
  free (seen);
}

void
gomp_order_topology (struct gomp_topology *topology)
{
  unsigned ncpus = topology->count[GOMP_LEVEL_THREAD];
  struct entry *entries = gomp_malloc (ncpus * sizeof *entries);
  for (unsigned i = 0; i < ncpus; i++)
    entries[i].cpu = topology->cpus[i];
  for (enum gomp_level level = 0; level < GOMP_LEVELS; level++)
    extend_paths (topology, level, entries);
  qsort (entries, ncpus, sizeof *entries, compare_entries);

  for (unsigned i = 0; i < ncpus; i++)
    {
      topology->cpus[i] = entries[i].cpu;
      topology->index_of[entries[i].cpu.number] = i;
    }
  free (entries);
  for (enum gomp_level level = 0; level < GOMP_LEVELS; level++)
    if (level != GOMP_LEVEL_NODE)
      renumber (topology, level);
}
