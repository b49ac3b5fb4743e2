/* The steps that make the picture of the machine.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TOPOLOGY_DISCOVER_H
#define GOMP_TOPOLOGY_DISCOVER_H 1

#include "topology/cpuset.h"
#include "topology/topology.h"

#pragma GCC visibility push(hidden)

/* Return the CPUs that the process was given, which is never none.  */
extern const struct gomp_cpuset *gomp_allowed_cpus (void);

/* Fill the empty SET with the online CPUs, or leave it empty if no file names
   them.  */
extern void gomp_read_online_cpus (struct gomp_cpuset *set);

/* Fill *TOPOLOGY from sysfs, for a process that is given ALLOWED.  */
extern void gomp_read_topology (struct gomp_topology *topology,
				const struct gomp_cpuset *allowed);

/* Set the kind of each of TOPOLOGY's CPUs.  */
extern void gomp_read_core_kinds (struct gomp_topology *topology);

/* Put TOPOLOGY's CPUs in topological order, and count and number its domains in
   that order.  Until then the CPUs are in the order of their numbers, and a
   domain other than a node is named by the index of its first CPU.  */
extern void gomp_order_topology (struct gomp_topology *topology);

#pragma GCC visibility pop

#endif /* GOMP_TOPOLOGY_DISCOVER_H */
