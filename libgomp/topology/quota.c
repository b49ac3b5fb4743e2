/* The CPU time that control groups allow the process.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* /proc/self/cgroup names the process's group in each hierarchy, and
   /proc/self/mountinfo says where each hierarchy can be seen.  A group's quota
   binds all those below it, so the tightest up to the mount point counts.  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "topology/quota.h"
#include "topology/sysfs.h"
#include <limits.h>
#include <stdio.h>
#include <string.h>

enum version
{
  V1,
  V2
};

/* Return whether the comma-separated LIST has the word "cpu".  */

static bool
names_cpu (const char *list)
{
  for (const char *p = list; (p = strstr (p, "cpu")); p++)
    if ((p == list || p[-1] == ',') && (p[3] == ',' || p[3] == '\0'))
      return true;
  return false;
}

/* Return the quota of the group of VERSION whose folder is MOUNT, then PATH.  */

static unsigned
quota_of_group (enum version version, const char *mount, const char *path)
{
  long quota, period;
  if (version == V1)
    {
      quota = gomp_sysfs_number ("%s%s/cpu.cfs_quota_us", mount, path);
      period = quota > 0
		 ? gomp_sysfs_number ("%s%s/cpu.cfs_period_us", mount, path)
		 : 0;
    }
  else
    {
      /* "max 100000" reads as no number, and so as no limit.  */
      char *text = gomp_sysfs_text ("%s%s/cpu.max", mount, path), *rest;
      quota = text ? strtol (text, &rest, 10) : 0;
      period = text ? strtol (rest, NULL, 10) : 0;
      free (text);
    }
  return quota > 0 && period > 0 ? gomp_min ((quota - 1) / period + 1, UINT_MAX)
				 : UINT_MAX;
}

/* Return the tightest quota from GROUP upwards, in a hierarchy of VERSION whose
   folder ROOT is seen at MOUNT.  */

static unsigned
quota_of_path (enum version version, const char *mount, const char *root,
	       const char *group)
{
  /* A container's mount shows only its own part of the hierarchy.  */
  size_t hidden = strcmp (root, "/") == 0 ? 0 : strlen (root);
  if (strncmp (group, root, hidden) != 0
      || (group[hidden] != '/' && group[hidden] != '\0'))
    return UINT_MAX;

  char path[PATH_MAX];
  snprintf (path, sizeof path, "%s", group + hidden);
  unsigned tightest = quota_of_group (version, mount, "");
  /* A group outside our namespace is out of sight.  */
  if (strncmp (path, "/..", 3) != 0)
    for (char *slash; (slash = strrchr (path, '/')) && slash[1]; *slash = '\0')
      tightest = gomp_min (tightest, quota_of_group (version, mount, path));
  return tightest;
}

/* Undo, in place, the octal escapes that mountinfo has in PATH.  */

static char *
unescape (char *path)
{
  char *to = path;
  for (const char *from = path; *from; to++)
    if (from[0] == '\\' && strspn (from + 1, "01234567") >= 3)
      {
	*to
	  = (char) ((from[1] - '0') * 64 + (from[2] - '0') * 8 + from[3] - '0');
	from += 4;
      }
    else
      *to = *from++;
  *to = '\0';
  return path;
}

/* Return the tightest quota that the mount described by LINE shows, given the
   process's GROUPS by version.  */

static unsigned
quota_of_mount (char *line, char *const groups[2])
{
  /* ID PARENT DEVICE ROOT MOUNT OPTIONS... - TYPE SOURCE OPTIONS  */
  char *tail = strstr (line, " - "), *fields[5];
  if (tail == NULL)
    return UINT_MAX;
  tail += 3;
  for (int i = 0; i < 5; i++)
    if (!(fields[i] = strsep (&line, " ")))
      return UINT_MAX;

  enum version version = strncmp (tail, "cgroup2 ", 8) == 0 ? V2 : V1;
  if (groups[version] == NULL
      || (version == V1
	  && (strncmp (tail, "cgroup ", 7) != 0
	      || !names_cpu (strrchr (tail, ' ') + 1))))
    return UINT_MAX;
  return quota_of_path (version, unescape (fields[4]), unescape (fields[3]),
			groups[version]);
}

/* Return the quota for GROUPS, by version, where they are usually mounted.  */

static unsigned
quota_without_mounts (char *const groups[2])
{
  if (groups[V1])
    return gomp_min (
      quota_of_path (V1, "/sys/fs/cgroup/cpu", "/", groups[V1]),
      quota_of_path (V1, "/sys/fs/cgroup/cpu,cpuacct", "/", groups[V1]));
  return groups[V2] ? quota_of_path (V2, "/sys/fs/cgroup", "/", groups[V2])
		    : UINT_MAX;
}

static unsigned
read_quota (void)
{
  /* ID:CONTROLLERS:GROUP, with no controllers for version 2.  */
  char *memberships = gomp_sysfs_text ("/proc/self/cgroup");
  char *groups[2] = { NULL, NULL };
  for (char *rest = memberships, *line; (line = strsep (&rest, "\n"));)
    {
      strsep (&line, ":");
      const char *controllers = strsep (&line, ":");
      if (line && (*controllers == '\0' || names_cpu (controllers)))
	groups[*controllers ? V1 : V2] = line;
    }

  char *mounts = gomp_sysfs_text ("/proc/self/mountinfo");
  unsigned tightest = mounts ? UINT_MAX : quota_without_mounts (groups);
  for (char *rest = mounts, *line; (line = strsep (&rest, "\n"));)
    tightest = gomp_min (tightest, quota_of_mount (line, groups));
  free (mounts);
  free (memberships);
  return tightest;
}

unsigned
gomp_cpu_quota (void)
{
  /* Threads that race here find the same value.  */
  static unsigned known;
  unsigned quota = __atomic_load_n (&known, __ATOMIC_RELAXED);
  if (quota == 0)
    {
      quota = read_quota ();
      __atomic_store_n (&known, quota, __ATOMIC_RELAXED);
    }
  return quota;
}
