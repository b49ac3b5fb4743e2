/* Messages, variables and child processes for gomp-run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "tools/run/run.h"
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* Write LINE on the standard error.  The auditor has no streams.  */

static void
put (const char *line)
{
  if (write (STDERR_FILENO, line, strlen (line)) < 0)
    return;
}

/* Return what vprintf would print for FORMAT and ARGUMENTS.  */

static char *__attribute__ ((format (printf, 1, 0)))
text_of_list (const char *format, va_list arguments)
{
  char *text;
  if (vasprintf (&text, format, arguments) >= 0)
    return text;
  put ("gomp-run: out of memory\n");
  exit (EXIT_OWN_ERROR);
}

char *
text_of (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  char *text = text_of_list (format, arguments);
  va_end (arguments);
  return text;
}

void
say (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  put (text_of ("gomp-run: %s\n", text_of_list (format, arguments)));
  va_end (arguments);
}

void
fail (int status, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  say ("%s", text_of_list (format, arguments));
  va_end (arguments);
  exit (status);
}

bool
starts_with (const char *text, const char *start)
{
  return strncmp (text, start, strlen (start)) == 0;
}

void
set_variable (const char *name, const char *value)
{
  if ((value ? setenv (name, value, 1) : unsetenv (name)) != 0)
    fail (EXIT_OWN_ERROR, "cannot set %s: %s", name, strerror (errno));
}

const char *
prepend (const char *name, const char *item)
{
  const char *old = getenv (name);
  if (old)
    old = text_of ("%s", old);
  /* An empty item would stand for the current folder.  */
  set_variable (name, old && *old ? text_of ("%s:%s", item, old) : item);
  return old;
}

bool
same_file (const char *a, const char *b)
{
  struct stat first, second;
  return stat (a, &first) == 0 && stat (b, &second) == 0
	 && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

char *
output_of (void (*action) (const char *), const char *argument)
{
  int ends[2];
  if (pipe (ends) != 0)
    return text_of ("%s", "");
  pid_t child = fork ();
  if (child == 0)
    {
      /* A damaged program can crash the loader.  */
      setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 });
      dup2 (ends[1], STDOUT_FILENO);
      dup2 (ends[1], STDERR_FILENO);
      action (argument);
      _exit (EXIT_SUCCESS);
    }

  close (ends[1]);
  char *text = NULL;
  size_t room = 0;
  FILE *stream = fdopen (ends[0], "r");
  if (stream == NULL)
    fail (EXIT_OWN_ERROR, "cannot read a pipe: %s", strerror (errno));
  if (getdelim (&text, &room, '\0', stream) < 0)
    {
      free (text);
      text = text_of ("%s", "");
    }
  fclose (stream);
  if (child > 0)
    waitpid (child, NULL, 0);
  return text;
}
