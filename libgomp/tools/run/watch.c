/* Noticing an OpenMP library that a program loads later.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* An interpreter loads a module's OpenMP library long after it starts.  That may be
   LLVM's, or a launcher may have cleared the variable that names the auditor.
   So a process that is no child of the program reads its memory map from time
   to time.  It ends with the program, after one warning, or after a minute.  */

#define _GNU_SOURCE
#include "tools/run/loader_variables.h"
#include "tools/run/run.h"
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* For headers older than Linux 5.9.  The calls then fail, and nothing is
   watched.  */
#ifndef SYS_close_range
#define SYS_close_range (-1)
#endif
#ifndef SYS_pidfd_open
#define SYS_pidfd_open (-1)
#endif

/* Modules are mostly loaded early, so each pause is this share of the time gone
   by, plus the shortest.  That makes about sixty looks in all.  */
#define PAUSE_DIVISOR 8
#define SHORTEST_PAUSE_MS 5
#define WATCH_MS 60000

/* Return whether the file at PATH is named as OpenMP libraries are.  */

static bool
is_openmp_library (const char *path)
{
  static const char *const starts[]
    = { "libgomp.so", "libgomp-", "libomp.so", "libomp-", "libiomp5" };

  const char *name = basename (path);
  for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
    if (starts_with (name, starts[i]))
      return !starts_with (name, "libgomp-plugin-");
  return false;
}

/* Return an OpenMP library other than LIBRARY in the memory map that is the
   file MAPS, or null.  Where the auditor is, copies of libgomp are its affair.  */

static const char *
find_other (const char *maps, const char *library)
{
  FILE *stream = fopen (maps, "r");
  if (stream == NULL)
    return NULL;

  const char *other = NULL, *copy = NULL;
  bool audited = false;
  char *line = NULL;
  size_t room = 0;
  while (other == NULL && getline (&line, &room, stream) > 0)
    {
      line[strcspn (line, "\n")] = '\0';
      const char *path = strchr (line, '/');
      audited |= path && auditor_in (path);
      if (path && is_openmp_library (path) && access (path, F_OK) == 0
	  && !same_file (path, library))
	*(starts_with (basename (path), "libgomp") ? &copy : &other)
	  = text_of ("%s", path);
    }
  free (line);
  /* An exit or an exec ends the map early, perhaps before the auditor, and leaves it empty.  */
  char first;
  bool is_whole = pread (fileno (stream), &first, 1, 0) == 1;
  fclose (stream);
  return other || audited || !is_whole ? other : copy;
}

/* Return how to have LIBRARY loaded in place of OTHER.  */

static const char *
remedy (const char *other, const char *library)
{
  if (starts_with (basename (other), "libgomp.so"))
    return text_of ("set LD_PRELOAD=%s", library);
  if (starts_with (basename (other), "libgomp-"))
    return "replace that file with a link to ours";
  return "use a build of that part by gcc";
}

/* Watch the process with the id TARGET and the descriptor HANDLE, which runs
   PROGRAM and should load no OpenMP library but LIBRARY.  */

static void
keep_watch (pid_t target, int handle, const char *program, const char *library)
{
  /* Hold none of the program's pipes open but its standard error.  */
  if (dup2 (handle, STDIN_FILENO) < 0)
    return;
  close (STDOUT_FILENO);
  if (syscall (SYS_close_range, STDERR_FILENO + 1, ~0U, 0) != 0)
    return;

  const char *maps = text_of ("/proc/%d/maps", (int) target), *other = NULL;
  const char *errors = text_of ("/proc/%d/fd/2", (int) target);
  struct pollfd end = { .fd = STDIN_FILENO, .events = POLLIN };
  for (int gone = 0, pause; other == NULL && gone < WATCH_MS; gone += pause)
    {
      pause = SHORTEST_PAUSE_MS + gone / PAUSE_DIVISOR;
      /* Whoever reads the standard error may be waiting for its end.  */
      if (poll (&end, 1, pause) != 0 || !same_file (errors, "/proc/self/fd/2"))
	return;
      other = find_other (maps, library);
    }
  if (other)
    say ("warning: part of %s will not use numa-gcc's libgomp: it has loaded "
	 "another OpenMP library, %s; %s",
	 program, other, remedy (other, library));
}

void
watch (const char *program, const char *library)
{
  /* These would adopt the watcher, and be surprised by a child.  */
  int adopts = 0;
  pid_t target = getpid ();
  if (target == 1 || prctl (PR_GET_CHILD_SUBREAPER, &adopts) != 0 || adopts)
    return;

  int handle = (int) syscall (SYS_pidfd_open, target, 0);
  if (handle < 0)
    return;
  pid_t child = fork ();
  if (child == 0)
    {
      if (fork () == 0)
	keep_watch (target, handle, program, library);
      _exit (EXIT_SUCCESS);
    }
  close (handle);
  if (child > 0)
    waitpid (child, NULL, 0);
}
