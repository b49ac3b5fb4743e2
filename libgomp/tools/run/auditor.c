/* Giving the program, and those that it starts, the auditor.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* audit/hooks.c tells what the auditor does.  */

#define _GNU_SOURCE
#include "tools/run/loader_variables.h"
#include "tools/run/run.h"
#include <gnu/libc-version.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* In an older glibc, an auditor slows every call between libraries.  */
#define OLDEST_GLIBC "2.34"
/* The loader passes over a longer item of LD_AUDIT.  */
#define LONGEST_ITEM 254
/* Bytes of static TLS for the libraries that a program starts with; see
   audit/room.c.  Ours and those of C, C++ and Fortran take under half of it.  */
#define USUAL_ROOM 2048

/* The loader puts the processor's name here, so that a 32-bit program gets a file
   of its own kind.  tool.mk makes one for each name.  */
#ifdef __x86_64__
#define ENDING "-$PLATFORM.so"
#else
#define ENDING ".so"
#endif

/* Put ITEM last in the list that is the variable NAME.  */

static void
append (const char *name, const char *item)
{
  const char *old = getenv (name);
  set_variable (name, old && *old ? text_of ("%s:%s", old, item) : item);
}

void
drop_auditor (void)
{
  set_variable ("LD_AUDIT", without_auditor (getenv ("LD_AUDIT")));
}

bool
add_auditor (const char *library)
{
  const char *folder = dirname (text_of ("%s", library));
  const char *item = text_of ("%s" AUDITOR ENDING, folder);
  if (strverscmp (gnu_get_libc_version (), OLDEST_GLIBC) < 0
      || strlen (item) > LONGEST_ITEM
      || access (text_of ("%s" AUDITOR ".so", folder), R_OK) != 0)
    return false;

  /* The user's own auditors come first, and so see the names that were asked for.  */
  append ("LD_AUDIT", item);
  const char *tunables = getenv ("GLIBC_TUNABLES");
  if (added_room (tunables) < USUAL_ROOM)
    append ("GLIBC_TUNABLES", room_items (tunables, USUAL_ROOM));
  return true;
}
