/* Telling performance cores from efficiency cores.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#include "libgomp.h"
#include "topology/discover.h"
#include "topology/sysfs.h"

/* A step in speed of more than this percentage starts another kind of core.  On
   a recorded hybrid Intel processor, the favoured performance cores are 4%
   ahead of the others, which are 28% ahead of the efficiency cores.  */
#define KIND_STEP 10

/* The files of a CPU that grow with its speed, the most trusted first.  */
static const char *const measures[]
  = { "cpu_capacity", "cpufreq/cpuinfo_max_freq", "cpufreq/base_frequency",
      "acpi_cppc/nominal_perf", NULL };

/* Mark the efficiency cores of TOPOLOGY if the kernel names them, as it does
   for the counters of Intel's.  Return whether it does.  */

static bool
read_named_kinds (struct gomp_topology *topology)
{
  struct gomp_cpuset fast = { 0 };
  gomp_sysfs_list (&fast, "/sys/devices/cpu_core/cpus");
  bool named = gomp_cpuset_count (&fast) > 0;
  for (unsigned i = 0; named && i < topology->count[GOMP_LEVEL_THREAD]; i++)
    topology->cpus[i].kind = !gomp_cpuset_has (&fast, topology->cpus[i].number);
  gomp_cpuset_clear (&fast);
  return named;
}

/* Store MEASURE of each of TOPOLOGY's CPUs in SPEEDS.  Return whether every
   core has it.  */

static bool
read_speeds (const struct gomp_topology *topology, const char *measure,
	     long *speeds)
{
  for (unsigned i = 0; i < topology->count[GOMP_LEVEL_THREAD]; i++)
    {
      const struct gomp_cpu *cpu = &topology->cpus[i];
      unsigned first = cpu->at.in[GOMP_LEVEL_CORE];
      speeds[i] = first < i ? speeds[first]
			    : gomp_sysfs_number (GOMP_SYS_CPU "/cpu%u/%s",
						 cpu->number, measure);
      if (speeds[i] <= 0)
	return false;
    }
  return true;
}

/* Set the kinds of TOPOLOGY's CPUs from their SPEEDS.  Return whether there are
   several.  */

static bool
rank_speeds (struct gomp_topology *topology, const long *speeds)
{
  unsigned ncpus = topology->count[GOMP_LEVEL_THREAD], kind = 0;

  /* Go down through the speeds that occur, of which there are few.  */
  for (int64_t above = 0;;)
    {
      int64_t speed = 0;
      for (unsigned i = 0; i < ncpus; i++)
	if (speeds[i] > speed && (above == 0 || speeds[i] < above))
	  speed = speeds[i];
      if (speed == 0)
	return kind > 0;

      kind += above * 100 > speed * (100 + KIND_STEP);
      for (unsigned i = 0; i < ncpus; i++)
	if (speeds[i] == speed)
	  topology->cpus[i].kind = kind;
      above = speed;
    }
}

void
gomp_read_core_kinds (struct gomp_topology *topology)
{
  if (read_named_kinds (topology))
    return;

  long *speeds
    = gomp_malloc (topology->count[GOMP_LEVEL_THREAD] * sizeof *speeds);
  for (const char *const *measure = measures; *measure; measure++)
    if (read_speeds (topology, *measure, speeds)
	&& rank_speeds (topology, speeds))
      break;
  free (speeds);
}
