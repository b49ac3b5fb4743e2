/* Whether a program, or the system, is newer than the library.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* A newer compiler can pass new kinds of arguments to old routines, so the loader's check
   of symbol versions is not enough.  A program's comments name its compiler, but packages
   have them stripped.  For those, the system's libgomp tells how new they may be.  */

#define _GNU_SOURCE
#include "tools/run/release.h"
#include "numa-base.h"
#include "tools/run/run.h"
#include <dlfcn.h>
#include <gnu/libc-version.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>

/* The symbol versions that each release has added, the newest first.  */

static const struct
{
  const char *name;
  unsigned release;
} versions[]
  = { { "GOMP_6.0.1", 16 }, { "OACC_2.6.1", 16 }, { "GOMP_6.0", 15 },
      { "GOMP_5.1.3", 15 }, { "GOMP_5.1.2", 14 }, { "OMP_5.1.1", 13 } };

#define VERSIONS (sizeof versions / sizeof *versions)

/* Return how to get a library for RELEASE.  */

static const char *
remedy (unsigned release)
{
  if (release > versions[0].release)
    return "get a later numa-gcc, and build it on that GCC with 'configure "
	   "--with-gcc-release=N && make runtime'";
  return text_of (
    "build a newer one with 'configure --with-gcc-release=%u && make "
    "runtime'",
    release);
}

/* Return the release that added the symbol VERSION.  One that we do not know is from a
   later release than all that we do.  */

static unsigned
release_of (const char *version)
{
  for (size_t i = 0; i < VERSIONS; i++)
    if (strcmp (version, versions[i].name) == 0)
      return versions[i].release;
  return UINT_MAX;
}

const char *
later_version (const char *a, const char *b)
{
  return a && release_of (a) >= release_of (b) ? a : b;
}

const char *
explain_missing_version (const char *version)
{
  return text_of (
    "it needs the symbol version %s, and this library is built on GCC %d, "
    "which lacks that; %s",
    version, GOMP_BASE_RELEASE, remedy (release_of (version)));
}

/* Return the release of the libgomp at PATH, or zero if there is none or it is older than
   all the versions.  */

static unsigned
library_release (const char *path)
{
  struct object object;
  unsigned release = 0;
  if (object_open (&object, path) == OBJECT_NATIVE)
    for (size_t i = 0; i < VERSIONS && release == 0; i++)
      if (object_exports (&object, versions[i].name))
	release = versions[i].release;
  object_close (&object);
  return release;
}

/* Return the release of the libgomp that lies beside the C library, or in its twin folder
   under /usr.  The loader's own choice might be an environment module's, or ours.  */

static unsigned
system_release (void)
{
  Dl_info libc;
  if (!dladdr (gnu_get_libc_version (), &libc) || libc.dli_fname == NULL)
    return 0;
  const char *folder = dirname (text_of ("%s", libc.dli_fname));
  return library_release (text_of ("%s/" SONAME, folder))
	   ?: library_release (text_of ("/usr%s/" SONAME, folder));
}

void
warn_if_newer (const struct survey *survey)
{
  bool is_program = survey && survey->compiler > GOMP_BASE_RELEASE;
  unsigned release = is_program ? survey->compiler : system_release ();
  if (release > GOMP_BASE_RELEASE)
    say ("warning: %s GCC %u, but numa-gcc's libgomp is built on GCC %d and "
	 "may mishandle "
	 "newer OpenMP features; %s",
	 is_program ? text_of ("%s was compiled by", survey->compiled)
		    : "this system's libgomp is from",
	 release, GOMP_BASE_RELEASE, remedy (release));
}
