/* The size of a NUMA node.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include <dirent.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

int
omp_get_cpu_node_size (void)
{
  unsigned cpu, node = 0;
  char path[64];
  int count = 0;

  getcpu (&cpu, &node);
  snprintf (path, sizeof path, "/sys/devices/system/node/node%u", node);
  DIR *folder = opendir (path);
  if (folder)
    {
      for (struct dirent *entry; (entry = readdir (folder));)
	count += sscanf (entry->d_name, "cpu%u", &cpu) == 1;
      closedir (folder);
    }
  return count ? count : (int) sysconf (_SC_NPROCESSORS_ONLN);
}
