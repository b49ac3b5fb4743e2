/* Static TLS for the libraries that a program starts with.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

/* With an auditor, the loader fixes the size of static TLS before it has seen the
   program's libraries.  They must then fit in the spare bytes that are meant for
   dlopen, and ThreadSanitizer's or jemalloc's do not.  A tunable adds to those bytes,
   but they come out of every thread's stack, so gomp-run adds only a few.

   If the libraries need more, the process executes itself again with as much as they
   need.  None of the program's code has run yet.  The new process takes the addition
   out of its variables, so that its children do not pay for it.  */

#define _GNU_SOURCE
#include "support/elf_file.h"
#include "tools/run/audit/audit.h"
#include "tools/run/loader_variables.h"
#include "tools/run/run.h"
#include <stdlib.h>
#include <string.h>

/* What follows this in GLIBC_TUNABLES is for one process alone.  */
#define RESTARTED ":gomp.run.restarted=1:"
/* The loader allows for the C library by itself.  */
#define LIBC_ROOM 160
/* Added at a restart, so that small libraries which follow do not cause another.  */
#define SLACK 1024
/* The spare bytes are aligned as a thread's descriptor is.  */
#ifdef __x86_64__
#define SPARE_ALIGNMENT 64
#else
#define SPARE_ALIGNMENT 16
#endif

static size_t room, used;

void
measure_room (void)
{
  char *tunables = getenv ("GLIBC_TUNABLES");
  room = LIBC_ROOM + added_room (tunables);
  char *addition = tunables ? strstr (tunables, RESTARTED) : NULL;
  if (addition)
    *addition = '\0';
}

/* Return the TLS segment of the file at PATH, which is empty if it has none.  */

static ElfW (Phdr) tls_of (const char *path)
{
  struct gomp_elf elf;
  ElfW (Phdr) segment, tls = { 0 };
  if (gomp_elf_open (&elf, path) == GOMP_ELF_READABLE)
    for (unsigned i = 0; gomp_elf_segment (&elf, i, &segment); i++)
      if (segment.p_type == PT_TLS)
	tls = segment;
  gomp_elf_close (&elf);
  return tls;
}

void
make_room (const char *path)
{
  /* The kernel's own library has a name, but no file.  */
  if (!strchr (path, '/'))
    return;
  ElfW (Phdr) tls = tls_of (path);
  used += tls.p_memsz + tls.p_align;
  if (tls.p_align > SPARE_ALIGNMENT)
    /* No amount of room would do.  */
    withdraw ();
  else if (tls.p_memsz > 0 && used > room)
    {
      const char *tunables = getenv ("GLIBC_TUNABLES");
      restart ("GLIBC_TUNABLES",
	       text_of ("%s" RESTARTED "%s",
			tunables && *tunables ? tunables : room_items (NULL, 0),
			room_items (tunables, used + SLACK)));
    }
}
