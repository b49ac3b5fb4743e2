/* The library's one picture of the machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The picture is read from sysfs when it is first asked for, and never changes.
   Any thread may call these functions at any time, in a child of fork too.  */

#ifndef GOMP_TOPOLOGY_TOPOLOGY_H
#define GOMP_TOPOLOGY_TOPOLOGY_H 1

#include <stdbool.h>
#include <stddef.h>

/* The kinds of domain.  Beyond a core they nest in any order: a cache may hold
   several nodes, and a node several sockets.  */

enum gomp_level
{
  GOMP_LEVEL_THREAD,
  GOMP_LEVEL_CORE,
  GOMP_LEVEL_CACHE,
  GOMP_LEVEL_NODE,
  GOMP_LEVEL_SOCKET,
  GOMP_LEVELS
};

enum
{
  /* The index of a domain that is not known, or is not just one.  */
  GOMP_UNKNOWN = -1,
  /* CPU numbers are below this.  Linux 6.1 allows 8,192 CPUs.  */
  GOMP_CPU_LIMIT = 65535,
  /* ACPI's distance from a node to itself, and Linux's default for others.  */
  GOMP_LOCAL_DISTANCE = 10,
  GOMP_REMOTE_DISTANCE = 20
};

/* Where something is: for each level the index of its domain, which is below
   the topology's COUNT, or GOMP_UNKNOWN.  These are not the kernel's
   numbers.  */

struct gomp_location
{
  int in[GOMP_LEVELS];
};

#define GOMP_NOWHERE \
  ((struct gomp_location){ { [0 ... GOMP_LEVELS - 1] = GOMP_UNKNOWN } })

struct gomp_cpu
{
  /* The kernel's number.  */
  unsigned number;
  struct gomp_location at;
  /* Zero on the fastest kind of core, and one more for each slower kind.  */
  unsigned kind;
  /* Whether the process may run here.  */
  bool allowed;
};

struct gomp_node
{
  /* The kernel's number, and how many online CPUs it has.  */
  unsigned number, ncpus;
  bool has_memory;
};

struct gomp_topology
{
  /* How many domains each level has.  Nodes without CPUs count.  */
  unsigned count[GOMP_LEVELS];
  /* The online CPUs.  Those of any one domain are next to each other, and as
     far as that allows the faster come first.  A CPU's index here is its index
     at GOMP_LEVEL_THREAD.  */
  struct gomp_cpu *cpus;
  /* For each CPU number below NUMBERS, that index or GOMP_UNKNOWN.  */
  int *index_of;
  unsigned numbers;
  /* The nodes in the order of their numbers, and a row for each.  */
  struct gomp_node *nodes;
  unsigned char *distances;
};

#pragma GCC visibility push(hidden)

/* OpenMP's name for the places of each level, and then NULL.  */
extern const char *const gomp_level_names[GOMP_LEVELS + 1];

/* Return the machine.  */
extern const struct gomp_topology *gomp_topology (void);

/* Free what is known of the machine, and of the CPUs that we may use.  The caller is the only thread.  */
extern void gomp_forget_topology (void);
extern void gomp_forget_allowed_cpus (void);

/* Return what to put before "/sys" and "/proc": GOMP_SYSFS_ROOT, or "".  */
extern const char *gomp_sysfs_root (void);

/* Return how many CPUs the process was given.  This reads no file unless the
   machine is simulated.  */
extern unsigned gomp_allowed_cpu_count (void);

/* Likewise, but of the real machine even then.  This is the one that says
   whether spinning pays.  */
extern unsigned gomp_real_cpu_count (void);

/* Return the most allowed CPUs that a domain of TOPOLOGY at LEVEL has.  */
extern unsigned gomp_largest_domain (const struct gomp_topology *topology,
				     enum gomp_level level);

/* Make *WHOLE the location of something that is both there and at PART.  */
extern void gomp_location_join (struct gomp_location *whole,
				const struct gomp_location *part);

#pragma GCC visibility pop

/* Return whether the machine is the one under GOMP_SYSFS_ROOT.  */

static inline bool
gomp_simulated (void)
{
  return *gomp_sysfs_root () != '\0';
}

/* Return TOPOLOGY's CPU with the kernel's NUMBER, or NULL if it has none.  */

static inline const struct gomp_cpu *
gomp_find_cpu (const struct gomp_topology *topology, unsigned number)
{
  if (number >= topology->numbers || topology->index_of[number] == GOMP_UNKNOWN)
    return NULL;
  return &topology->cpus[topology->index_of[number]];
}

/* Return where that CPU is.  */

static inline struct gomp_location
gomp_cpu_location (const struct gomp_topology *topology, unsigned number)
{
  const struct gomp_cpu *cpu = gomp_find_cpu (topology, number);
  return cpu ? cpu->at : GOMP_NOWHERE;
}

/* Return how many nodes TOPOLOGY has, which is at least one.  */

static inline unsigned
gomp_node_count (const struct gomp_topology *topology)
{
  return topology->count[GOMP_LEVEL_NODE];
}

/* Return the distance between TOPOLOGY's nodes with the indexes FROM and TO,
   which is at least GOMP_LOCAL_DISTANCE.  An unknown node is remote, and then
   TOPOLOGY may be NULL.  */

static inline unsigned
gomp_node_distance (const struct gomp_topology *topology, int from, int to)
{
  if (from == GOMP_UNKNOWN || to == GOMP_UNKNOWN)
    return GOMP_REMOTE_DISTANCE;
  return topology->distances[from * gomp_node_count (topology) + to];
}

/* Return whether A and B are known to be in one domain at LEVEL.  */

static inline bool
gomp_same_domain (const struct gomp_location *a, const struct gomp_location *b,
		  enum gomp_level level)
{
  return a->in[level] != GOMP_UNKNOWN && a->in[level] == b->in[level];
}

#endif /* GOMP_TOPOLOGY_TOPOLOGY_H */
