/* The auditor: the loader's calls to gomp-run, inside the program.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* The loader shows an auditor each file that it is about to try, and opens the one
   that it gets back; see rtld-audit(7).  We give it our library for any copy of
   libgomp.  It knows a file that it has loaded already, so all the copies become one.
   Unlike a preloaded library, an auditor adds no symbol to the program, and loads no
   libgomp into a process that asks for none.

   A bare name is left as it is, and only the paths that the search makes of it are
   changed.  That way the loader files our library under the copy's name too, which
   its check of symbol versions needs.

   The loader's lock is held in every call.  Of the C library, there is only what
   libc/ has.  */

#define _GNU_SOURCE
#include "tools/run/audit/audit.h"
#include <string.h>

/* Whether the libraries that the program starts with are still being loaded.  */
static bool starting = true;
static const struct link_map *program;

/* The file that we gave for the last path, if that was another.  */
static const char *given;

/* The loader records the path that it tried, and debuggers and profilers would read
   that file.  So this object has the true path, until the loader frees its own.  */
static struct link_map *relabelled;
static char *loaders_label;

/* Return the object that COOKIE stands for.  */

static struct link_map *
map_of (const uintptr_t *cookie)
{
  /* NOLINTNEXTLINE(performance-no-int-to-ptr): the loader's own convention.  */
  return (struct link_map *) *cookie;
}

/* The calls that we take are the same in every VERSION of the interface.  */

unsigned
la_version (unsigned version)
{
  withdraw_if_harmful ();
  find_our_library ();
  measure_room ();
  return version;
}

char *
la_objsearch (const char *name, uintptr_t *cookie, unsigned flag)
{
  const char *file = name;
  if (strchr (name, '/'))
    file = choose_file (name, map_of (cookie), flag != LA_SER_ORIG);
  given = file == name ? NULL : file;
  return (char *) file;
}

unsigned
la_objopen (struct link_map *map, Lmid_t space, uintptr_t *cookie)
{
  (void) cookie;
  if (given && relabelled == NULL)
    {
      relabelled = map;
      loaders_label = map->l_name;
      map->l_name = (char *) given;
    }
  const char *file = given ?: map->l_name;
  given = NULL;

  if (space == LM_ID_BASE && program == NULL)
    program = map;
  else if (space == LM_ID_BASE && starting)
    make_room (file);
  check_user (map);
  /* No symbol is to be audited.  */
  return 0;
}

unsigned
la_objclose (uintptr_t *cookie)
{
  if (map_of (cookie) == relabelled)
    {
      relabelled->l_name = loaders_label;
      relabelled = NULL;
    }
  return 0;
}

void
la_activity (uintptr_t *cookie, unsigned flag)
{
  if (flag == LA_ACT_CONSISTENT && map_of (cookie) == program)
    starting = false;
}
