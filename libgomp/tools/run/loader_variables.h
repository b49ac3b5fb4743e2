/* The variables that give a process the auditor.
   Copyright (C) 2026 The numa-gcc authors.
   SPDX-License-Identifier: GPL-3.0-or-later WITH GCC-exception-3.1  */

#ifndef GOMP_RUN_LOADER_VARIABLES_H
#define GOMP_RUN_LOADER_VARIABLES_H 1

#include <stddef.h>

/* The auditor's path from the library's folder begins with this.  */
#define AUDITOR "/audit/gomp-run"

/* Return where AUDITOR is in PATH, or null if that is not an auditor of ours.  */
extern char *auditor_in (const char *path);

/* Return LIST, a value of LD_AUDIT or null, without the auditor of any gomp-run.
   That is null if nothing is left.  */
extern char *without_auditor (const char *list);

/* Return how many bytes of static TLS we have added with TUNABLES, a value of
   GLIBC_TUNABLES or null.  */
extern size_t added_room (const char *tunables);

/* Return the items that, after TUNABLES, make the bytes that we add ROOM.  */
extern char *room_items (const char *tunables, size_t room);

#endif /* GOMP_RUN_LOADER_VARIABLES_H */
