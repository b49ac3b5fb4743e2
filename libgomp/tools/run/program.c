/* Finding and starting a program as a shell does.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "tools/run/run.h"
#include <errno.h>
#include <fcntl.h>
#include <paths.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Return the error that running PATH is sure to give, or zero.  */

static int
obstacle (const char *path)
{
  struct stat status;
  if (stat (path, &status) != 0 || eaccess (path, X_OK) != 0)
    return errno;
  if (S_ISDIR (status.st_mode))
    return EISDIR;
  return S_ISREG (status.st_mode) ? 0 : EACCES;
}

/* Fail because running PATH gave ERROR.  */

static void __attribute__ ((noreturn)) cannot_run (const char *path, int error)
{
  fail (error == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN,
	"cannot run '%s': %s", path,
	error == ENOENT && access (path, F_OK) == 0
	  ? "its interpreter or loader is missing"
	  : strerror (error));
}

const char *
find_program (const char *name)
{
  if (strchr (name, '/'))
    {
      int error = obstacle (name);
      if (error != 0)
	cannot_run (name, error);
      return name;
    }

  const char *folders = getenv ("PATH"), *denied = NULL;
  char *rest = text_of ("%s", folders ? folders : _PATH_DEFPATH);
  for (const char *folder; (folder = strsep (&rest, ":"));)
    {
      const char *path = text_of ("%s/%s", *folder ? folder : ".", name);
      int error = obstacle (path);
      if (error == 0)
	return path;
      if (error == EACCES && denied == NULL && access (path, F_OK) == 0)
	denied = path;
    }
  if (denied)
    cannot_run (denied, EACCES);
  if (obstacle (name) == 0)
    fail (EXIT_NOT_FOUND, "'%s' is not in PATH; did you mean './%s'?", name,
	  name);
  if (obstacle (name) == EACCES && access (name, R_OK) == 0)
    fail (EXIT_NOT_FOUND,
	  "'%s' is not in PATH; if it is a script, name its interpreter first",
	  name);
  fail (EXIT_NOT_FOUND, "'%s' is not in PATH", name);
}

/* Return whether the file at PATH could be a shell script.  */

static bool
is_text (const char *path)
{
  char start[80];
  int file = open (path, O_RDONLY | O_CLOEXEC);
  ssize_t size = file < 0 ? -1 : read (file, start, sizeof start);
  return size == 0
	 || (size > 0 && start[0] != '\177' && !memchr (start, '\0', size));
}

void
become (const char *path, char **command)
{
  execv (path, command);
  int error = errno;
  /* execvp gives a script without "#!" to the shell, but would give it a
     damaged binary too.  */
  if (error == ENOEXEC && is_text (path))
    {
      execvp (path, command);
      error = errno;
    }
  cannot_run (path, error);
}
