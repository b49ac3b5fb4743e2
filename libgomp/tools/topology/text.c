/* gomp-topology's report for a person.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "tools/topology/report.h"
#include <stdio.h>

static const char *const nouns[GOMP_LEVELS]
  = { "CPU", "core", "last-level cache", "node", "socket" };

/* Print COUNT and NOUN, which takes an S in the plural, and then AFTER.  */

static void
print_count (unsigned count, const char *noun, const char *after)
{
  printf ("%u %s%s%s", count, noun, count == 1 ? "" : "s", after);
}

/* Print CPUS and clear them.  */

static void
print_cpus (struct gomp_cpuset cpus)
{
  char *text = gomp_cpuset_format (&cpus, false);
  fputs (text, stdout);
  free (text);
  gomp_cpuset_clear (&cpus);
}

/* Return what to call DOMAIN at LEVEL: a node has the kernel's number.  */

static unsigned
domain_number (enum gomp_level level, int domain)
{
  return level == GOMP_LEVEL_NODE ? gomp_topology ()->nodes[domain].number
				  : (unsigned) domain;
}

/* Return where the run of CPUs that share the domain at LEVEL of the one with
   index FIRST ends, at the latest at LAST.  */

static unsigned
run_end (enum gomp_level level, unsigned first, unsigned last)
{
  const struct gomp_cpu *cpus = gomp_topology ()->cpus;
  unsigned end = first + 1;
  while (end < last && cpus[end].at.in[level] == cpus[first].at.in[level])
    end++;
  return end;
}

/* Return whether the machine has several kinds of core.  */

static bool
is_hybrid (void)
{
  const struct gomp_topology *topology = gomp_topology ();
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    if (topology->cpus[i].kind != 0)
      return true;
  return false;
}

/* Finish the line of the core whose CPUs have the indexes from FIRST to before
   LAST.  */

static void
print_core (unsigned first, unsigned last)
{
  const struct gomp_cpu *cpus = gomp_topology ()->cpus;
  struct gomp_cpuset all = { 0 }, barred = { 0 };
  for (unsigned i = first; i < last; i++)
    {
      gomp_cpuset_add (&all, cpus[i].number);
      if (!cpus[i].allowed)
	gomp_cpuset_add (&barred, cpus[i].number);
    }

  if (is_hybrid ())
    fputs (cpus[first].kind ? " (efficiency)" : " (performance)", stdout);
  fputs (last - first == 1 ? ": CPU " : ": CPUs ", stdout);
  print_cpus (all);
  if (gomp_cpuset_count (&barred) > 0)
    {
      fputs ("; not allowed: ", stdout);
      print_cpus (barred);
    }
  putchar ('\n');
}

/* Draw the domains of the CPUs with the indexes from FIRST to before LAST.
   SHOWN has a bit for each level that is drawn above them, and MARGIN begins
   each line.  If MORE, other branches follow these.  */

static void
draw (unsigned first, unsigned last, unsigned shown, const char *margin,
      bool more)
{
  for (unsigned end; first < last; first = end)
    {
      /* The widest domain that begins here, and of equals the outermost.  */
      enum gomp_level level = GOMP_LEVEL_CORE;
      for (enum gomp_level other = level + 1; other < GOMP_LEVELS; other++)
	if (!(shown >> other & 1)
	    && run_end (other, first, last) >= run_end (level, first, last))
	  level = other;
      end = run_end (level, first, last);

      bool final = end == last && !more;
      int domain = gomp_topology ()->cpus[first].at.in[level];
      printf ("%s%s%s %u", margin, final ? "`- " : "|- ", nouns[level],
	      domain_number (level, domain));
      if (level == GOMP_LEVEL_CORE)
	{
	  print_core (first, end);
	  continue;
	}

      char inner[3 * GOMP_LEVELS + 1];
      snprintf (inner, sizeof inner, "%s%s", margin, final ? "   " : "|  ");
      puts (level == GOMP_LEVEL_NODE
		&& !gomp_topology ()->nodes[domain].has_memory
	      ? " (no memory)"
	      : "");
      draw (first, end, shown | 1 << level, inner, false);
    }
}

/* Print the tree of TOPOLOGY.  */

static void
print_machine (const struct gomp_topology *topology)
{
  fputs ("Machine", stdout);
  if (gomp_simulated ())
    printf (" (simulated from %s)", gomp_sysfs_root ());
  fputs (": ", stdout);
  for (int level = GOMP_LEVELS - 1; level >= 0; level--)
    print_count (topology->count[level], nouns[level], level ? ", " : "\n");

  unsigned bare = 0;
  for (unsigned node = 0; node < gomp_node_count (topology); node++)
    bare += topology->nodes[node].ncpus == 0;
  draw (0, topology->count[GOMP_LEVEL_THREAD], 0, "", bare > 0);
  for (unsigned node = 0; node < gomp_node_count (topology); node++)
    if (topology->nodes[node].ncpus == 0)
      printf ("%snode %u (no CPUs%s)\n", --bare ? "|- " : "`- ",
	      topology->nodes[node].number,
	      topology->nodes[node].has_memory ? "" : ", no memory");
}

/* Print the distances between TOPOLOGY's nodes.  */

static void
print_distances (const struct gomp_topology *topology)
{
  fputs ("\nDistances between nodes:\n     ", stdout);
  for (unsigned to = 0; to < gomp_node_count (topology); to++)
    printf (" %4u", topology->nodes[to].number);
  for (unsigned from = 0; from < gomp_node_count (topology); from++)
    {
      printf ("\n%4u:", topology->nodes[from].number);
      for (unsigned to = 0; to < gomp_node_count (topology); to++)
	printf (" %4u", gomp_node_distance (topology, from, to));
    }
  putchar ('\n');
}

/* Print the row of THREAD, which is in GROUP of TEAM.  */

static void
print_thread (const struct team *team, unsigned thread, unsigned group)
{
  gomp_seat_t seat = gomp_binding_placement (&team->binding, thread).seat;
  struct gomp_location at = gomp_seat_location (seat);

  printf ("%6u %6u ", thread, group);
  if (seat == 0)
    printf ("%6s ", "-");
  else
    printf ("%6d ", gomp_seat_place (seat));
  for (int level = GOMP_LEVEL_SOCKET; level >= GOMP_LEVEL_CORE; level--)
    if (at.in[level] == GOMP_UNKNOWN)
      printf ("%6s ", "-");
    else
      printf ("%6u ", domain_number (level, at.in[level]));
  putchar (' ');
  print_cpus (seat_cpus (seat));
  putchar ('\n');
}

/* Print where TEAM runs.  */

static void
print_team (const struct team *team)
{
  fputs ("\nTeam: ", stdout);
  print_count (team->nthreads, "thread", " in ");
  print_count (team->ngroups, "group", ", ");
  if (gomp_binding_is_off ())
    puts ("not bound");
  else
    {
      printf ("policy %s", policy_name (team->binding.outer));
      if (team->binding.inner != omp_proc_bind_false)
	printf (":%s", policy_name (team->binding.inner));
      fputs (" over ", stdout);
      print_count (gomp_places_list_len, "place", "\n");
    }

  puts ("thread  group  place socket   node  cache   core  CPUs");
  for (unsigned group = 0; group < team->ngroups; group++)
    for (unsigned thread = team->masters[group];
	 thread < team->masters[group + 1]; thread++)
      print_thread (team, thread, group);
}

void
print_text (const struct team *team)
{
  const struct gomp_topology *topology = gomp_topology ();
  print_machine (topology);
  if (gomp_node_count (topology) > 1)
    print_distances (topology);
  print_team (team);
}
