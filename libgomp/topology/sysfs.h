/* Reading the files under /sys and /proc.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Each function takes the path as printf does, and puts gomp_sysfs_root before
   it.  A file that is missing or malformed is no error.  */

#ifndef GOMP_TOPOLOGY_SYSFS_H
#define GOMP_TOPOLOGY_SYSFS_H 1

#include "topology/cpuset.h"

#define GOMP_SYS_CPU "/sys/devices/system/cpu"
#define GOMP_SYS_NODE "/sys/devices/system/node"

#pragma GCC visibility push(hidden)

/* Return the text of the file at PATH, which the caller frees, or NULL.  */
extern char *gomp_sysfs_text (const char *path, ...)
  __attribute__ ((format (printf, 1, 2)));

/* Return the number in the file at PATH, or -1.  */
extern long gomp_sysfs_number (const char *path, ...)
  __attribute__ ((format (printf, 1, 2)));

/* Fill the empty SET from the list or the mask in the file at PATH, and return
   whether there was one.  */
extern bool gomp_sysfs_list (struct gomp_cpuset *set, const char *path, ...)
  __attribute__ ((format (printf, 2, 3)));
extern bool gomp_sysfs_mask (struct gomp_cpuset *set, const char *path, ...)
  __attribute__ ((format (printf, 2, 3)));

/* Add to SET each number that follows STEM to name an entry of the folder at
   PATH.  */
extern void gomp_sysfs_entries (struct gomp_cpuset *set, const char *stem,
				const char *path, ...)
  __attribute__ ((format (printf, 3, 4)));

#pragma GCC visibility pop

#endif /* GOMP_TOPOLOGY_SYSFS_H */
