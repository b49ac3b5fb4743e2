/* gomp-run: run a program that is already built on our libgomp.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The options become variables, the loader is pointed at our library, and this
   process then becomes the program.  So its status, its signals and its process
   id are the program's own.  */

#define _GNU_SOURCE
#include "tools/run/run.h"
#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

/* Return the path of the library that belongs with this tool.  */

static const char *
find_library (void)
{
  /* As installed, and as "make runtime" leaves it.  */
  static const char *const folders[] = { "/lib/gomp", "" };

  char *self = realpath ("/proc/self/exe", NULL);
  if (self == NULL)
    self = realpath ((const char *) getauxval (AT_EXECFN), NULL);
  if (self == NULL)
    fail (EXIT_OWN_ERROR, "cannot find its own file: %s", strerror (errno));

  const char *top = dirname (dirname (self));
  if (strpbrk (top, ":;"))
    fail (EXIT_OWN_ERROR,
	  "the loader cannot search '%s', whose name has a ':' or a ';'; "
	  "move or rename that folder",
	  top);
  for (size_t i = 0; i < sizeof folders / sizeof *folders; i++)
    {
      const char *library = text_of ("%s%s/" SONAME, top, folders[i]);
      if (access (library, R_OK) == 0)
	{
	  free (self);
	  return library;
	}
    }
  fail (EXIT_OWN_ERROR,
	"cannot find " SONAME " in %s%s or in %s; link to gomp-run rather than "
	"copying it",
	top, folders[0], top);
}

/* Our warnings can raise SIGPIPE, and our children raise SIGCHLD.  Neither is the
   program's affair.  Block those of the two that are not already pending, which
   become *HELD, and store the old mask in *BEFORE.  */

static void
hold_signals (sigset_t *held, sigset_t *before)
{
  static const int signals[] = { SIGPIPE, SIGCHLD };
  sigset_t pending;
  sigpending (&pending);
  sigemptyset (held);
  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
    if (!sigismember (&pending, signals[i]))
      sigaddset (held, signals[i]);
  sigprocmask (SIG_BLOCK, held, before);
}

/* Drop the HELD signals that have come, and go back to the mask BEFORE.  */

static void
drop_signals (const sigset_t *held, const sigset_t *before)
{
  while (sigtimedwait (held, NULL, &(struct timespec){ 0 }) > 0)
    ;
  sigprocmask (SIG_SETMASK, before, NULL);
}

int
main (int argc, char **argv)
{
  sigset_t held, before;
  hold_signals (&held, &before);
  char **command = read_options (argc, argv);
  const char *library = find_library ();
  check_options (library);

  const char *program = find_program (command[0]);
  if (steer (program, library))
    watch (program, library);
  drop_signals (&held, &before);
  become (program, command);
}
