/* Which copies of libgomp our library can stand in for.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* Once our library has a name, the loader gives it to whoever asks for that name, and
   does not ask us.  So a renamed copy is replaced only if we export all that it does,
   and then none of its later users can need more.  The name libgomp.so.1 is ours in any
   case, as LD_LIBRARY_PATH would make it, unless an object at hand needs more.  */

#define _GNU_SOURCE
#include "tools/run/audit/audit.h"
#include "tools/run/loader_variables.h"
#include "tools/run/release.h"
#include "tools/run/run.h"
#include <stdlib.h>
#include <string.h>

struct name
{
  struct name *next;
  char *text;
};

/* The sonames of the copies that have been replaced.  A user may count on its copy's
   being loaded already, and have no path that leads to it.  */
static struct name *replaced;

static bool ours_is_loaded;

/* The path of our library, and the list that LD_PRELOAD was.  */
static const char *library = "", *preloads;

void
find_our_library (void)
{
  preloads = text_of ("%s", getenv ("LD_PRELOAD") ?: "");
  char *rest = text_of ("%s", getenv ("LD_AUDIT") ?: "");
  for (char *item, *end; (item = strsep (&rest, ":"));)
    if ((end = auditor_in (item)))
      {
	*end = '\0';
	library = text_of ("%s/" SONAME, item);
      }
}

/* Return whether a file called NAME may be a copy of libgomp.  */

static bool
is_named_as_copy (const char *name)
{
  return starts_with (name, "libgomp.")
	 || (starts_with (name, "libgomp-")
	     && !starts_with (name, "libgomp-plugin-"));
}

/* Return whether the user has asked in LD_PRELOAD for the file at PATH.  */

static bool
is_preloaded (const char *path)
{
  const char *name = basename (path);
  char *items = text_of ("%s", preloads), *rest = items;
  bool found = false;
  for (const char *item; !found && (item = strsep (&rest, ": "));)
    found = strchr (item, '/')
	      ? same_file (item, path)
	      : strcmp (item, name) == 0 && strcmp (name, SONAME) != 0;
  free (items);
  return found;
}

static bool
was_replaced (const char *soname)
{
  const struct name *name = replaced;
  while (name && strcmp (name->text, soname) != 0)
    name = name->next;
  return name != NULL;
}

/* Note that our library stands in for COPY.  */

static void
remember (const struct object *copy)
{
  const char *soname = object_soname (copy);
  struct name *name;
  if (soname && strcmp (soname, SONAME) != 0 && !was_replaced (soname)
      && (name = calloc (1, sizeof *name)))
    {
      *name = (struct name){ replaced, text_of ("%s", soname) };
      replaced = name;
    }
}

/* Return why OURS cannot serve those who ask for NAME among the objects that are loaded
   with USER, or null.  */

static const char *
why_users_need_more (const struct link_map *user, const char *name,
		     const struct object *ours)
{
  while (user->l_prev)
    user = user->l_prev;
  for (const char *version; user; user = user->l_next)
    if ((version = unmet_version (user, name, ours)))
      return text_of ("as for %s, %s",
		      *user->l_name ? user->l_name : "the program",
		      explain_missing_version (version));
  return NULL;
}

/* Return why OURS does not export all that COPY does, or null.  */

static const char *
why_copy_has_more (const struct object *copy, const struct object *ours)
{
  const char *version = NULL, *routine = NULL;
  ElfW (Sym) symbol;
  const char *name;
  for (size_t i = 0; (name = object_symbol (copy, i, &symbol)); i++)
    /* The linker's symbols, and those for a copy's own plugins, have no other users.  */
    if (symbol.st_shndx != SHN_UNDEF
	&& ELF64_ST_BIND (symbol.st_info) != STB_LOCAL && *name != '_'
	&& !starts_with (name, "GOMP_PLUGIN_") && !object_defines (ours, name))
      {
	if (symbol.st_shndx == SHN_ABS)
	  version = later_version (version, name);
	else
	  routine = name;
      }
  if (version)
    return explain_missing_version (version);
  return routine ? text_of ("it exports %s, which ours lacks", routine) : NULL;
}

/* Return why OURS cannot stand in for COPY, which USER asks for as NAME, or null.  */

static const char *
why_kept (const struct object *copy, const struct link_map *user,
	  const char *name, const struct object *ours)
{
  if (object_defines (copy, "__kmpc_fork_call"))
    return "it is LLVM's or Intel's OpenMP library under libgomp's name";
  /* The loader would not file ours under this name, and then fail to find it.  */
  if (strchr (name, '/') && ours_is_loaded && is_linked_to (user, name))
    return "it is linked by its whole path; link it by its name";
  const char *reason = why_users_need_more (user, name, ours);
  if (reason || starts_with (basename (name), "libgomp.so"))
    return reason;
  return why_copy_has_more (copy, ours);
}

/* Do as choose_file does, for a PATH that USER asks for as NAME.  */

static const char *
judge (const char *path, const struct link_map *user, const char *name,
       const struct object *ours)
{
  struct object copy;
  const char *file = path;
  if (object_open (&copy, path) != OBJECT_NATIVE)
    file = was_replaced (name) ? library : path;
  else if (object_defines (&copy, "GOMP_barrier") && !is_preloaded (path))
    {
      const char *reason = why_kept (&copy, user, name, ours);
      if (reason)
	say ("note: leaving %s in place of numa-gcc's libgomp: %s", path,
	     reason);
      else
	{
	  remember (&copy);
	  file = library;
	}
    }
  object_close (&copy);
  return file;
}

const char *
choose_file (const char *path, const struct link_map *user, bool searching)
{
  if (!is_named_as_copy (basename (path)))
    return path;

  const char *name = searching ? basename (path) : path, *file = path;
  struct object ours;
  if (object_open (&ours, library) == OBJECT_NATIVE)
    {
      if (!same_file (path, library))
	file = judge (path, user, name, &ours);
      else if (searching && why_users_need_more (user, name, &ours))
	file = NULL;
    }
  object_close (&ours);
  return file;
}

void
check_user (const struct link_map *map)
{
  if (is_named_as_copy (basename (map->l_name)))
    ours_is_loaded |= same_file (map->l_name, library);
  if (!ours_is_loaded || !is_linked_to (map, SONAME))
    return;

  struct object ours;
  const char *version = object_open (&ours, library) == OBJECT_NATIVE
			  ? unmet_version (map, SONAME, &ours)
			  : NULL;
  object_close (&ours);
  if (version)
    say (
      "warning: numa-gcc's libgomp is in use already, and cannot serve %s: %s",
      map->l_name, explain_missing_version (version));
}
