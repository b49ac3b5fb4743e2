/* Executing a process again, before any of its program's code has run.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "tools/run/audit/audit.h"
#include "tools/run/loader_variables.h"
#include "tools/run/run.h"
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

/* Return the path by which this process was executed.  */

static const char *
executed_path (void)
{
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel gives an integer.  */
  return (const char *) getauxval (AT_EXECFN) ?: "";
}

/* Return the arguments that the kernel gave this process, or null.  The program's own
   lack those that the loader takes when it is run as a command.  */

static char **
read_arguments (void)
{
  int file = open ("/proc/self/cmdline", O_RDONLY | O_CLOEXEC);
  char chunk[PATH_MAX];
  size_t size = 0;
  for (ssize_t got;
       (got = pread (file, chunk, sizeof chunk, (off_t) size)) > 0;)
    size += got;

  /* Every byte may end a word.  The text follows the pointers.  */
  char **words = calloc (size + 1, sizeof *words + 1);
  char *text = words ? (char *) (words + size + 1) : NULL;
  bool whole
    = text && size > 0 && pread (file, text, size, 0) == (ssize_t) size;
  close (file);
  if (!whole)
    {
      free (words);
      return NULL;
    }
  for (size_t at = 0, count = 0; at < size; at += strlen (text + at) + 1)
    words[count++] = text + at;
  return words;
}

void
restart (const char *name, const char *value)
{
  /* Valgrind would let the new process run free.  */
  if (strstr (getenv ("LD_PRELOAD") ?: "", "/vgpreload_"))
    return;

  size_t count = 0, kept = 0;
  while (environ[count])
    count++;
  char **variables = calloc (count + 2, sizeof *variables);
  char **words = read_arguments (), self[PATH_MAX] = "";
  if (variables && words
      && readlink ("/proc/self/exe", self, sizeof self - 1) > 0)
    {
      const char *start = text_of ("%s=", name);
      for (size_t i = 0; i < count; i++)
	if (!starts_with (environ[i], start))
	  variables[kept++] = environ[i];
      variables[kept] = value ? text_of ("%s%s", start, value) : NULL;
      /* The process is named after the path, which may be a link.  */
      const char *path = executed_path ();
      execve (same_file (path, self) ? path : self, words, variables);
    }
  free (variables);
  free (words);
}

void
withdraw (void)
{
  restart ("LD_AUDIT", without_auditor (getenv ("LD_AUDIT")));
}

/* With any auditor, glibc's clean-up for Valgrind frees blocks that malloc never gave,
   and the loader fails an assertion if the C library is itself run as a command.  */

void
withdraw_if_harmful (void)
{
  const char *name = basename (executed_path ());
  if (starts_with (name, "valgrind") || starts_with (name, "libc.so"))
    withdraw ();
}
