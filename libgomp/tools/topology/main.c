/* gomp-topology: show the machine, and where a team would run on it.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* This is linked with the library's objects, whose constructors have read the
   environment by the time that main runs.  It starts no thread.  */

#define _GNU_SOURCE
#include "tools/topology/report.h"
#include "hierarchical_schedule/groups.h"
#include "support/variable.h"
#include "topology/discover.h"
#include "topology/places.h"
#include <errno.h>
#include <stdio.h>
#include <string.h>

#define MOST_THREADS 1000000
#define EXIT_USAGE 2

static const char help[]
  = "Usage: gomp-topology [--json] [THREADS]\n"
    "Draw the machine, and show where a team of THREADS would run and how it\n"
    "would be grouped.  By default the team is that of a plain parallel "
    "region.\n"
    "\n"
    "      --json  print the same as JSON\n"
    "  -h, --help  print this help\n"
    "\n"
    "These variables count, as they would for a program:\n"
    "  OMP_NUM_THREADS, OMP_THREAD_LIMIT  the size of the team\n"
    "  OMP_PLACES, GOMP_CPU_AFFINITY      the places\n"
    "  OMP_PROC_BIND                      the policy, such as close:spread\n"
    "  OMP_MAX_THREAD_GROUP_SIZE          the groups, such as numa_domains\n"
    "  GOMP_SYSFS_ROOT                    a folder with another machine's "
    "sys/\n";

const char *
policy_name (omp_proc_bind_t policy)
{
  static const char *const names[]
    = { "false", "true", "primary", "close", "spread" };
  return names[policy];
}

struct gomp_cpuset
seat_cpus (gomp_seat_t seat)
{
  struct gomp_cpuset cpus = { 0 };
  if (seat != 0)
    gomp_seat_cpus (&cpus, seat);
  else
    GOMP_FOR_EACH (cpu, gomp_allowed_cpus ())
      gomp_cpuset_add (&cpus, cpu);
  return cpus;
}

struct gomp_cpuset
domain_cpus (enum gomp_level level, int domain)
{
  const struct gomp_topology *topology = gomp_topology ();
  struct gomp_cpuset cpus = { 0 };
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    if (topology->cpus[i].at.in[level] == domain)
      gomp_cpuset_add (&cpus, topology->cpus[i].number);
  return cpus;
}

/* Say that ARGUMENT has PROBLEM, and exit.  */

static void __attribute__ ((noreturn))
refuse (const char *problem, const char *argument)
{
  fprintf (stderr, "gomp-topology: %s '%s'\nTry 'gomp-topology --help'.\n",
	   problem, argument);
  exit (EXIT_USAGE);
}

/* Return the number of threads that ARGUMENT asks for.  */

static unsigned
parse_threads (const char *argument)
{
  const char *rest = argument;
  unsigned long count;
  if (!gomp_scan_number (&rest, MOST_THREADS, &count) || count == 0 || *rest)
    refuse ("THREADS must be a number from 1 to 1000000, not", argument);
  return count;
}

/* Return the team of a region that asks for REQUESTED threads, or for the
   default if that is zero.  */

static struct team
plan_team (unsigned requested)
{
  struct team team = { .nthreads = gomp_resolve_num_threads (requested, 0) };
  if (team.nthreads > MOST_THREADS)
    refuse ("OMP_NUM_THREADS must be at most 1000000, not",
	    getenv ("OMP_NUM_THREADS"));
  gomp_binding_init (&team.binding, team.nthreads, 0);
  team.masters = gomp_malloc ((team.nthreads + 1) * sizeof *team.masters);
  team.ngroups
    = gomp_groups_of_team (&team.binding, team.nthreads, team.masters);
  return team;
}

/* Return the exit status, which says whether all the output was written.  */

static int
finish (void)
{
  if (fflush (stdout) == 0 && !ferror (stdout))
    return EXIT_SUCCESS;
  fprintf (stderr, "gomp-topology: cannot write: %s\n", strerror (errno));
  return EXIT_FAILURE;
}

int
main (int argc, char **argv)
{
  bool json = false;
  unsigned requested = 0;

  for (int i = 1; i < argc; i++)
    if (strcmp (argv[i], "--help") == 0 || strcmp (argv[i], "-h") == 0)
      {
	fputs (help, stdout);
	return finish ();
      }
    else if (strcmp (argv[i], "--json") == 0)
      json = true;
    else if (argv[i][0] == '-' && strspn (argv[i] + 1, "0123456789") == 0)
      refuse ("unknown option", argv[i]);
    else if (requested != 0)
      refuse ("extra argument", argv[i]);
    else
      requested = parse_threads (argv[i]);

  struct team team = plan_team (requested);
  (json ? print_json : print_text) (&team);
  free (team.masters);
  return finish ();
}
