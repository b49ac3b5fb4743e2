/* Reading the files under /sys and /proc.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "libgomp.h"
#include "support/variable.h"
#include "topology/sysfs.h"
#include "topology/topology.h"
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Reading stops here.  /proc/cpuinfo takes under 2 KiB for each CPU.  */
#define LONGEST_FILE (16 << 20)

static const char *root = "";

/* Set ROOT from the environment.  */

static void
find_root (void)
{
  static const char variable[] = "GOMP_SYSFS_ROOT";
  if (secure_getenv (variable) == NULL || gomp_variable (variable) == NULL)
    return;

  /* The program may change its working folder before we read.  */
  char *path = realpath (getenv (variable), NULL);
  struct stat status;
  if (path && stat (path, &status) == 0 && S_ISDIR (status.st_mode))
    root = path;
  else
    {
      gomp_variable_refuse (variable, "a directory that exists");
      free (path);
    }
}

const char *
gomp_sysfs_root (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, find_root);
  return root;
}

/* Open PATH, formatted with ARGUMENTS, under the root.  Return -1 if that
   fails.  */

static int
open_path (const char *path, va_list arguments)
{
  char name[PATH_MAX];
  size_t used = snprintf (name, sizeof name, "%s", gomp_sysfs_root ());
  if (used < sizeof name)
    used += vsnprintf (name + used, sizeof name - used, path, arguments);
  if (used >= sizeof name)
    return -1;
  return open (name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
}

/* Return the text of FILE, or NULL, and close it.  */

static char *
read_file (int file)
{
  if (file < 0)
    return NULL;

  size_t size = 256, used = 0;
  char *text = gomp_malloc (size);
  ssize_t got;
  while ((got = TEMP_FAILURE_RETRY (read (file, text + used, size - used - 1)))
	   > 0
	 && size < LONGEST_FILE)
    {
      used += got;
      if (used == size - 1)
	text = gomp_realloc (text, size *= 2);
    }
  close (file);
  text[used] = '\0';
  if (got == 0)
    return text;
  free (text);
  return NULL;
}

/* Likewise for PATH, formatted with ARGUMENTS.  The program sees neither a failure nor a
   cancellation point.  */

static char *
read_path (const char *path, va_list arguments)
{
  int saved_errno = errno, cancel_state;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, &cancel_state);
  char *text = read_file (open_path (path, arguments));
  pthread_setcancelstate (cancel_state, NULL);
  errno = saved_errno;
  return text;
}

/* Call FUNCTION with PATH and the arguments that follow it.  */
#define WITH_ARGUMENTS(function, path)               \
  ({                                                 \
    va_list arguments;                               \
    va_start (arguments, path);                      \
    __auto_type result = function (path, arguments); \
    va_end (arguments);                              \
    result;                                          \
  })

char *
gomp_sysfs_text (const char *path, ...)
{
  return WITH_ARGUMENTS (read_path, path);
}

long
gomp_sysfs_number (const char *path, ...)
{
  char *text = WITH_ARGUMENTS (read_path, path);
  const char *rest = text;
  unsigned long number;
  bool found = text && gomp_scan_number (&rest, INT_MAX, &number);
  free (text);
  return found ? (long) number : -1;
}

bool
gomp_sysfs_list (struct gomp_cpuset *set, const char *path, ...)
{
  char *text = WITH_ARGUMENTS (read_path, path);
  bool found = text && gomp_cpuset_parse_list (set, text);
  free (text);
  return found;
}

bool
gomp_sysfs_mask (struct gomp_cpuset *set, const char *path, ...)
{
  char *text = WITH_ARGUMENTS (read_path, path);
  bool found = text && gomp_cpuset_parse_mask (set, text);
  free (text);
  return found;
}

void
gomp_sysfs_entries (struct gomp_cpuset *set, const char *stem, const char *path,
		    ...)
{
  int file = WITH_ARGUMENTS (open_path, path);
  if (file < 0)
    return;
  DIR *folder = fdopendir (file);
  if (folder == NULL)
    {
      close (file);
      return;
    }

  size_t length = strlen (stem);
  for (struct dirent *entry; (entry = readdir (folder));)
    if (strncmp (entry->d_name, stem, length) == 0)
      {
	const char *rest = entry->d_name + length;
	unsigned long number;
	if (gomp_scan_number (&rest, GOMP_CPU_LIMIT - 1, &number)
	    && *rest == '\0')
	  gomp_cpuset_add (set, number);
      }
  closedir (folder);
}
