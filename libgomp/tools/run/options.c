/* The options of gomp-run, each of which sets a variable.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "tools/run/run.h"
#include <dlfcn.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* tool.mk defines this.  */
#ifndef GCC_RELEASE
#define GCC_RELEASE "unknown"
#endif

#define MOST_THREADS 1000000
#define TRY_HELP "Try 'gomp-run --help'."

static const char help[]
  = "Usage: gomp-run [OPTION]... PROGRAM [ARGUMENT]...\n"
    "Run PROGRAM on numa-gcc's libgomp, and say so if it would not use it.\n"
    "\n"
    "  -t, --threads=N        the size of a team, or a list for nested teams\n"
    "  -g, --groups=SIZE      the most threads in a group: a number, cores,\n"
    "                         ll_caches, numa_domains or sockets\n"
    "  -b, --bind=POLICY      true, false, primary, close, spread, or such as\n"
    "                         close:spread\n"
    "  -p, --places=PLACES    threads, cores, ll_caches, numa_domains,\n"
    "                         sockets, or a list such as {0:4},{4:4}\n"
    "  -s, --schedule=KIND[,CHUNK]\n"
    "                         for schedule(runtime) loops: hierarchical,\n"
    "                         static, dynamic, guided or auto\n"
    "  -d, --dynamic=KIND     for schedule(dynamic) loops: hierarchical or\n"
    "                         dynamic\n"
    "      --stats            print a table of loops, tasks and waits at exit\n"
    "      --trace=FILE       write a timeline; %p is the process id\n"
    "  -h, --help             print this help\n"
    "      --version          print the version\n"
    "\n"
    "Options end at PROGRAM or at '--'.  The exit status is PROGRAM's, or 125\n"
    "if gomp-run fails, 126 if PROGRAM cannot be run, and 127 if it is not\n"
    "found.\n";

/* The keys of the options that have no letter.  */
enum
{
  STATS = 256,
  TRACE,
  VERSION
};

static const struct option options[]
  = { { "threads", required_argument, NULL, 't' },
      { "groups", required_argument, NULL, 'g' },
      { "bind", required_argument, NULL, 'b' },
      { "places", required_argument, NULL, 'p' },
      { "schedule", required_argument, NULL, 's' },
      { "dynamic", required_argument, NULL, 'd' },
      { "trace", required_argument, NULL, TRACE },
      { "stats", no_argument, NULL, STATS },
      { "help", no_argument, NULL, 'h' },
      { "version", no_argument, NULL, VERSION },
      { NULL, 0, NULL, 0 } };

/* The variable of each option that takes a value, in the same order.  */
static const char *const variables[] = {
  "OMP_NUM_THREADS", "OMP_MAX_THREAD_GROUP_SIZE", "OMP_PROC_BIND", "OMP_PLACES",
  "OMP_SCHEDULE",    "GOMP_DYNAMIC_SCHEDULE",	  "GOMP_TRACE"
};

#define NVARIABLES (sizeof variables / sizeof *variables)

/* The values that the user gave them.  */
static const char *values[NVARIABLES];

/* Print TEXT, and exit.  */

static void __attribute__ ((noreturn)) answer (const char *text)
{
  if (fputs (text, stdout) == EOF || fflush (stdout) != 0)
    fail (EXIT_OWN_ERROR, "cannot write: %s", strerror (errno));
  exit (EXIT_SUCCESS);
}

/* Fail because the value of the option at INDEX has PROBLEM.  */

static void __attribute__ ((noreturn))
refuse (size_t index, const char *problem)
{
  fail (EXIT_OWN_ERROR, "bad value '%s' for --%s: %s\n" TRY_HELP, values[index],
	options[index].name, problem);
}

/* Return whether TEXT is a list of team sizes.  The library itself takes
   numbers that no machine could start.  */

static bool
is_thread_list (const char *text)
{
  char *end;
  do
    {
      long count = strtol (text, &end, 10);
      if (count < 1 || count > MOST_THREADS)
	return false;
      text = end + 1;
    }
  while (*end == ',');
  return *end == '\0';
}

/* Return whether NAME looks like what follows --trace when its file is left out.  */

static bool
is_option_or_program (const char *name)
{
  struct stat status;
  char first = '\0';
  FILE *file = stat (name, &status) == 0 && S_ISREG (status.st_mode)
		   && (status.st_mode & S_IXUSR)
		 ? fopen (name, "re")
		 : NULL;
  if (file == NULL)
    return name[0] == '-';
  /* Some file systems make every file executable, traces too.  */
  bool is_trace = fread (&first, 1, 1, file) == 0 || first == '{';
  fclose (file);
  return !is_trace;
}

/* Return the trace's NAME in a form that survives a change of folder.  */

static const char *
absolute (const char *name)
{
  if (name[0] == '/')
    return name;
  /* The shell does not expand a tilde that follows an equals sign.  */
  const char *home = starts_with (name, "~/") ? getenv ("HOME") : NULL;
  const char *folder = home ? home : getcwd (NULL, 0);
  name += home ? strlen ("~/") : 0;
  if (folder == NULL)
    fail (EXIT_OWN_ERROR, "cannot find the current folder, for '%s': %s", name,
	  strerror (errno));

  /* The library would expand a "%p" in the folder's name.  */
  const char *path = "";
  for (const char *percent; (percent = strchr (folder, '%'));
       folder = percent + 1)
    path = text_of ("%s%.*s%%%%", path, (int) (percent - folder), folder);
  return text_of ("%s%s/%s", path, folder, name);
}

/* Give VALUE to the variable of the option with KEY.  */

static void
set_option (int key, const char *value)
{
  for (size_t i = 0; i < NVARIABLES; i++)
    if (options[i].val == key)
      {
	values[i] = value;
	if (value[strspn (value, " \t\n\v\f\r")] == '\0')
	  refuse (i, "it is empty");
	if (key == 't' && !is_thread_list (value))
	  refuse (i, "expected a number from 1 to 1000000, or a list of them");
	if (key == TRACE && is_option_or_program (value))
	  refuse (i,
		  "expected the name of the trace, not an option or a program");
	set_variable (variables[i], key == TRACE ? absolute (value) : value);
      }
}

char **
read_options (int argc, char **argv)
{
  /* This is the name in getopt's messages.  */
  if (argc > 0)
    argv[0] = text_of ("gomp-run");

  int key;
  while ((key = getopt_long (argc, argv, "+t:g:b:p:s:d:h", options, NULL)) >= 0)
    switch (key)
      {
      case 'h':
	answer (help);
      case VERSION:
	answer ("gomp-run (numa-gcc) " GCC_RELEASE "\n");
      case STATS:
	set_variable ("GOMP_STATS", "1");
	break;
      case '?':
	fputs (TRY_HELP "\n", stderr);
	exit (EXIT_OWN_ERROR);
      default:
	set_option (key, optarg);
      }
  for (size_t i = 0; i < NVARIABLES && optind >= argc; i++)
    if (values[i] && values[i] == argv[argc - 1])
      fail (EXIT_OWN_ERROR,
	    "no program to run, as '%s' is the value of --%s\n" TRY_HELP,
	    values[i], options[i].name);
  if (optind >= argc)
    fail (EXIT_OWN_ERROR, "no program to run\n" TRY_HELP);
  return argv + optind;
}

#define UNLOADABLE "cannot load the library: "

/* Load LIBRARY, which then complains of the variables that it cannot use.  */

static void
load (const char *library)
{
  unsetenv ("GOMP_STATS");
  unsetenv ("GOMP_TRACE");
  if (dlopen (library, RTLD_LAZY) == NULL)
    fprintf (stderr, UNLOADABLE "%s\n", dlerror ());
}

/* Return the reason in the library's COMPLAINT, without what it would do
   instead.  */

static const char *
reason_in (char *complaint)
{
  char *instead = strrchr (complaint, ';');
  if (instead)
    *instead = '\0';
  const char *reason = strstr (complaint, "at position ");
  if (reason == NULL)
    reason = strstr (complaint, "expected ");
  return reason ? reason : complaint;
}

/* The grammars are the library's, so it is the judge.  */

void
check_options (const char *library)
{
  static const char prefix[] = "libgomp: ";

  char *rest = output_of (load, library);
  for (char *line; (line = strsep (&rest, "\n"));)
    if (starts_with (line, UNLOADABLE))
      fail (EXIT_OWN_ERROR, "%s", line);
    else if (starts_with (line, prefix) && !strstr (line, "places reduced"))
      for (size_t i = 0; i < NVARIABLES; i++)
	if (values[i] && strstr (line, variables[i]))
	  refuse (i, reason_in (line + strlen (prefix)));
}
