/* The variables that give a process the auditor.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#define _GNU_SOURCE
#include "tools/run/loader_variables.h"
#include "support/machine.h"
#include "tools/run/run.h"
#include <stdlib.h>
#include <string.h>

#define SPARE_ITEM "glibc.rtld.optional_static_tls="
#define DEFAULT_SPARE 512
/* How much of that is ours.  The loader passes over names that it does not know.  */
#define ROOM_ITEM "gomp.run.room="

char *
auditor_in (const char *path)
{
  const char *found = strstr (path, AUDITOR);
  while (found && strchr (found + strlen (AUDITOR), '/'))
    found = strstr (found + 1, AUDITOR);
  return (char *) found;
}

char *
without_auditor (const char *list)
{
  char *kept = NULL, *rest = list ? text_of ("%s", list) : NULL;
  for (const char *item; (item = strsep (&rest, ":"));)
    if (!auditor_in (item))
      kept = kept ? text_of ("%s:%s", kept, item) : text_of ("%s", item);
  return kept;
}

/* Return the number after the last ITEM in TUNABLES, or else USUAL.  */

static size_t
last_value (const char *tunables, const char *item, size_t usual)
{
  while (tunables && (tunables = strstr (tunables, item)))
    {
      tunables += strlen (item);
      usual = strtoul (tunables, NULL, 0);
    }
  return usual;
}

size_t
added_room (const char *tunables)
{
  return last_value (tunables, ROOM_ITEM, 0);
}

char *
room_items (const char *tunables, size_t room)
{
  size_t spare = last_value (tunables, SPARE_ITEM, DEFAULT_SPARE);
  size_t users = spare - gomp_min (spare, added_room (tunables));
  return text_of (SPARE_ITEM "%zu:" ROOM_ITEM "%zu", users + room, room);
}
