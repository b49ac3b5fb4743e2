/* What a program would load as it starts.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Only the loader knows its rules of search, so it is asked for the list.  We
   ask our own and not the one that the program names, which could be anything.
   It maps the files, but runs no code of theirs.  */

#define _GNU_SOURCE
#include "tools/run/survey.h"
#include "tools/run/release.h"
#include "tools/run/run.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Become the loader, listing the libraries of PROGRAM.  */

static void
list_libraries (const char *program)
{
  struct object self;
  if (object_open (&self, "/proc/self/exe") != OBJECT_NATIVE)
    return;
  const char *loader = self.loader;
  /* $ORIGIN is the folder of the file itself, and not of a link to it.  */
  char *file = realpath (program, NULL);
  unsetenv ("LD_DEBUG");
  unsetenv ("LD_VERBOSE");
  unsetenv ("LD_WARN");
  if (loader && file)
    execl (loader, loader, "--list", file, (char *) NULL);
  free (file);
}

/* Return whether OBJECT, whose file has NAME, can bring in further code.  */

static bool
is_open_ended (const struct object *object, const char *name)
{
  static const char *const doors[] = { "dlopen",
				       "dlmopen",
				       "execl",
				       "execv",
				       "fexecve",
				       "posix_spawn",
				       "system",
				       "popen",
				       "_gfortran_system_sub",
				       "_gfortran_execute_command_line" };

  /* Every Fortran program has this, whether it runs commands or not.  */
  if (starts_with (name, "libgfortran."))
    return false;
  for (size_t i = 0; i < sizeof doors / sizeof *doors; i++)
    if (object_imports (object, doors[i]))
      return true;
  return object->names == NULL;
}

/* Return whether libgomp.a is linked into OBJECT.  Stripping leaves its imports
   and its strings.  The import spares us reading most large files.  */

static bool
embeds_libgomp (const struct object *object)
{
  return object_imports (object, "pthread_attr_setstacksize")
	 && object_holds (object, "\nlibgomp: ")
	 && object_holds (object, "GOMP_SPINCOUNT");
}

bool
embeds_ours (const struct object *object)
{
  return object_holds (object, "OMP_HIERARCHICAL_STEALING")
	 && object_holds (object, "\nlibgomp: ");
}

/* Return where in SURVEY to note OBJECT, which was asked for as NAME, or null
   if it holds no OpenMP library.  */

static const char **
finding_for (struct survey *survey, const struct object *object,
	     const char *name)
{
  if (strcmp (name, SONAME) == 0)
    return &survey->namesake;
  if (object_exports (object, "__kmpc_fork_call"))
    return &survey->llvm;
  if (starts_with (basename (name), "libgomp")
      && object_exports (object, "GOMP_parallel"))
    return &survey->renamed;
  return embeds_libgomp (object) ? &survey->embedder : NULL;
}

/* Add to SURVEY the file at PATH, which was asked for as NAME.  */

static void
examine (struct survey *survey, const char *name, const char *path)
{
  struct object object;
  if (object_open (&object, path) == OBJECT_NATIVE)
    {
      const char **finding = finding_for (survey, &object, name);
      if (finding == &survey->embedder && embeds_ours (&object))
	survey->loads_ours = true;
      else if (finding && *finding == NULL)
	*finding = path;
      unsigned compiler
	= object_imports (&object, "GOMP_") || object_imports (&object, "omp_")
	    ? object_compiler (&object)
	    : 0;
      if (compiler > survey->compiler)
	{
	  survey->compiler = compiler;
	  survey->compiled = path;
	}
      survey->open_ended |= is_open_ended (&object, basename (name));
      survey->sanitized |= starts_with (basename (name), "libasan.");
    }
  object_close (&object);
}

/* Add to SURVEY the library in LINE, which is "NAME => PATH (ADDRESS)" or
   "PATH (ADDRESS)".  LIBRARY is ours.  */

static void
read_library (struct survey *survey, char *line, const char *library)
{
  static const char arrow[] = " => ";

  char *address = strrchr (line, '(');
  if (address == NULL || address == line)
    return;
  address[-1] = '\0';
  char *path = line, *gap = strstr (line, arrow);
  if (gap)
    {
      *gap = '\0';
      path = gap + strlen (arrow);
    }

  survey->complete = true;
  if (same_file (path, library))
    survey->loads_ours = true;
  else if (strchr (path, '/'))
    examine (survey, line, path);
}

struct survey
survey_program (const char *program, const char *library)
{
  const char *lacks = text_of ("%s: version `", library);
  struct survey survey = { 0 };
  examine (&survey, program, program);

  char *rest = output_of (list_libraries, program);
  for (char *line, *version; (line = strsep (&rest, "\n"));)
    if (line[0] == '\t')
      read_library (&survey, line + 1, library);
    else if ((version = strstr (line, lacks)))
      {
	version += strlen (lacks);
	survey.missing_version
	  = later_version (survey.missing_version, strsep (&version, "'"));
      }
  return survey;
}
