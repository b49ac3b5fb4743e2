/* Reading CPUs, cores, caches, nodes and sockets from sysfs.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* What sysfs does not say is flat: each CPU is a core, each socket has one
   cache, and there is one socket and one node.  Where files disagree, the first
   domain to claim a CPU keeps it, so that each level is a partition.  */

#include "libgomp.h"
#include "support/variable.h"
#include "topology/discover.h"
#include "topology/sysfs.h"
#include <limits.h>
#include <string.h>

/* Node numbers are below this.  Linux allows 1,024.  */
#define NODE_LIMIT 4096

/* Add the CPUs that /proc/cpuinfo describes to SET.  */

static void
read_cpuinfo (struct gomp_cpuset *set)
{
  char *text = gomp_sysfs_text ("/proc/cpuinfo");
  for (const char *line = text; line; line = strchr (line, '\n'))
    {
      line += *line == '\n';
      const char *rest = line;
      unsigned long number;
      if (gomp_scan_word (&rest, "processor") && gomp_scan_word (&rest, ":")
	  && gomp_scan_number (&rest, GOMP_CPU_LIMIT - 1, &number))
	gomp_cpuset_add (set, number);
    }
  free (text);
}

void
gomp_read_online_cpus (struct gomp_cpuset *set)
{
  gomp_sysfs_list (set, GOMP_SYS_CPU "/online");
  if (gomp_cpuset_count (set) > 0)
    return;

  gomp_sysfs_entries (set, "cpu", GOMP_SYS_CPU);
  GOMP_FOR_EACH (cpu, set)
    if (gomp_sysfs_number (GOMP_SYS_CPU "/cpu%d/online", cpu) == 0)
      gomp_cpuset_remove (set, cpu);
  if (gomp_cpuset_count (set) == 0)
    read_cpuinfo (set);
}

/* Give TOPOLOGY the online CPUs and those in ALLOWED, in no domain yet.  */

static void
read_cpus (struct gomp_topology *topology, const struct gomp_cpuset *allowed)
{
  struct gomp_cpuset online = { 0 };
  gomp_read_online_cpus (&online);
  /* A container may show a list that is not the kernel's.  */
  GOMP_FOR_EACH (number, allowed)
    gomp_cpuset_add (&online, number);
  GOMP_FOR_EACH (number, &online)
    topology->numbers = number + 1;

  topology->cpus
    = gomp_malloc (gomp_cpuset_count (&online) * sizeof *topology->cpus);
  topology->index_of = gomp_malloc (topology->numbers * sizeof (int));
  unsigned count = 0;
  for (unsigned number = 0; number < topology->numbers; number++)
    if (gomp_cpuset_has (&online, number))
      {
	struct gomp_cpu *cpu = &topology->cpus[count];
	*cpu
	  = (struct gomp_cpu){ .number = number,
			       .at = GOMP_NOWHERE,
			       .allowed = gomp_cpuset_has (allowed, number) };
	topology->index_of[number] = cpu->at.in[GOMP_LEVEL_THREAD] = count++;
      }
    else
      topology->index_of[number] = GOMP_UNKNOWN;
  topology->count[GOMP_LEVEL_THREAD] = count;
  gomp_cpuset_clear (&online);
}

/* Put those of MEMBERS that are in no domain at LEVEL of TOPOLOGY in DOMAIN,
   and empty MEMBERS.  */

static void
claim (struct gomp_topology *topology, enum gomp_level level, int domain,
       struct gomp_cpuset *members)
{
  GOMP_FOR_EACH (number, members)
    if (gomp_find_cpu (topology, number))
      {
	int *in = &topology->cpus[topology->index_of[number]].at.in[level];
	if (*in == GOMP_UNKNOWN)
	  *in = domain;
      }
  gomp_cpuset_clear (members);
}

/* Fill SET from the file NAME in the topology folder of CPU, which has a list
   and a mask.  Return whether either is there.  */

static bool
read_siblings (struct gomp_cpuset *set, unsigned cpu, const char *name)
{
  return gomp_sysfs_list (set, GOMP_SYS_CPU "/cpu%u/topology/%s_list", cpu,
			  name)
	 || gomp_sysfs_mask (set, GOMP_SYS_CPU "/cpu%u/topology/%s", cpu, name);
}

/* Fill SET with the CPUs that share the last-level cache of CPU.  Return
   whether sysfs says.  */

static bool
read_last_cache (struct gomp_cpuset *set, unsigned cpu)
{
#define CACHE GOMP_SYS_CPU "/cpu%u/cache/index%d/"
  struct gomp_cpuset caches = { 0 };
  long last_level = -1;
  int last = -1;

  gomp_sysfs_entries (&caches, "index", GOMP_SYS_CPU "/cpu%u/cache", cpu);
  GOMP_FOR_EACH (cache, &caches)
    {
      long level = gomp_sysfs_number (CACHE "level", cpu, cache);
      char *type = gomp_sysfs_text (CACHE "type", cpu, cache);
      const char *rest = type;
      if (level >= last_level
	  && !(type && gomp_scan_word (&rest, "Instruction")))
	{
	  last = cache;
	  last_level = level;
	}
      free (type);
    }
  gomp_cpuset_clear (&caches);
  return last >= 0
	 && (gomp_sysfs_list (set, CACHE "shared_cpu_list", cpu, last)
	     || gomp_sysfs_mask (set, CACHE "shared_cpu_map", cpu, last));
#undef CACHE
}

/* Fill SET with the CPUs that share the domain of CPU at LEVEL, which is not
   that of nodes.  Return whether sysfs says.  */

static bool
read_domain (struct gomp_cpuset *set, unsigned cpu, enum gomp_level level)
{
  if (level == GOMP_LEVEL_CACHE)
    return read_last_cache (set, cpu);
  if (level == GOMP_LEVEL_CORE)
    return read_siblings (set, cpu, "thread_siblings")
	   || read_siblings (set, cpu, "core_cpus");
  return read_siblings (set, cpu, "core_siblings")
	 || read_siblings (set, cpu, "package_cpus");
}

/* Find the domains at LEVEL that sysfs describes for TOPOLOGY.  Only the first
   CPU of each is asked.  */

static void
read_level (struct gomp_topology *topology, enum gomp_level level)
{
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    {
      const struct gomp_cpu *cpu = &topology->cpus[i];
      struct gomp_cpuset members = { 0 };
      if (cpu->at.in[level] == GOMP_UNKNOWN
	  && read_domain (&members, cpu->number, level))
	{
	  gomp_cpuset_add (&members, cpu->number);
	  claim (topology, level, i, &members);
	}
    }
}

/* Return what CPU has in common with the others of its domain at LEVEL, for
   when sysfs does not list them.  */

static long
flat_key (const struct gomp_cpu *cpu, enum gomp_level level)
{
  if (level == GOMP_LEVEL_CORE)
    return cpu->number;
  if (level == GOMP_LEVEL_CACHE)
    return cpu->at.in[GOMP_LEVEL_SOCKET];
  return gomp_sysfs_number (GOMP_SYS_CPU "/cpu%u/topology/physical_package_id",
			    cpu->number);
}

/* Make domains at LEVEL for the CPUs of TOPOLOGY that are still in none.  */

static void
complete_level (struct gomp_topology *topology, enum gomp_level level)
{
  unsigned ncpus = topology->count[GOMP_LEVEL_THREAD], count = 0;
  struct
  {
    long key;
    int first;
  } *made = gomp_malloc (ncpus * sizeof *made);

  for (unsigned i = 0; i < ncpus; i++)
    if (topology->cpus[i].at.in[level] == GOMP_UNKNOWN)
      {
	made[count].key = flat_key (&topology->cpus[i], level);
	made[count].first = i;
	unsigned same = 0;
	while (made[same].key != made[count].key)
	  same++;
	topology->cpus[i].at.in[level] = made[same].first;
	count += same == count;
      }
  free (made);
}

/* Read the distances from TOPOLOGY's node with the index FROM.  */

static void
read_distances (struct gomp_topology *topology, unsigned from)
{
  unsigned count = gomp_node_count (topology), read = 0;
  unsigned char *row = &topology->distances[from * count];
  char *text = gomp_sysfs_text (GOMP_SYS_NODE "/node%u/distance",
				topology->nodes[from].number);
  const char *rest = text;
  unsigned long distance;

  while (text && read < count && gomp_scan_number (&rest, UCHAR_MAX, &distance)
	 && distance >= GOMP_LOCAL_DISTANCE)
    row[read++] = distance;
  /* In a row of another length, we cannot tell which column is whose.  */
  if (read < count || *rest != '\0')
    {
      memset (row, GOMP_REMOTE_DISTANCE, count);
      row[from] = GOMP_LOCAL_DISTANCE;
    }
  free (text);
}

/* Give TOPOLOGY its nodes, with neither CPUs nor distances.  */

static void
list_nodes (struct gomp_topology *topology)
{
  struct gomp_cpuset numbers = { 0 }, with_memory = { 0 };
  gomp_sysfs_entries (&numbers, "node", GOMP_SYS_NODE);
  GOMP_FOR_EACH (number, &numbers)
    if (number >= NODE_LIMIT)
      gomp_cpuset_remove (&numbers, number);
  if (gomp_cpuset_count (&numbers) == 0)
    gomp_cpuset_add (&numbers, 0);
  bool told
    = gomp_sysfs_list (&with_memory, GOMP_SYS_NODE "/has_memory")
      || gomp_sysfs_list (&with_memory, GOMP_SYS_NODE "/has_normal_memory");

  topology->nodes
    = gomp_malloc (gomp_cpuset_count (&numbers) * sizeof *topology->nodes);
  GOMP_FOR_EACH (number, &numbers)
    topology->nodes[topology->count[GOMP_LEVEL_NODE]++]
      = (struct gomp_node){ .number = number,
			    .has_memory
			    = !told || gomp_cpuset_has (&with_memory, number) };
  gomp_cpuset_clear (&numbers);
  gomp_cpuset_clear (&with_memory);
}

/* Return the index in TOPOLOGY of the node that the folder of CPU links to, or
   GOMP_UNKNOWN.  */

static int
linked_node (const struct gomp_topology *topology, unsigned cpu)
{
  struct gomp_cpuset links = { 0 };
  int found = GOMP_UNKNOWN;
  gomp_sysfs_entries (&links, "node", GOMP_SYS_CPU "/cpu%u", cpu);
  for (int node = (int) gomp_node_count (topology); node-- > 0;)
    if (gomp_cpuset_has (&links, topology->nodes[node].number))
      found = node;
  gomp_cpuset_clear (&links);
  return found;
}

/* Give TOPOLOGY its nodes, and each of its CPUs a node.  */

static void
read_nodes (struct gomp_topology *topology)
{
  list_nodes (topology);
  unsigned count = gomp_node_count (topology);
  topology->distances = gomp_malloc (count * count);
  for (unsigned node = 0; node < count; node++)
    {
      unsigned number = topology->nodes[node].number;
      struct gomp_cpuset members = { 0 };
      if (gomp_sysfs_list (&members, GOMP_SYS_NODE "/node%u/cpulist", number)
	  || gomp_sysfs_mask (&members, GOMP_SYS_NODE "/node%u/cpumap", number))
	claim (topology, GOMP_LEVEL_NODE, node, &members);
      read_distances (topology, node);
    }

  /* A CPU that no node lists goes by its own link, or else with the first of its
     socket.  */
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    {
      int *in = topology->cpus[i].at.in;
      if (in[GOMP_LEVEL_NODE] == GOMP_UNKNOWN)
	in[GOMP_LEVEL_NODE] = linked_node (topology, topology->cpus[i].number);
      if (in[GOMP_LEVEL_NODE] == GOMP_UNKNOWN)
	in[GOMP_LEVEL_NODE]
	  = topology->cpus[in[GOMP_LEVEL_SOCKET]].at.in[GOMP_LEVEL_NODE];
      if (in[GOMP_LEVEL_NODE] == GOMP_UNKNOWN)
	in[GOMP_LEVEL_NODE] = 0;
      topology->nodes[in[GOMP_LEVEL_NODE]].ncpus++;
    }
}

void
gomp_read_topology (struct gomp_topology *topology,
		    const struct gomp_cpuset *allowed)
{
  static const enum gomp_level levels[]
    = { GOMP_LEVEL_CORE, GOMP_LEVEL_SOCKET, GOMP_LEVEL_CACHE };

  *topology = (struct gomp_topology){ 0 };
  read_cpus (topology, allowed);
  for (size_t i = 0; i < sizeof levels / sizeof *levels; i++)
    {
      read_level (topology, levels[i]);
      complete_level (topology, levels[i]);
    }
  read_nodes (topology);
  gomp_read_core_kinds (topology);
  gomp_order_topology (topology);
}
