/* The system calls that go on to the host, most of them for files.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later  */

#define _GNU_SOURCE
#include "simulator.h"
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* libomp names a file after its process, to find other copies of itself there.
   Every guest has the same number, so each must get a file of its own.  */
#define LIBOMP_FILE "/dev/shm/__KMP_REGISTERED_LIB_"

/* Make the call NUMBER with ARGS on the host.  */

static long
host_call (long number, const arguments args)
{
  long result
    = syscall (number, args[0], args[1], args[2], args[3], args[4], args[5]);
  return result == -1 ? -errno : result;
}

/* Return whether TEXT starts with PREFIX.  */

static bool
starts_with (const char *text, const char *prefix)
{
  return strncmp (text, prefix, strlen (prefix)) == 0;
}

/* Make the call NUMBER with ARGS, of which the one at WHICH is a path.  sysfs
   and procfs are those of the simulated machine.  */

static long
path_call (long number, arguments args, int which)
{
  const char *path = (const char *) args[which];
  if (!in_arena (args[which], 1))
    return -EFAULT;
  if (starts_with (path, LIBOMP_FILE))
    return number == SYS_openat ? memfd_create ("libomp", 0) : 0;

  static char moved[2 * PATH_MAX];
  if (starts_with (path, "/sys/") || starts_with (path, "/proc/"))
    {
      snprintf (moved, sizeof moved, "%s%s", machine.root, path);
      args[which] = (uint64_t) moved;
    }
  return host_call (number, args);
}

/* Pass on the call NUMBER with ARGS, if it is one that the host can make for
   the guest.  These take no virtual time.  */

long
pass_to_host (long number, arguments args)
{
  switch (number)
    {
    case SYS_openat:
    case SYS_newfstatat:
    case SYS_statx:
      return path_call (number, args, 1);
    case SYS_access:
    case SYS_mkdir:
    case SYS_readlink:
    case SYS_rename:
    case SYS_unlink:
      return path_call (number, args, 0);
    case SYS_close:
    case SYS_dup:
    case SYS_dup2:
    case SYS_exit_group:
    case SYS_fcntl:
    case SYS_fstat:
    case SYS_ftruncate:
    case SYS_getcwd:
    case SYS_getdents64:
    case SYS_getegid:
    case SYS_geteuid:
    case SYS_getgid:
    case SYS_getrusage:
    case SYS_getuid:
    case SYS_lseek:
    case SYS_pread64:
    case SYS_prlimit64:
    case SYS_pwrite64:
    case SYS_read:
    case SYS_sysinfo:
    case SYS_times:
    case SYS_uname:
    case SYS_write:
    case SYS_writev:
      return host_call (number, args);
    default:
      return -ENOSYS;
    }
}
