/* gomp-topology's report for a program.  docs/topology.md lists the keys.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "tools/topology/report.h"
#include <stdio.h>

/* Begin the item with INDEX of an array that has one on each line.  */

static void
begin_item (unsigned index)
{
  fputs (index ? ",\n    " : "\n    ", stdout);
}

/* Return FLAG as JSON.  */

static const char *
boolean (bool flag)
{
  return flag ? "true" : "false";
}

/* Print CPUS as an array, and clear them.  */

static void
print_cpus (struct gomp_cpuset cpus)
{
  const char *separator = "";
  putchar ('[');
  GOMP_FOR_EACH (cpu, &cpus)
    {
      printf ("%s%d", separator, cpu);
      separator = ", ";
    }
  putchar (']');
  gomp_cpuset_clear (&cpus);
}

/* Print a further KEY with VALUE, which is null if negative.  */

static void
print_optional (const char *key, int value)
{
  if (value < 0)
    printf (", \"%s\": null", key);
  else
    printf (", \"%s\": %d", key, value);
}

/* Print the keys that say where AT is.  */

static void
print_location (struct gomp_location at)
{
  int node = at.in[GOMP_LEVEL_NODE];
  print_optional ("core", at.in[GOMP_LEVEL_CORE]);
  print_optional ("ll_cache", at.in[GOMP_LEVEL_CACHE]);
  print_optional ("node", node == GOMP_UNKNOWN
			    ? node
			    : (int) gomp_topology ()->nodes[node].number);
  print_optional ("socket", at.in[GOMP_LEVEL_SOCKET]);
}

/* Print the keys that describe TOPOLOGY.  */

static void
print_machine (const struct gomp_topology *topology)
{
  printf ("  \"simulated\": %s,\n  \"cpus\": [", boolean (gomp_simulated ()));
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    {
      const struct gomp_cpu *cpu = &topology->cpus[i];
      begin_item (i);
      printf ("{\"cpu\": %u", cpu->number);
      print_location (cpu->at);
      printf (", \"kind\": %u, \"allowed\": %s}", cpu->kind,
	      boolean (cpu->allowed));
    }

  fputs ("\n  ],\n  \"nodes\": [", stdout);
  for (unsigned node = 0; node < gomp_node_count (topology); node++)
    {
      begin_item (node);
      printf ("{\"node\": %u, \"has_memory\": %s, \"cpus\": ",
	      topology->nodes[node].number,
	      boolean (topology->nodes[node].has_memory));
      print_cpus (domain_cpus (GOMP_LEVEL_NODE, node));
      fputs (", \"distances\": [", stdout);
      for (unsigned to = 0; to < gomp_node_count (topology); to++)
	printf (to ? ", %u" : "%u", gomp_node_distance (topology, node, to));
      fputs ("]}", stdout);
    }
  fputs ("\n  ],\n", stdout);
}

/* Print the object for THREAD, which is in GROUP of TEAM.  */

static void
print_thread (const struct team *team, unsigned thread, unsigned group)
{
  struct gomp_placement placement
    = gomp_binding_placement (&team->binding, thread);
  printf ("{\"thread\": %u, \"group\": %u", thread, group);
  print_optional ("place", gomp_seat_place (placement.seat));
  printf (", \"partition\": {\"first\": %u, \"length\": %u}",
	  placement.partition_off, placement.partition_len);
  print_location (gomp_seat_location (placement.seat));
  fputs (", \"cpus\": ", stdout);
  print_cpus (seat_cpus (placement.seat));
  putchar ('}');
}

/* Print the keys that describe the places and TEAM.  */

static void
print_team (const struct team *team)
{
  printf ("  \"proc_bind\": \"%s", policy_name (team->binding.outer));
  if (team->binding.inner != omp_proc_bind_false)
    printf (":%s", policy_name (team->binding.inner));

  fputs ("\",\n  \"places\": [", stdout);
  for (unsigned place = 0; place < gomp_places_list_len; place++)
    {
      begin_item (place);
      print_cpus (seat_cpus (gomp_seat (place, GOMP_NO_PIN)));
    }

  fputs ("\n  ],\n  \"threads\": [", stdout);
  for (unsigned group = 0; group < team->ngroups; group++)
    for (unsigned thread = team->masters[group];
	 thread < team->masters[group + 1]; thread++)
      {
	begin_item (thread);
	print_thread (team, thread, group);
      }

  fputs ("\n  ],\n  \"groups\": [", stdout);
  for (unsigned group = 0; group < team->ngroups; group++)
    {
      begin_item (group);
      printf ("{\"group\": %u, \"first\": %u, \"size\": %u}", group,
	      team->masters[group],
	      team->masters[group + 1] - team->masters[group]);
    }
  fputs ("\n  ]\n", stdout);
}

void
print_json (const struct team *team)
{
  puts ("{");
  print_machine (gomp_topology ());
  print_team (team);
  puts ("}");
}
