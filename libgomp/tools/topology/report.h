/* What gomp-topology reports.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_TOPOLOGY_REPORT_H
#define GOMP_TOPOLOGY_REPORT_H 1

#include "topology/binding.h"
#include "topology/cpuset.h"

/* The outermost team that a program would have.  */

struct team
{
  unsigned nthreads, ngroups;
  struct gomp_binding binding;
  /* Each group's first thread, and then NTHREADS.  */
  unsigned *masters;
};

/* Return the name of POLICY.  */
extern const char *policy_name (omp_proc_bind_t policy);

/* Return the CPUs of SEAT, or all that are allowed if it is zero.  The caller
   clears the set.  */
extern struct gomp_cpuset seat_cpus (gomp_seat_t seat);

/* Likewise for the online CPUs of DOMAIN at LEVEL.  */
extern struct gomp_cpuset domain_cpus (enum gomp_level level, int domain);

/* Print the machine and TEAM, for a person and for a program.  */
extern void print_text (const struct team *team);
extern void print_json (const struct team *team);

#endif /* GOMP_TOPOLOGY_REPORT_H */
